#include "input/inject.h"

#include <string.h>
#include <strings.h>

#include "base/clock.h"
#include "input/keymap.h"
#include "utf8.h"

/* Finds the key for the first character of the text, which is not empty. Returns the length of the
 * character in bytes, or 0 if it is not UTF-8 or no key types it. */
static size_t find_character(struct keymap *keymap, const char *text, struct input_key *key)
{
    static const char *const control_keys[' '] = {
        ['\b'] = "BackSpace", ['\t'] = "Tab",    ['\n'] = "Return",
        ['\r'] = "Return",    [0x1b] = "Escape",
    };
    uint32_t character = 0;
    size_t length = utf8_decode(text, strnlen(text, 4), &character);
    if (length == 1 && character < ' ' && control_keys[character])
        return keymap_find_name(keymap, control_keys[character], key) ? 1 : 0;
    if (length == 0 || character < ' ' || (character >= 0x7f && character < 0xa0))
        return 0;
    keymap_find_character(keymap, character, key);
    memcpy(key->text, text, length);
    key->text[length] = '\0';
    return length;
}

/* Takes "ctrl+" and the like off the front of the name. */
static uint32_t take_modifiers(const char **name)
{
    static const struct {
        const char *prefix;
        uint32_t bit;
    } modifiers[] = {
        {"shift+", INPUT_SHIFT}, {"ctrl+", INPUT_CTRL},   {"control+", INPUT_CTRL},
        {"alt+", INPUT_ALT},     {"super+", INPUT_SUPER},
    };
    uint32_t found = 0;
    for (size_t i = 0; i < sizeof modifiers / sizeof *modifiers;) {
        size_t length = strlen(modifiers[i].prefix);
        if (strncasecmp(*name, modifiers[i].prefix, length) != 0) {
            i++;
            continue;
        }
        found |= modifiers[i].bit;
        *name += length;
        i = 0;
    }
    return found;
}

static bool find_key(struct keymap *keymap, const char *name, struct input_key *key)
{
    uint32_t modifiers = take_modifiers(&name);
    char capital[2] = {(char)(name[0] - 'a' + 'A'), '\0'};
    if ((modifiers & INPUT_SHIFT) && name[0] >= 'a' && name[0] <= 'z' && !name[1])
        name = capital;
    else if (strcasecmp(name, "enter") == 0)
        name = "Return";
    else if (strcasecmp(name, "esc") == 0)
        name = "Escape";

    uint32_t character;
    bool single = name[0] && utf8_decode(name, strlen(name), &character) == strlen(name);
    if (single ? !find_character(keymap, name, key) : !keymap_find_name(keymap, name, key))
        return false;
    key->modifiers |= modifiers;
    keymap_trim_text(key);
    return true;
}

static void emit(struct injector *injector, struct input_key key, enum input_key_action action)
{
    key.action = action;
    key.time = clock_now();
    if (action == INPUT_KEY_UP)
        key.text[0] = '\0';
    injector->seat->listener.key(injector->seat->listener.data, &key);
}

static void release(struct injector *injector, int index)
{
    struct input_key key = injector->held[index];
    injector->held[index] = injector->held[--injector->held_count];
    emit(injector, key, INPUT_KEY_UP);
}

static int find_held(const struct injector *injector, const struct input_key *key)
{
    for (int i = 0; i < injector->held_count; i++) {
        const struct input_key *held = &injector->held[i];
        if (key->code ? held->code == key->code : strcmp(held->name, key->name) == 0)
            return i;
    }
    return -1;
}

bool inject_key(struct injector *injector, const char *name, bool down, struct fault *fault)
{
    struct input_key key = {0};
    if (!find_key(injector->seat->keymap, name, &key))
        return fault_set(fault, FAULT_NOT_FOUND,
                         "no key is named \"%.80s\"; names are like a, Return, F1 or ctrl+c", name);
    int index = find_held(injector, &key);
    if (!down && index < 0)
        return fault_set(fault, FAULT_INVALID, "the key %s is not down", key.name);
    if (down && index < 0 && injector->held_count == INJECT_HELD)
        return fault_set(fault, FAULT_LIMIT, "%d injected keys are down already", INJECT_HELD);

    if (!down) {
        release(injector, index);
    } else if (index >= 0) {
        emit(injector, key, INPUT_KEY_REPEAT);
    } else {
        injector->held[injector->held_count++] = key;
        emit(injector, key, INPUT_KEY_DOWN);
    }
    return true;
}

bool inject_text(struct injector *injector, const char *text, struct fault *fault)
{
    struct keymap *keymap = injector->seat->keymap;
    for (size_t at = 0, length; text[at]; at += length) {
        struct input_key key = {0};
        length = find_character(keymap, text + at, &key);
        if (length == 0)
            return fault_set(fault, FAULT_INVALID,
                             "byte %zu of the text is not UTF-8, or is a control character that "
                             "no key types",
                             at + 1);
    }
    while (*text) {
        struct input_key key = {0};
        text += find_character(keymap, text, &key);
        int index = find_held(injector, &key);
        if (index >= 0)
            release(injector, index);
        emit(injector, key, INPUT_KEY_DOWN);
        emit(injector, key, INPUT_KEY_UP);
    }
    return true;
}

void inject_release_all(struct injector *injector)
{
    while (injector->held_count > 0)
        release(injector, injector->held_count - 1);
}
