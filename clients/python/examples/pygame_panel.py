#!/usr/bin/env python3
"""A pygame program on an SPI panel, with its touch screen.

SDL 2 cannot draw on a Linux framebuffer. So pygame draws into a surface as it always did, and
rasterd shows the surface and delivers the touches. Start the daemon on the panel, then this:

    rasterd --device /dev/fb1 --rotate 90 &
    python3 pygame_panel.py

Touch the screen to put the ball there. Escape ends it.
"""
from __future__ import annotations

import pygame

import rasterd

BACKGROUND, BALL, INK = (16, 24, 40), (255, 99, 71), (230, 235, 245)
RADIUS = 18


def show(screen: rasterd.Screen, surface: pygame.surface.Surface,
         changed: list[pygame.rect.Rect]) -> None:
    """Stands in for pygame.display.update(changed). An SPI bus is slow, so what is not sent to the
    panel is what makes the frame rate."""
    for area in changed:
        visible = area.clip(surface.get_rect())
        if visible:
            screen.image(visible.x, visible.y, surface.subsurface(visible))
    screen.commit()


def play(screen: rasterd.Screen) -> None:
    surface = pygame.Surface(screen.size)
    label = pygame.font.Font(None, 28).render("Touch me", True, INK)
    clock = pygame.time.Clock()
    ball = pygame.Rect(0, 0, 2 * RADIUS, 2 * RADIUS)
    step_x, step_y = 3, 2
    redraw_all = True

    while True:
        before = ball.copy()
        for event in screen.events(timeout=0):  # in place of pygame.event.get()
            if event.type == "down" or (event.type == "move" and event.source == "touch"):
                ball.center = event.x, event.y
            elif event.type == "key-down" and event.key == "Escape":
                return
            elif event.type == "resize":
                surface, redraw_all = pygame.Surface(screen.size), True
            elif event.type == "reconnected":
                redraw_all = True

        ball.move_ip(step_x, step_y)
        inside = ball.clamp(surface.get_rect())
        step_x *= 1 if inside.x == ball.x else -1
        step_y *= 1 if inside.y == ball.y else -1
        ball.topleft = inside.topleft

        surface.fill(BACKGROUND)
        surface.blit(label, (10, 10))
        pygame.draw.ellipse(surface, BALL, ball)
        try:
            show(screen, surface, [surface.get_rect()] if redraw_all else [before, ball])
            redraw_all = False
        except rasterd.DisconnectedError:
            redraw_all = True
        clock.tick(30)


def main() -> None:
    pygame.font.init()  # and no pygame.display, which is the part that needs a video driver
    with rasterd.connect(wait=30) as screen:
        play(screen)


if __name__ == "__main__":
    main()
