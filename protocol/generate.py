#!/usr/bin/env python3
"""Usage: generate.py FILE...

Writes each file from messages.py. wire.h and wire.c get the codec, handlers.h and handlers.c the
daemon's dispatch table, and any .md file the reference page.
"""
from __future__ import annotations

import sys
from pathlib import Path

sys.dont_write_bytecode = True


def main(paths: list[str]) -> None:
    import c_codec
    import c_dispatch
    import reference

    writers = {"wire.h": c_codec.header, "wire.c": c_codec.source,
               "handlers.h": c_dispatch.header, "handlers.c": c_dispatch.source}
    for path in map(Path, paths):
        write = reference.page if path.suffix == ".md" else writers[path.name]
        path.write_text("\n".join(write()) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
