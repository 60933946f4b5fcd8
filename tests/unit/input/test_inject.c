#include <linux/input-event-codes.h>
#include <math.h>
#include <string.h>

#include "rig.h"

static struct input *input;
static struct fault fault;

static int setup(void **state)
{
    (void)state;
    input = input_create(NULL, &rig_config, &rig_listener, &fault);
    return input ? 0 : -1;
}

static int teardown(void **state)
{
    (void)state;
    input_destroy(input);
    return 0;
}

static void keys_are_found_by_name(void **state)
{
    (void)state;
    static const struct {
        const char *given, *name, *text;
        uint32_t code, modifiers;
    } cases[] = {
        {"a", "a", "a", KEY_A, 0},
        {"A", "A", "A", KEY_A, INPUT_SHIFT},
        {"shift+a", "A", "A", KEY_A, INPUT_SHIFT},
        {"Return", "Return", "", KEY_ENTER, 0},
        {"enter", "Return", "", KEY_ENTER, 0},
        {"escape", "Escape", "", KEY_ESC, 0},
        {"space", "space", " ", KEY_SPACE, 0},
        {"ctrl+c", "c", "", KEY_C, INPUT_CTRL},
        {"Alt+Ctrl+F5", "F5", "", KEY_F5, INPUT_CTRL | INPUT_ALT},
        {"ctrl++", "plus", "", KEY_EQUAL, INPUT_CTRL | INPUT_SHIFT},
        {"中", "U4E2D", "中", 0, 0},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_true(input_inject_key(input, cases[i].given, true, &fault));
        assert_string_equal(rig_last_key.name, cases[i].name);
        assert_string_equal(rig_last_key.text, cases[i].text);
        assert_int_equal(rig_last_key.code, cases[i].code);
        assert_int_equal(rig_last_key.modifiers, cases[i].modifiers);
        assert_true(input_inject_key(input, cases[i].given, false, &fault));
    }
    rig_heard();
}

static void unknown_keys_are_refused(void **state)
{
    (void)state;
    static const char *const names[] = {"", "ctrl+", "hyper+a", "\xff", "Retrun"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        assert_false(input_inject_key(input, names[i], true, &fault));
    assert_non_null(strstr(fault.text, "Retrun"));
    assert_heard("");
}

static void each_press_has_one_release(void **state)
{
    (void)state;
    assert_false(input_inject_key(input, "a", false, &fault));
    assert_true(input_inject_key(input, "a", true, &fault));
    assert_true(input_inject_key(input, "a", true, &fault));
    input_set_active(input, false);
    input_set_active(input, true);
    assert_heard("+a=a; *a=a; -a");

    char name[] = "a";
    while (input_inject_key(input, name, true, &fault))
        name[0]++;
    assert_int_equal(fault.kind, FAULT_LIMIT);
    input_set_active(input, false);
    rig_heard();
}

static void text_is_typed_whole_or_not_at_all(void **state)
{
    (void)state;
    assert_true(input_inject_text(input, "H中!\n", &fault));
    assert_heard("+H=H; -H; +U4E2D=中; -U4E2D; +exclam=!; -exclam; +Return; -Return");
    static const char *const bad[] = {"ab\xc3", "ab\xc0\x80", "ab\xed\xa0\x80",
                                      "ab\x80", "ab\x01",     "ab\xf8\x90\x80\x80"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        assert_false(input_inject_text(input, bad[i], &fault));
        assert_non_null(strstr(fault.text, "byte 3"));
    }
    assert_heard("");
}

static void useless_calibrations_are_refused(void **state)
{
    (void)state;
    struct input_config config = rig_config;
    assert_true(input_check_config(&config, &fault));
    config.calibration[2] = NAN;
    assert_false(input_check_config(&config, &fault));
    assert_false(input_check_config(&(struct input_config){0}, &fault));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_are_found_by_name),
        cmocka_unit_test(unknown_keys_are_refused),
        cmocka_unit_test(each_press_has_one_release),
        cmocka_unit_test(text_is_typed_whole_or_not_at_all),
        cmocka_unit_test(useless_calibrations_are_refused),
    };
    return cmocka_run_group_tests(tests, setup, teardown);
}
