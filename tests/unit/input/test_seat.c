/* Touches and the pointer on a screen with several outputs. */
#include "input/seat.h"
#include "unit.h"

static struct seat seat;

/* A plain panel; after a gap, a turned one that shows twice its view; and one below the first. */
static int set_up(void **state)
{
    (void)state;
    static const struct input_output outputs[] = {
        {100, 100, 0, {0, 0, 100, 100}, {0, 0, 100, 100}},
        {50, 101, 90, {0, 25, 50, 75}, {130, 0, 230, 100}},
        {40, 40, 0, {0, 0, 40, 40}, {0, 100, 40, 140}},
    };
    seat = (struct seat){.config.output_count = 3};
    seat_set_outputs(&seat, 230, 140, outputs);
    return 0;
}

static void expect_touch(int output, double raw_x, double raw_y, int32_t x, int32_t y)
{
    struct placement placement = {{1, 0, 0, 0, 1, 0}, .output = output};
    struct point at = seat_locate(&seat, &placement, raw_x, raw_y);
    assert_int_equal(at.x, x);
    assert_int_equal(at.y, y);
}

static void a_touch_goes_through_its_outputs_rotation_and_scale(void **state)
{
    (void)state;
    expect_touch(0, 1, 1, 99, 99);
    expect_touch(2, 0, 1, 0, 139);
    /* The picture's top left is at the panel's right, 25 pixels in from its end. */
    expect_touch(1, 0.75, 0, 131, 1);
    expect_touch(1, 0.26, 1, 229, 99);
    expect_touch(1, 1, 0, 131, 1); /* in the black border */
    expect_touch(SEAT_WHOLE_SCREEN, 1, 0, 229, 0);
}

static void expect_move(int32_t dx, int32_t dy, int32_t x, int32_t y)
{
    seat_move_pointer(&seat, (struct point){seat.pointer.x + dx, seat.pointer.y + dy});
    assert_int_equal(seat.pointer.x, x);
    assert_int_equal(seat.pointer.y, y);
}

static void the_pointer_crosses_between_outputs_and_stays_on_one(void **state)
{
    (void)state;
    expect_move(49, 0, 99, 50);
    expect_move(1, 2, 130, 52);
    expect_move(-1, 0, 99, 52);
    expect_move(0, 60, 99, 99);
    expect_move(-70, 0, 29, 99);
    expect_move(0, 500, 29, 139);
    expect_move(20, 0, 39, 139);
    expect_move(-999, -999, 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_touch_goes_through_its_outputs_rotation_and_scale, set_up),
        cmocka_unit_test_setup(the_pointer_crosses_between_outputs_and_stays_on_one, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
