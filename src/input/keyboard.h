/* One keyboard's keys. Each keyboard has its own modifiers, so that Caps Lock or a held Shift on
 * one cannot garble what a barcode scanner types on another. */
#pragma once

#include "input/seat.h"

enum {
    KEYBOARD_HELD = 32
};

struct keyboard {
    struct seat *seat;
    struct xkb_state *state;           /* NULL until the first key */
    struct xkb_compose_state *compose; /* NULL until the first dead key */
    struct timer repeat;
    uint32_t repeating; /* the key's code, while the timer is armed */
    int held_count;
    struct held_key {
        uint32_t code, symbol;
    } held[KEYBOARD_HELD];
};

/* The layout is not needed until the first key. Without one, keys are ignored. */
void keyboard_init(struct keyboard *keyboard, struct seat *seat);

/* Releases the keys that are down. */
void keyboard_finish(struct keyboard *keyboard);

void keyboard_key(struct keyboard *keyboard, uint32_t code, bool down, uint64_t time);

/* The lights that should be on, as the bits 1 << LED_CAPSL and so on. */
unsigned keyboard_lights(const struct keyboard *keyboard);
