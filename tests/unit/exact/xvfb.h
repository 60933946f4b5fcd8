/* An X server of our own, on a free display number, that ends with this process at the latest. */
#pragma once

#include <X11/Xlib.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

struct xvfb {
    pid_t pid;
    Display *display;
    Pixmap pixmap; /* 24 bits deep */
    GC gc;
    int width, height;
};

bool xvfb_start(struct xvfb *xvfb, int width, int height);
void xvfb_stop(struct xvfb *xvfb);

/* To black. */
void xvfb_clear(struct xvfb *xvfb);

/* Copies out the pixmap as 0x00RRGGBB, with no padding. */
bool xvfb_read(struct xvfb *xvfb, uint32_t *pixels);
