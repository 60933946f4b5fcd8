#!/usr/bin/env python3
"""A check-in kiosk: fling the list, tap your name, and key in your code.
Usage: check_in.py NAMES-FILE. Each check-in is printed as the code, a space and the name."""
import contextlib
import math
import sys
from pathlib import Path

import rasterd

ROW, DIGITS = 64, 4
KEYS = [*"123456789", "Clear", "0", "OK"]


class Kiosk:
    def __init__(self, screen: rasterd.Screen, names: list[str]) -> None:
        self.screen, self.names = screen, names
        self.chosen: int | None = None
        self.code, self.scroll = "", 0

    def button(self, tag: str, label: str, color: str, x: int, y: int, w: int, h: int) -> None:
        self.screen.tag(tag)
        self.screen.color(color)
        self.screen.fill_rect(x + 6, y + 3, w - 12, h - 6, 10)
        self.screen.color("white")
        self.screen.text_box(x + 12, y, w - 24, h, label)

    def draw_row(self, row: int) -> None:
        box = 0, row * ROW, self.screen.size[0] // 2, ROW
        self.screen.layer_use("list")
        self.screen.clip(*box)
        self.screen.clear()
        self.screen.clip(None)
        self.button(str(row), self.names[row], "#2563eb" if row == self.chosen else "#334155", *box)

    def draw_keypad(self) -> None:
        width, height = self.screen.size
        w, h = width // 6, height // 5
        self.screen.layer("keypad", width // 2, 0, 3 * w, height)
        self.screen.clear()
        prompt = "Tap your name" if self.chosen is None else "●" * len(self.code) or "Your code"
        self.button("", prompt, "transparent", 0, 0, 3 * w, h)
        for i, key in enumerate(KEYS):
            ready = key == "OK" and len(self.code) == DIGITS
            self.button(key, key, "#16a34a" if ready else "#334155",
                        i % 3 * w, (i // 3 + 1) * h, w, h)

    def draw_all(self) -> None:
        screen, (width, height) = self.screen, self.screen.size
        screen.layer_use("base")
        screen.clear("#0f172a")
        # The whole list is drawn once. The daemon scrolls it under the finger.
        screen.layer("list", 0, 0, width // 2, ROW * len(self.names))
        screen.layer_window("list", width // 2, height)
        screen.layer_scroll("list", 0, self.scroll)
        screen.layer_drag("list", "y")
        for row in range(len(self.names)):
            self.draw_row(row)
        self.draw_keypad()

    def choose(self, row: int | None) -> None:
        before, self.chosen, self.code = self.chosen, row, ""
        for changed in (before, row):
            if changed is not None:
                self.draw_row(changed)

    def check_in(self, name: str) -> None:
        print(self.code, name, flush=True)
        self.choose(None)
        self.screen.layer_scroll("list", 0, 0, 0.6)
        self.screen.layer("welcome", 0, -ROW, self.screen.size[0], ROW)
        self.screen.clear()
        self.button("", f"Welcome, {name}", "#16a34a", 0, 0, self.screen.size[0], ROW)
        self.screen.layer_slide("welcome", 0, 0, 0.3, "ease-out")
        self.screen.layer_opacity("welcome", 1)
        self.screen.layer_fade("welcome", 0, 4, "ease-in")

    def tap(self, layer: str, tag: str) -> None:
        if layer == "list":
            self.choose(int(tag))
        elif self.chosen is None or tag == "Clear":
            self.code = ""
        elif tag != "OK":
            self.code = (self.code + tag)[:DIGITS]
        elif len(self.code) == DIGITS:
            self.check_in(self.names[self.chosen])
        self.draw_keypad()

    def handle(self, event: rasterd.Event) -> None:
        if event.type == "scroll":
            self.scroll = event.scroll_y
        elif event.type in ("reconnected", "resize"):
            self.draw_all()
            self.screen.commit()
        elif event.tapped and event.tag and event.layer in ("list", "keypad"):
            self.tap(event.layer, event.tag)
            self.screen.commit()


def main() -> None:
    names = Path(sys.argv[1]).read_text().splitlines() if len(sys.argv) == 2 else []
    if not 0 < len(names) <= 256:  # a layer is at most 16,384 pixels high
        sys.exit("usage: check_in.py NAMES-FILE, a file of 1 to 256 lines")
    with rasterd.connect(wait=math.inf) as screen:
        screen.antialias(True)
        screen.align("center", "middle")
        kiosk, events = Kiosk(screen, names), screen.events()
        with contextlib.suppress(rasterd.DisconnectedError):
            kiosk.handle(rasterd.Event("resize"))
        for event in events:
            with contextlib.suppress(rasterd.DisconnectedError):  # "reconnected" follows
                kiosk.handle(event)


if __name__ == "__main__":
    main()
