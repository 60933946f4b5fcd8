"""Usage: embed.py OUT.c FILE...

Writes the table `page_files` of http.h, with the files' bytes as they are.
"""
import sys
from pathlib import Path

TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


def main(out: str, *names: str) -> None:
    lines, rows = ['#include "http.h"'], []
    for number, file in enumerate(map(Path, names)):
        array, path = f"file_{number}", "" if file.name == "index.html" else file.name
        values = ",".join(map(str, file.read_bytes()))
        lines.append(f"static const unsigned char {array}[] = {{{values}}};")
        rows.append(f'{{"/{path}", "{TYPES[file.suffix]}", {array}, sizeof {array}}},')
    lines += ["const struct page_file page_files[] = {", *rows, "{0}};"]
    Path(out).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
