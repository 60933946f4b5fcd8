/* The keyboard layout: xkbcommon's, or a table of plain US keys in a build without it. */
#pragma once

#include "input/input.h"

struct keymap;

/* Refuses a layout that does not exist. The default one is compiled only by keymap_preload, or when
 * a key needs it. The config outlives the keymap. */
struct keymap *keymap_create(const struct input_config *config, struct fault *fault);
void keymap_destroy(struct keymap *keymap);

/* Loads the layout and its dead keys on a thread, because that takes seconds on a slow machine.
 * While keymap_is_loading, the functions below wait for the thread. When it has ended, the loop
 * calls `loaded`. If no thread can be started, loading is left to the first use. */
void keymap_preload(struct keymap *keymap, struct loop *loop, void (*loaded)(void *data),
                    void *data);
bool keymap_is_loading(const struct keymap *keymap);

/* Both functions take a zeroed key and set its name. If the layout has the key, they also set its
 * code and its Shift modifier. keymap_find_name sets the text as well. */
bool keymap_find_name(struct keymap *keymap, const char *name, struct input_key *key);
void keymap_find_character(struct keymap *keymap, uint32_t character, struct input_key *key);

/* Text is what a text field would add, so Return and Ctrl+C have none. */
static inline void keymap_trim_text(struct input_key *key)
{
    uint8_t first = (uint8_t)key->text[0];
    if (first < ' ' || first == 0x7f || (key->modifiers & (INPUT_CTRL | INPUT_ALT | INPUT_SUPER)))
        key->text[0] = '\0';
}

/* With xkbcommon only. Each is NULL if its files are missing, which is logged once. */
struct xkb_keymap *keymap_layout(struct keymap *keymap);
struct xkb_compose_table *keymap_compose_table(struct keymap *keymap);

/* With xkbcommon only. Whether the symbol is a dead key or the Compose key. */
bool keymap_opens_sequence(uint32_t symbol);

enum {
    KEYMAP_CODE_OFFSET = 8 /* xkb's key codes are the kernel's plus this */
};
