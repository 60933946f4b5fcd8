/* The US layout's common keys under their xkb names, for injection in a build without xkbcommon. */
#include "input/keymap.h"

#include <linux/input-event-codes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct keymap {
    char unused;
};

/* Runs of keys with consecutive codes. */
static const struct {
    uint32_t first;
    const char *plain, *shifted;
} rows[] = {
    {KEY_1, "1234567890-=", "!@#$%^&*()_+"},
    {KEY_Q, "qwertyuiop[]", "QWERTYUIOP{}"},
    {KEY_A, "asdfghjkl;'`", "ASDFGHJKL:\"~"},
    {KEY_BACKSLASH, "\\zxcvbnm,./", "|ZXCVBNM<>?"},
    {KEY_SPACE, " ", ""},
};

static const char *const punctuation[0x80] = {
    [' '] = "space",      ['!'] = "exclam",       ['"'] = "quotedbl",    ['#'] = "numbersign",
    ['$'] = "dollar",     ['%'] = "percent",      ['&'] = "ampersand",   ['\''] = "apostrophe",
    ['('] = "parenleft",  [')'] = "parenright",   ['*'] = "asterisk",    ['+'] = "plus",
    [','] = "comma",      ['-'] = "minus",        ['.'] = "period",      ['/'] = "slash",
    [':'] = "colon",      [';'] = "semicolon",    ['<'] = "less",        ['='] = "equal",
    ['>'] = "greater",    ['?'] = "question",     ['@'] = "at",          ['['] = "bracketleft",
    ['\\'] = "backslash", [']'] = "bracketright", ['^'] = "asciicircum", ['_'] = "underscore",
    ['`'] = "grave",      ['{'] = "braceleft",    ['|'] = "bar",         ['}'] = "braceright",
    ['~'] = "asciitilde",
};

static const char *const silent_keys[] = {
    [KEY_ESC] = "Escape",    [KEY_BACKSPACE] = "BackSpace",
    [KEY_TAB] = "Tab",       [KEY_ENTER] = "Return",
    [KEY_HOME] = "Home",     [KEY_END] = "End",
    [KEY_PAGEUP] = "Prior",  [KEY_PAGEDOWN] = "Next",
    [KEY_UP] = "Up",         [KEY_DOWN] = "Down",
    [KEY_LEFT] = "Left",     [KEY_RIGHT] = "Right",
    [KEY_INSERT] = "Insert", [KEY_DELETE] = "Delete",
    [KEY_F1] = "F1",         [KEY_F2] = "F2",
    [KEY_F3] = "F3",         [KEY_F4] = "F4",
    [KEY_F5] = "F5",         [KEY_F6] = "F6",
    [KEY_F7] = "F7",         [KEY_F8] = "F8",
    [KEY_F9] = "F9",         [KEY_F10] = "F10",
    [KEY_F11] = "F11",       [KEY_F12] = "F12",
};

struct keymap *keymap_create(const struct input_config *config, struct fault *fault)
{
    if (config->layout && *config->layout && strcmp(config->layout, "us") != 0) {
        fault_set(fault, FAULT_UNSUPPORTED,
                  "the keyboard layout \"%s\" needs a build with the input feature",
                  config->layout);
        return NULL;
    }
    struct keymap *keymap = calloc(1, sizeof *keymap);
    if (!keymap)
        fault_set(fault, FAULT_MEMORY, "out of memory for the keyboard layout");
    return keymap;
}

void keymap_destroy(struct keymap *keymap)
{
    free(keymap);
}

void keymap_preload(struct keymap *keymap, struct loop *loop, void (*loaded)(void *data),
                    void *data)
{
    (void)keymap, (void)loop, (void)loaded, (void)data;
}

bool keymap_is_loading(const struct keymap *keymap)
{
    (void)keymap;
    return false;
}

void keymap_find_character(struct keymap *keymap, uint32_t character, struct input_key *key)
{
    (void)keymap;
    if (character >= 0x80) {
        (void)snprintf(key->name, sizeof key->name, "U%04X", (unsigned)character);
        return;
    }
    char itself[2] = {(char)character, '\0'};
    (void)snprintf(key->name, sizeof key->name, "%s",
                   punctuation[character] ? punctuation[character] : itself);
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        bool shift = strchr(rows[i].shifted, itself[0]) != NULL;
        const char *row = shift ? rows[i].shifted : rows[i].plain;
        const char *found = strchr(row, itself[0]);
        if (found) {
            key->code = rows[i].first + (uint32_t)(found - row);
            key->modifiers = shift ? INPUT_SHIFT : 0;
        }
    }
}

bool keymap_find_name(struct keymap *keymap, const char *name, struct input_key *key)
{
    for (uint32_t code = 0; code < sizeof silent_keys / sizeof *silent_keys; code++) {
        if (silent_keys[code] && strcasecmp(name, silent_keys[code]) == 0) {
            key->code = code;
            (void)snprintf(key->name, sizeof key->name, "%s", silent_keys[code]);
            return true;
        }
    }
    for (uint32_t character = 0; character < 0x80; character++) {
        if (punctuation[character] && strcasecmp(name, punctuation[character]) == 0) {
            keymap_find_character(keymap, character, key);
            key->text[0] = (char)character;
            return true;
        }
    }
    return false;
}
