#include "input/keyboard.h"

#include <libevdev/libevdev.h>
#include <stdio.h>
#include <xkbcommon/xkbcommon-compose.h>
#include <xkbcommon/xkbcommon.h>

#include "base/clock.h"
#include "input/keymap.h"

static uint32_t read_modifiers(struct xkb_state *state)
{
    /* In the order of the bits from INPUT_SHIFT up. */
    static const char *const names[] = {XKB_MOD_NAME_SHIFT, XKB_MOD_NAME_CTRL, XKB_MOD_NAME_ALT,
                                        XKB_MOD_NAME_LOGO,  XKB_MOD_NAME_CAPS, XKB_MOD_NAME_NUM};
    uint32_t modifiers = 0;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (xkb_state_mod_name_is_active(state, names[i], XKB_STATE_MODS_EFFECTIVE) > 0)
            modifiers |= 1U << i;
    return modifiers;
}

static void emit(struct keyboard *keyboard, struct input_key *key, xkb_keysym_t symbol)
{
    key->modifiers = read_modifiers(keyboard->state);
    const char *kernel_name = libevdev_event_code_get_name(EV_KEY, key->code);
    if (symbol == XKB_KEY_NoSymbol && kernel_name)
        (void)snprintf(key->name, sizeof key->name, "%s", kernel_name);
    else
        xkb_keysym_get_name(symbol, key->name, sizeof key->name);
    keymap_trim_text(key);
    keyboard->seat->listener.key(keyboard->seat->listener.data, key);
}

/* Fills in the key's text and returns its symbol. xkb's layouts know little of remote controls, so
 * their main keys are filled in here, and their digits get a text. */
static xkb_keysym_t translate(struct keyboard *keyboard, struct input_key *key)
{
    xkb_keycode_t code = key->code + KEYMAP_CODE_OFFSET;
    xkb_state_key_get_utf8(keyboard->state, code, key->text, sizeof key->text);
    if (key->code >= KEY_NUMERIC_0 && key->code <= KEY_NUMERIC_9)
        (void)snprintf(key->text, sizeof key->text, "%u", key->code - KEY_NUMERIC_0);
    switch (key->code) {
    case KEY_OK:
        return XKB_KEY_Return;
    case KEY_RED:
        return XKB_KEY_XF86Red;
    case KEY_GREEN:
        return XKB_KEY_XF86Green;
    case KEY_YELLOW:
        return XKB_KEY_XF86Yellow;
    case KEY_BLUE:
        return XKB_KEY_XF86Blue;
    default:
        return xkb_state_key_get_one_sym(keyboard->state, code);
    }
}

static void on_repeat(void *data)
{
    struct keyboard *keyboard = data;
    struct seat *seat = keyboard->seat;
    struct input_key key = {INPUT_KEY_REPEAT, keyboard->repeating, .time = clock_now()};
    loop_arm(seat->loop, &keyboard->repeat, key.time + SECOND / seat->config.repeat_rate);
    emit(keyboard, &key, translate(keyboard, &key));
}

void keyboard_init(struct keyboard *keyboard, struct seat *seat)
{
    *keyboard = (struct keyboard){.seat = seat, .repeat = {.fire = on_repeat, .data = keyboard}};
}

static bool ensure_state(struct keyboard *keyboard)
{
    if (!keyboard->state) {
        struct xkb_keymap *layout = keymap_layout(keyboard->seat->keymap);
        keyboard->state = layout ? xkb_state_new(layout) : NULL;
    }
    return keyboard->state != NULL;
}

/* Returns true if the key is part of a dead-key or compose sequence, and then updates its text and
 * symbol. */
