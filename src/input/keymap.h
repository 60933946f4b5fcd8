/* The keyboard layout: xkbcommon's, or a table of plain US keys in a build without it. */
#pragma once

#include "input/input.h"

struct keymap;

/* Refuses a layout that does not exist. The default one is compiled only when a key needs it. The
 * config outlives the keymap. */
struct keymap *keymap_create(const struct input_config *config, struct fault *fault);
void keymap_destroy(struct keymap *keymap);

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

/* With xkbcommon only. Each is loaded at the first call, and is NULL if its files are missing. */
struct xkb_keymap *keymap_layout(struct keymap *keymap);
struct xkb_compose_table *keymap_compose_table(struct keymap *keymap);

enum {
    KEYMAP_CODE_OFFSET = 8 /* xkb's key codes are the kernel's plus this */
};
