#include <math.h>

#include "record.h"
#include "unit.h"

static void check(bool json, const char *expected)
{
    char text[256];
    struct record record = {fmemopen(text, sizeof text, "w"), json, false};
    assert_non_null(record.out);
    record_text(&record, "name", "\"é\\\n\xff");
    record_count(&record, "count", UINT64_MAX);
    record_number(&record, "odd", NAN);
    record_end(&record);
    assert_int_equal(fclose(record.out), 0);
    assert_string_equal(text, expected);
}

static void json_is_valid_whatever_a_name_holds(void **state)
{
    (void)state;
    check(true, "{\"name\": \"\\\"é\\\\\\u000a\ufffd\", \"count\": 18446744073709551615, "
                "\"odd\": null}\n");
}

static void a_plain_value_stays_on_its_line(void **state)
{
    (void)state;
    check(false, "name \"é\\\\u000a\ufffd\ncount 18446744073709551615\nodd null\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_is_valid_whatever_a_name_holds),
        cmocka_unit_test(a_plain_value_stays_on_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
