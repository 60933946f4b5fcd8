#include "image/placement.h"

#include <math.h>

#include "draw/frame.h"

/* The error that a chain of transforms may have gathered. */
static const double tolerance = 1e-6;

static bool placement_is_whole(double value)
{
    return fabs(value - round(value)) < tolerance && fabs(value) <= WIRE_COORD_MAX;
}

struct screen_box placement_on_screen(const struct wire_transform *transform, struct area box)
{
    const struct wire_transform m = *transform;
    double x = m.xx * box.x + m.xy * box.y + m.x0, y = m.yx * box.x + m.yy * box.y + m.y0;
    struct screen_box seen = {x + fmin(m.xx * box.width + m.xy * box.height, 0),
                              y + fmin(m.yx * box.width + m.yy * box.height, 0),
                              hypot(m.xx, m.yx) * box.width, hypot(m.xy, m.yy) * box.height, false};
    bool square = fabs(m.xy) + fabs(m.yx) < tolerance || fabs(m.xx) + fabs(m.yy) < tolerance;
    seen.aligned = square && placement_is_whole(seen.x) && placement_is_whole(seen.y) &&
                   placement_is_whole(seen.width) && placement_is_whole(seen.height);
    return seen;
}

bool placement_is_own_size(const struct placement *placement,
                           const struct wire_transform *transform)
{
    struct screen_box seen = placement_on_screen(transform, placement->box);
    return fabs(seen.width - placement->crop.width) + fabs(seen.height - placement->crop.height) <
           tolerance;
}

/* Halves round up, also when a division has left them a little short. */
static int placement_round_side(double side)
{
    return (int)fmin(fmax(floor(side + 0.5 + 1e-9), 1), INT32_MAX);
}

/* Gives a box that starts at `*start` a new length, around the same centre. */
static void placement_centre(int *start, int *length, int new_length)
{
    int64_t moved = *start + ((int64_t)*length - new_length) / 2;
    *start = moved < INT32_MIN ? INT32_MIN : moved > INT32_MAX ? INT32_MAX : (int)moved;
    *length = new_length;
}

static void placement_contain(struct area *box, double aspect)
{
    if (box->width > box->height * aspect)
        placement_centre(&box->x, &box->width, placement_round_side(box->height * aspect));
    else
        placement_centre(&box->y, &box->height, placement_round_side(box->width / aspect));
}

/* A crop has whole pixels of the image, and rounding it shows if those are larger than the
 * screen's. Such an image is drawn a little beyond the box, and clipped. A clip cannot follow a
 * slanted box, so there the crop is rounded. */
static void placement_cover(const struct wire_transform *transform, double aspect,
                            struct placement *placement)
{
    struct area *box = &placement->box, *crop = &placement->crop;
    struct screen_box seen = placement_on_screen(transform, *box);
    bool across = box->width < box->height * aspect;
    int *crop_start = across ? &crop->x : &crop->y;
    int *crop_length = across ? &crop->width : &crop->height;
    int *box_length = across ? &box->width : &box->height;
    double shown =
        *crop_length * (*box_length / (across ? box->height * aspect : box->width / aspect));
    /* Half a pixel more on each side gives the filter its neighbours. */
    int kept = *crop_length - 2 * (int)(fmax(*crop_length - shown - 1, 0) / 2);
    double drawn = *box_length + 2 * round((kept / shown - 1) * *box_length / 2);
    if (!seen.aligned || shown >= (across ? seen.width : seen.height) || drawn > WIRE_COORD_MAX) {
        placement_centre(crop_start, crop_length, placement_round_side(shown));
        return;
    }
    placement_centre(crop_start, crop_length, kept);
    placement_centre(across ? &box->x : &box->y, box_length, (int)drawn);
    bool sideways = fabs(transform->xx) < fabs(transform->yx);
    placement->clipped = true;
    placement->clip = (struct wire_clip){(int)round(seen.x), (int)round(seen.y),
                                         (int)round(sideways ? seen.height : seen.width),
                                         (int)round(sideways ? seen.width : seen.height)};
}

bool placement_resolve(rd_screen *screen, const struct image_request *request, int width,
                       int height, double aspect, struct placement *placement)
{
    struct area crop = request->crop ? *request->crop : (struct area){0, 0, width, height};
    if (crop.x < 0 || crop.y < 0 || crop.width < 1 || crop.height < 1 ||
        crop.width > width - crop.x || crop.height > height - crop.y)
        return frame_fail(screen, RD_ERROR_INVALID,
                          "image: the part %dx%d at %d,%d is not inside the picture's %dx%d",
                          crop.width, crop.height, crop.x, crop.y, width, height);
    if (request->fit && (unsigned)*request->fit > RD_FIT_COVER)
        return frame_fail(screen, RD_ERROR_INVALID, "image: %d is not one of the choices",
                          (int)*request->fit);
    if (request->crop)
        aspect = (double)crop.width / crop.height;
    *placement = (struct placement){.crop = crop, .box = request->box};
    struct area *box = &placement->box;
    if (box->width == 0 && box->height == 0) {
        box->width = crop.width;
        box->height = crop.height;
    } else if (box->width == 0) {
        box->width = placement_round_side(box->height * aspect);
    } else if (box->height == 0) {
        box->height = placement_round_side(box->width / aspect);
    } else if (request->fit && box->width > 0 && box->height > 0) {
        if (*request->fit == RD_FIT_CONTAIN)
            placement_contain(box, aspect);
        else
            placement_cover(&screen->state.transform, aspect, placement);
    }
    return true;
}
