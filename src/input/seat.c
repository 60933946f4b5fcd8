#include "input/seat.h"

#include <math.h>

void seat_set_screen(struct seat *seat, int32_t width, int32_t height, int rotate)
{
    seat->width = max32(width, 1);
    seat->height = max32(height, 1);
    seat->rotate = rotate;
    if (seat->pointer_moved)
        seat_move_pointer(seat, seat->pointer);
    else
        seat->pointer = (struct point){seat->width / 2, seat->height / 2};
}

static int32_t nearest_pixel(double fraction, int32_t last)
{
    return (int32_t)lround(fmin(fmax(fraction, 0), 1) * last);
}

struct point seat_locate(const struct seat *seat, const struct placement *placement, double raw_x,
                         double raw_y)
{
    const double *m = placement->matrix;
    bool sideways = seat->rotate == 90 || seat->rotate == 270;
    int32_t right = (sideways ? seat->height : seat->width) - 1;
    int32_t bottom = (sideways ? seat->width : seat->height) - 1;

    /* Round before rotating, so that a position gives the same panel pixel at every rotation. */
    int32_t x = nearest_pixel(m[0] * raw_x + m[1] * raw_y + m[2], right);
    int32_t y = nearest_pixel(m[3] * raw_x + m[4] * raw_y + m[5], bottom);
    switch (seat->rotate) {
    case 90:
        return (struct point){y, right - x};
    case 180:
        return (struct point){right - x, bottom - y};
    case 270:
        return (struct point){bottom - y, x};
    default:
        return (struct point){x, y};
    }
}

bool seat_move_pointer(struct seat *seat, struct point to)
{
    struct point from = seat->pointer;
    seat->pointer.x = max32(0, min32(to.x, seat->width - 1));
    seat->pointer.y = max32(0, min32(to.y, seat->height - 1));
    seat->pointer_moved = true;
    return seat->pointer.x != from.x || seat->pointer.y != from.y;
}

uint32_t seat_take_touch_id(struct seat *seat)
{
    if (seat->touch_ids == UINT64_MAX)
        return 0;
    int bit = __builtin_ctzll(~seat->touch_ids);
    seat->touch_ids |= UINT64_C(1) << bit;
    return (uint32_t)bit + 1;
}

void seat_release_touch_id(struct seat *seat, uint32_t id)
{
    seat->touch_ids &= ~(UINT64_C(1) << (id - 1));
}
