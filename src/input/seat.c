#include "input/seat.h"

#include <math.h>
#include <stdlib.h>

static int count_outputs(const struct seat *seat)
{
    return max32(seat->config.output_count, 1);
}

void seat_set_outputs(struct seat *seat, int32_t width, int32_t height,
                      const struct input_output *outputs)
{
    seat->width = max32(width, 1);
    seat->height = max32(height, 1);
    for (int i = 0; i < count_outputs(seat); i++)
        seat->outputs[i] = outputs[i];
    struct box first = outputs[0].box;
    if (seat->pointer_moved)
        seat_move_pointer(seat, seat->pointer);
    else
        seat->pointer = (struct point){(first.x0 + first.x1) / 2, (first.y0 + first.y1) / 2};
}

static struct point clamp_into(struct box box, struct point at)
{
    return (struct point){max32(box.x0, min32(at.x, box.x1 - 1)),
                          max32(box.y0, min32(at.y, box.y1 - 1))};
}

static int32_t nearest_pixel(double fraction, int32_t last)
{
    return (int32_t)lround(fmin(fmax(fraction, 0), 1) * last);
}

/* The pixel of the upright panel under a place on the device. */
static struct point locate_on_panel(const struct input_output *panel, const double m[6],
                                    double raw_x, double raw_y)
{
    bool sideways = panel->rotate == 90 || panel->rotate == 270;
    int32_t right = (sideways ? panel->height : panel->width) - 1;
    int32_t bottom = (sideways ? panel->width : panel->height) - 1;

    /* Round before rotating, so that a position gives the same panel pixel at every rotation. */
    int32_t x = nearest_pixel(m[0] * raw_x + m[1] * raw_y + m[2], right);
    int32_t y = nearest_pixel(m[3] * raw_x + m[4] * raw_y + m[5], bottom);
    switch (panel->rotate) {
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

/* The pixel of a range that lies under the middle of a pixel of its scaled picture. */
static int32_t unscale(int32_t pixel, int32_t picture_size, int32_t size)
{
    return (2 * pixel + 1) * size / (2 * picture_size);
}

struct point seat_locate(const struct seat *seat, const struct placement *placement, double raw_x,
                         double raw_y)
{
    if (placement->output == SEAT_WHOLE_SCREEN) {
        struct input_output screen = {.width = seat->width, .height = seat->height};
        return locate_on_panel(&screen, placement->matrix, raw_x, raw_y);
    }
    const struct input_output *output = &seat->outputs[placement->output];
    struct box view = output->view, box = output->box;
    struct point at = clamp_into(view, locate_on_panel(output, placement->matrix, raw_x, raw_y));
    return (struct point){box.x0 + unscale(at.x - view.x0, view.x1 - view.x0, box.x1 - box.x0),
                          box.y0 + unscale(at.y - view.y0, view.y1 - view.y0, box.y1 - box.y0)};
}

/* Whether going from `from` to `at` is straight on along one axis of the way to `to`. */
static bool lies_ahead(struct point from, struct point to, struct point at)
{
    return (at.y == to.y && (int64_t)(at.x - to.x) * (to.x - from.x) > 0) ||
           (at.x == to.x && (int64_t)(at.y - to.y) * (to.y - from.y) > 0);
}

/* The nearest point on any output; but one that lies ahead comes before all others, or small moves
 * could never cross a gap. */
static struct point find_place(const struct seat *seat, struct point to)
{
    struct point best = {0};
    int64_t least = INT64_MAX;
    for (int i = 0; i < count_outputs(seat); i++) {
        struct point at = clamp_into(seat->outputs[i].box, to);
        int64_t distance = (int64_t)abs(at.x - to.x) + abs(at.y - to.y);
        if (distance > 0 && !lies_ahead(seat->pointer, to, at))
            distance += INT32_MAX;
        if (distance < least) {
            least = distance;
            best = at;
        }
    }
    return best;
}

bool seat_move_pointer(struct seat *seat, struct point to)
{
    struct point from = seat->pointer;
    seat->pointer = find_place(seat, to);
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
