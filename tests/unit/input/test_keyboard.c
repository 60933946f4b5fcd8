#include <stdlib.h>
#include <string.h>

#include "fake.h"
#include "input/keymap.h"

static void keys_have_names_text_and_modifiers(void **state)
{
    (void)state;
    struct decoder *keyboard = fake_plug(KEYBOARD);
    fake_send(keyboard, "KEY_A=1 . KEY_A=2 . KEY_A=0 . KEY_ENTER=1 . KEY_ENTER=0 . KEY_B=0 .");
    assert_heard("+a=a; -a; +Return; -Return");
    fake_send(keyboard, "KEY_LEFTSHIFT=1 KEY_1=1 KEY_LEFTSHIFT=0 KEY_1=0 KEY_KP7=1 KEY_KP7=0");
    assert_heard("+Shift_L; +exclam=!; -Shift_L; -exclam; +KP_7=7; -KP_7");
    fake_send(keyboard, "KEY_POWER=1 KEY_POWER=0 KEY_LEFTCTRL=1 KEY_C=1");
    assert_heard("+Control_L; +c");
    assert_int_equal(rig_last_key.modifiers, INPUT_CTRL);
    assert_int_equal(rig_last_key.code, KEY_C);
    fake_unplug(keyboard);
    assert_heard("-c; -Control_L");
}

static void a_layout_has_altgr_and_dead_keys(void **state)
{
    (void)state;
    fake_seat.config.layout = "de";
    struct decoder *keyboard = fake_plug(KEYBOARD);
    fake_send(keyboard, "KEY_Y=1 KEY_Y=0 KEY_RIGHTALT=1 KEY_E=1 KEY_E=0 KEY_RIGHTALT=0");
    assert_heard("+z=z; -z; +ISO_Level3_Shift; +EuroSign=€; -EuroSign; -ISO_Level3_Shift");
    fake_send(keyboard, "KEY_EQUAL=1 KEY_EQUAL=0 KEY_E=1 KEY_E=0 KEY_E=1");
    assert_heard("+dead_acute; -dead_acute; +eacute=é; -eacute; +e=e");
}

static void caps_lock_does_not_reach_a_scanner(void **state)
{
    (void)state;
    struct decoder *keyboard = fake_plug(KEYBOARD), *scanner = fake_plug(KEYBOARD);
    fake_send(keyboard, "KEY_CAPSLOCK=1 KEY_CAPSLOCK=0 KEY_A=1");
    fake_send(scanner, "KEY_B=1");
    assert_heard("+Caps_Lock; -Caps_Lock; +A=A; +b=b");
}

static void each_keyboard_has_its_own_lights(void **state)
{
    (void)state;
    struct decoder *one = fake_plug(KEYBOARD), *other = fake_plug(KEYBOARD);
    fake_send(one, "KEY_CAPSLOCK=1 KEY_CAPSLOCK=0 KEY_NUMLOCK=1 KEY_NUMLOCK=0");
    assert_int_equal(keyboard_lights(&one->keyboard), 1 << LED_CAPSL | 1 << LED_NUML);
    assert_int_equal(keyboard_lights(&other->keyboard), 0);
    fake_send(one, "KEY_CAPSLOCK=1 KEY_CAPSLOCK=0");
    assert_int_equal(keyboard_lights(&one->keyboard), 1 << LED_NUML);
}

static void a_remote_controls_keys_have_names(void **state)
{
    (void)state;
    struct libevdev *evdev = words_describe("REL_X REL_Y KEY_OK KEY_POWER");
    libevdev_set_id_bustype(evdev, BUS_CEC);
    struct decoder *remote = fake_plug_evdev(evdev);
    assert_string_equal(role_name(remote->role), "remote control");
    assert_false(remote->role.shared);
    fake_send(remote, "KEY_RED=1 KEY_RED=0 BTN_1=1 BTN_1=0 KEY_OK=1 KEY_OK=0");
    assert_heard("+XF86Red; -XF86Red; +BTN_1; -BTN_1; +Return; -Return");
    assert_int_equal(rig_last_key.code, KEY_OK);
    fake_send(remote, "KEY_NUMERIC_7=1");
    assert_string_equal(rig_last_key.text, "7");
}

