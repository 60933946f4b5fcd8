/* Timing functions: how far a motion has come when a share of its time has passed. */
#pragma once

enum easing {
    EASING_EASE, /* these five are those of CSS */
    EASING_LINEAR,
    EASING_EASE_IN,
    EASING_EASE_OUT,
    EASING_EASE_IN_OUT,
    EASING_FLING, /* starts at FLING_START_SPEED times the mean speed, and slows to a halt */
};

enum {
    FLING_START_SPEED = 3
};

/* Both `time` and the result run from 0 to 1. */
double easing_progress(enum easing easing, double time);
