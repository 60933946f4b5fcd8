#!/usr/bin/env python3
"""Usage: generate.py FILE...

Writes each file from messages.py: a .h or .c file gets the codec, a .md file the reference page.
"""
from __future__ import annotations

import sys
from pathlib import Path

sys.dont_write_bytecode = True


def main(paths: list[str]) -> None:
    import c_codec
    import reference

    writers = {".h": c_codec.header, ".c": c_codec.source, ".md": reference.page}
    for path in map(Path, paths):
        path.write_text("\n".join(writers[path.suffix]()) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