static bool compose(struct keyboard *keyboard, struct input_key *key, xkb_keysym_t *symbol)
{
    if (keymap_opens_sequence(*symbol) && !keyboard->compose) {
        struct xkb_compose_table *table = keymap_compose_table(keyboard->seat->keymap);
        keyboard->compose = table ? xkb_compose_state_new(table, 0) : NULL;
    }
    struct xkb_compose_state *state = keyboard->compose;
    if (!state || xkb_compose_state_feed(state, *symbol) == XKB_COMPOSE_FEED_IGNORED)
        return false;

    enum xkb_compose_status status = xkb_compose_state_get_status(state);
    if (status == XKB_COMPOSE_COMPOSING) {
        key->text[0] = '\0';
    } else if (status == XKB_COMPOSE_COMPOSED) {
        xkb_compose_state_get_utf8(state, key->text, sizeof key->text);
        if (xkb_compose_state_get_one_sym(state) != XKB_KEY_NoSymbol)
            *symbol = xkb_compose_state_get_one_sym(state);
    }
    return status == XKB_COMPOSE_COMPOSING || status == XKB_COMPOSE_COMPOSED;
}

static void press(struct keyboard *keyboard, uint32_t code, uint64_t time)
{
    struct seat *seat = keyboard->seat;
    struct input_key key = {INPUT_KEY_DOWN, code, .time = time};
    xkb_keysym_t symbol = translate(keyboard, &key);
    if (symbol >= XKB_KEY_XF86Switch_VT_1 && symbol <= XKB_KEY_XF86Switch_VT_12) {
        seat->listener.switch_console(seat->listener.data,
                                      (int)(symbol - XKB_KEY_XF86Switch_VT_1) + 1);
        return;
    }
    bool composed = compose(keyboard, &key, &symbol);
    keyboard->held[keyboard->held_count++] = (struct held_key){code, symbol};
    xkb_state_update_key(keyboard->state, code + KEYMAP_CODE_OFFSET, XKB_KEY_DOWN);

    struct xkb_keymap *layout = xkb_state_get_keymap(keyboard->state);
    if (composed) {
        loop_disarm(seat->loop, &keyboard->repeat);
    } else if (seat->config.repeat_rate &&
               xkb_keymap_key_repeats(layout, code + KEYMAP_CODE_OFFSET)) {
        /* The delay counts from now, not from the event's time. Otherwise a press that was read
         * late would repeat before its release is read. */
        keyboard->repeating = code;
        loop_arm(seat->loop, &keyboard->repeat,
                 clock_now() + seat->config.repeat_delay_ms * MILLISECOND);
    }
    emit(keyboard, &key, symbol);
}

/* A release has the same key name as its press, even if Shift was released in between. */
static void release(struct keyboard *keyboard, int index, uint64_t time)
{
    struct held_key held = keyboard->held[index];
    keyboard->held[index] = keyboard->held[--keyboard->held_count];
    if (held.code == keyboard->repeating)
        loop_disarm(keyboard->seat->loop, &keyboard->repeat);
    xkb_state_update_key(keyboard->state, held.code + KEYMAP_CODE_OFFSET, XKB_KEY_UP);
    emit(keyboard, &(struct input_key){INPUT_KEY_UP, held.code, .time = time}, held.symbol);
}

void keyboard_key(struct keyboard *keyboard, uint32_t code, bool down, uint64_t time)
{
    for (int i = 0; i < keyboard->held_count; i++) {
        if (keyboard->held[i].code == code) {
            if (!down)
                release(keyboard, i, time);
            return;
        }
    }
    if (down && keyboard->held_count < KEYBOARD_HELD && ensure_state(keyboard))
        press(keyboard, code, time);
}

unsigned keyboard_lights(const struct keyboard *keyboard)
{
    static const char *const names[] = {[LED_NUML] = XKB_LED_NAME_NUM,
                                        [LED_CAPSL] = XKB_LED_NAME_CAPS,
                                        [LED_SCROLLL] = XKB_LED_NAME_SCROLL};
    unsigned lights = 0;
    for (size_t i = 0; keyboard->state && i < sizeof names / sizeof *names; i++)
        if (xkb_state_led_name_is_active(keyboard->state, names[i]) > 0)
            lights |= 1U << i;
    return lights;
}

void keyboard_finish(struct keyboard *keyboard)
{
    while (keyboard->held_count > 0)
        release(keyboard, keyboard->held_count - 1, clock_now());
    xkb_compose_state_unref(keyboard->compose);
    xkb_state_unref(keyboard->state);
}