static void count_call(void *data)
{
    ++*(int *)data;
}

static void the_layout_loads_beside_the_loop(void **state)
{
    (void)state;
    int loaded = 0;
    fake_seat.config.layout = "de";
    keymap_preload(fake_seat.keymap, fake_seat.loop, count_call, &loaded);
    struct decoder *keyboard = fake_plug(KEYBOARD);
    assert_true(keymap_is_loading(fake_seat.keymap));
    while (!loaded)
        assert_true(loop_dispatch(fake_seat.loop, -1));
    assert_false(keymap_is_loading(fake_seat.keymap));

    /* The dead keys are loaded too, since they work with their files out of reach. */
    assert_int_equal(setenv("XLOCALEDIR", "/nonexistent", 1), 0);
    fake_send(keyboard, "KEY_EQUAL=1 KEY_EQUAL=0 KEY_E=1");
    assert_int_equal(unsetenv("XLOCALEDIR"), 0);
    assert_heard("+dead_acute; -dead_acute; +eacute=é");
}

static void a_key_that_cannot_wait_gets_the_layout_that_is_loading(void **state)
{
    (void)state;
    int loaded = 0;
    keymap_preload(fake_seat.keymap, fake_seat.loop, count_call, &loaded);
    struct input_key key = {0};
    assert_true(keymap_find_name(fake_seat.keymap, "Return", &key));
    assert_int_equal(key.code, KEY_ENTER);
    assert_true(loop_dispatch(fake_seat.loop, 0));
    assert_int_equal(loaded, 1);
}

static void the_last_key_repeats_until_released(void **state)
{
    (void)state;
    fake_seat.config.repeat_delay_ms = 1;
    fake_seat.config.repeat_rate = 500;
    struct decoder *keyboard = fake_plug(KEYBOARD);
    fake_send(keyboard, "KEY_LEFTSHIFT=1");
    assert_null(fake_seat.loop->timers);
    fake_send(keyboard, "KEY_A=1 KEY_B=1 KEY_A=0");
    rig_heard();
    for (int i = 0; i < 2; i++) {
        assert_true(loop_dispatch(fake_seat.loop, 5000));
        assert_heard("*B=B");
    }
    fake_send(keyboard, "KEY_B=0");
    assert_null(fake_seat.loop->timers);

    fake_seat.config.repeat_rate = 0;
    fake_send(keyboard, "KEY_B=1");
    assert_null(fake_seat.loop->timers);
}

static void ctrl_alt_fn_asks_for_a_console(void **state)
{
    (void)state;
    fake_send(fake_plug(KEYBOARD), "KEY_LEFTCTRL=1 KEY_LEFTALT=1 KEY_F3=1 KEY_F3=0");
    assert_heard("+Control_L; +Alt_L; console 3");
}

static void wrong_layouts_are_refused_by_name(void **state)
{
    (void)state;
    struct fault fault;
    struct input_config config = rig_config;
    config.layout = "fr";
    config.options = "compose:ralt";
    assert_true(input_check_config(&config, &fault));
    const char **fields[] = {&config.options, &config.variant, &config.layout};
    for (int i = 0; i < 3; i++) {
        *fields[i] = "klingon";
        assert_false(input_check_config(&config, &fault));
        assert_non_null(strstr(fault.text, "klingon"));
        *fields[i] = NULL;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        fake_test(keys_have_names_text_and_modifiers),
        fake_test(a_layout_has_altgr_and_dead_keys),
        fake_test(caps_lock_does_not_reach_a_scanner),
        fake_test(each_keyboard_has_its_own_lights),
        fake_test(a_remote_controls_keys_have_names),
        fake_test(the_layout_loads_beside_the_loop),
        fake_test(a_key_that_cannot_wait_gets_the_layout_that_is_loading),
        fake_test(the_last_key_repeats_until_released),
        fake_test(ctrl_alt_fn_asks_for_a_console),
        fake_test(wrong_layouts_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
