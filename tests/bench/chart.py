#!/usr/bin/python3
"""Usage: tests/bench/chart.py RUN.json... | rasterctl render - -o OUT.png --size 900x560

Prints a script that charts each row's ratio to its fastest peer: the median of the runs, which are
outputs of `scripts/bench --json`.
"""
import json
import sys
from pathlib import Path

LEFT, BOTTOM, UNIT, MOST, PITCH = 56, 470, 40, 10, 83
COLORS = {16: "#9ecae1", 64: "#4292c6", 256: "#08519c"}
PEERS = {"agg": "AGG", "blend2d": "Blend2D", "x11": "X11", "sdl2_gfx": "SDL2_gfx"}


def chart(rows):
    yield 'clear white; antialias on; color #111; font "DejaVu Sans Bold" 17'
    yield f'text {LEFT} 30 "Shapes a second on one thread, as a multiple of the fastest peer"'
    yield 'font "DejaVu Sans" 12; align right middle'
    for level in range(MOST + 1):
        y = BOTTOM - level * UNIT
        yield f'color #e4e4e4; line {LEFT} {y} 886 {y}; color #555; text {LEFT - 8} {y} "{level}x"'
    yield "align left middle"
    for index, (size, color) in enumerate(COLORS.items()):
        x = 600 + 96 * index
        yield f'color {color}; fill-rect {x} 46 12 12; color #333; text {x + 17} 52 "{size} pixels"'

    yield "align center baseline"
    names = list(dict.fromkeys(row["row"] for row in rows))
    for index, name in enumerate(names):
        group, left = [row for row in rows if row["row"] == name], LEFT + 6 + index * PITCH
        for place, row in enumerate(group):
            x, height = left + 24 * place, round(min(row["ratio"], MOST) * UNIT)
            yield f'color {COLORS[row["size"]]}; fill-rect {x} {BOTTOM - height} 22 {height}'
            top = BOTTOM - max(height, UNIT) - 4
            yield f'color #222; font 10; text {x + 11} {top} "{row["ratio"]:.1f}"'
        yield f'font 12; text {left + 35} {BOTTOM + 20} "{name}"; color #777; font 11'
        peers = dict.fromkeys(PEERS.get(row["fastest_peer"], row["fastest_peer"]) for row in group)
        for line, peer in enumerate(peers):
            yield f'text {left + 35} {BOTTOM + 38 + 15 * line} "{peer}"'
    yield f"color #d7301f; dash 5 4; line {LEFT} {BOTTOM - UNIT} 886 {BOTTOM - UNIT}"


if __name__ == "__main__":
    runs = [json.loads(Path(name).read_text())["shapes"]["rows"] for name in sys.argv[1:]]
    medians = [sorted(same, key=lambda row: row["ratio"])[len(same) // 2] for same in zip(*runs)]
    print("\n".join(chart(medians)))
