/* One keyboard's keys. Each keyboard has its own modifiers, so that Caps Lock or a held Shift on
 * one cannot garble what a barcode scanner types on another. */
#pragma once

#include "input/seat.h"

enum {
    KEYBOARD_HELD = 32
};

struct keyboard {
    struct seat *seat;
    struct xkb_state *state;
    struct xkb_compose_state *compose; /* NULL until the first dead key */
    struct timer repeat;
    uint32_t repeating; /* the key's code, while the timer is armed */
    int held_count;
    struct held_key {
        uint32_t code, symbol;
    } held[KEYBOARD_HELD];
};

/* False if there is no layout or no memory. */
bool keyboard_init(struct keyboard *keyboard, struct seat *seat);

/* Releases the keys that are down. */
void keyboard_finish(struct keyboard *keyboard);

void keyboard_key(struct keyboard *keyboard, uint32_t code, bool down, uint64_t time);
