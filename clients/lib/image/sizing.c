#include "image/sizing.h"

#include <math.h>

enum {
    ICON_PIXELS = 1 << 17,  /* a file this small is always kept whole */
    SHEET_PIXELS = 1 << 22, /* and one this small if it is a sheet of sprites, or drawn "nearest" */
    EXCESS_MAX = 4          /* times the pixels that are needed, along each axis */
};

static double area_pixels(struct area area)
{
    return (double)area.width * area.height;
}

static double sizing_file_pixels(const struct sizing *sizing)
{
    return (double)sizing->header->width * sizing->header->height;
}

bool view_equal(const struct view *a, const struct view *b)
{
    return a->region.x == b->region.x && a->region.y == b->region.y &&
           a->region.width == b->region.width && a->region.height == b->region.height &&
           a->width == b->width && a->height == b->height && a->sampled == b->sampled;
}

static struct view view_at_full_size(struct area region)
{
    return (struct view){region, region.width, region.height, false};
}

static bool view_fits(struct view view, uint64_t bytes)
{
    return view.width <= WIRE_SIDE_MAX && view.height <= WIRE_SIDE_MAX &&
           (uint64_t)view.width * (uint64_t)view.height * 4 <= bytes;
}

/* Lowers the resolution, if it must, until the view fits. */
static struct view view_reduced_to_fit(struct view view, uint64_t bytes)
{
    double width = fmin(view.width, WIRE_SIDE_MAX), height = fmin(view.height, WIRE_SIDE_MAX);
    double scale = fmin(sqrt((double)bytes / 4 / (width * height)), 1);
    view.width = (int)fmax(width * scale, 1);
    view.height = (int)fmax(height * scale, 1);
    return view;
}

static int sizing_whole_pixels(double length)
{
    return (int)fmin(fmax(ceil(length - 1e-6), 1), INT32_MAX);
}

/* From 3/4 of its size the daemon interpolates an image, and the file's pixels are kept for that.
 */
static int sizing_side(const struct sizing *sizing, double wanted, int in_file)
{
    return sizing->header->is_vector || wanted < 0.75 * in_file ? sizing_whole_pixels(wanted)
                                                                : in_file;
}

/* Whether the transform only moves the image by whole pixels. */
static bool sizing_only_moves(const struct wire_transform *m)
{
    return m->xx == 1 && m->yy == 1 && m->xy == 0 && m->yx == 0 && m->x0 == floor(m->x0) &&
           m->y0 == floor(m->y0);
}

static struct view sizing_exact_view(const struct sizing *sizing, struct screen_box seen,
                                     bool can_sample)
{
    struct area crop = sizing->crop;
    if (!sizing->header->is_vector && sizing_file_pixels(sizing) <= ICON_PIXELS &&
        view_fits(view_of_whole(sizing->header), sizing->memory_limit))
        return view_of_whole(sizing->header);
    if (can_sample && sizing_file_pixels(sizing) > SHEET_PIXELS)
        return (struct view){crop, sizing_whole_pixels(seen.width),
                             sizing_whole_pixels(seen.height), true};
    if (sizing->keeps_pixels)
        return view_at_full_size(crop);
    /* Off the pixel grid the daemon filters the view again, which would blur one at just its size.
     */
    double detail = seen.aligned ? 1 : 2;
    struct view view = {crop, sizing_side(sizing, seen.width * detail, crop.width),
                        sizing_side(sizing, seen.height * detail, crop.height), false};
    bool is_full_size = view.width == crop.width && view.height == crop.height;
    if (view_fits(view, is_full_size ? sizing->memory_limit : sizing->memory_limit / 2))
        return view;
    view.width = (int)fmin(view.width, sizing_whole_pixels(seen.width));
    view.height = (int)fmin(view.height, sizing_whole_pixels(seen.height));
    return view_reduced_to_fit(view, sizing->memory_limit / 2);
}

void sizing_init(struct sizing *sizing, const struct image_header *header,
                 const struct placement *placement, const struct state *state,
                 uint64_t memory_limit)
{
    struct area crop = placement->crop;
    struct screen_box seen = placement_on_screen(&state->transform, placement->box);
    bool own_size = placement_is_own_size(placement, &state->transform);
    bool shrinks = !own_size && seen.width <= crop.width && seen.height <= crop.height;
    bool nearest = !state->image_smooth && !header->is_vector;
    *sizing = (struct sizing){header, memory_limit, .crop = crop};
    sizing->keeps_pixels =
        (own_size && !header->is_vector) ||
        (nearest && (!shrinks || view_fits(view_at_full_size(crop), memory_limit)));
    sizing->exact =
        sizing_exact_view(sizing, seen, nearest && shrinks && sizing_only_moves(&state->transform));
    sizing->width =
        sizing->keeps_pixels ? crop.width : fmin(fmax(seen.width, 1), sizing->exact.width);
    sizing->height =
        sizing->keeps_pixels ? crop.height : fmin(fmax(seen.height, 1), sizing->exact.height);
}

/* Whether the view has at least `share` of the pixels that are needed, and not far too many. */
static bool sizing_scale_suits(const struct sizing *sizing, const struct view *view, double share)
{
    double width = (double)view->width * sizing->crop.width / view->region.width;
    double height = (double)view->height * sizing->crop.height / view->region.height;
    double most = (double)EXCESS_MAX * EXCESS_MAX * sizing->exact.width * sizing->exact.height;
    return width + 1e-6 >= share * sizing->width && height + 1e-6 >= share * sizing->height &&
           (sizing->keeps_pixels || width * height <= most);
}

bool sizing_accepts(const struct sizing *sizing, const struct view *view)
{
    struct area crop = sizing->crop, region = view->region;
    return !view->sampled && region.x <= crop.x && region.y <= crop.y &&
           region.x + region.width >= crop.x + crop.width &&
           region.y + region.height >= crop.y + crop.height && sizing_scale_suits(sizing, view, 1);
}

bool sizing_is_near(const struct sizing *sizing, const struct view *view)
{
    if (view->sampled)
        return view->width * 2 >= sizing->exact.width && view->width <= sizing->exact.width * 2;
    return sizing_scale_suits(sizing, view, 0.5);
}

/* The crop with a margin on each side, as a share of its size, at twice the needed resolution. */
static struct view sizing_view_around(const struct sizing *sizing, double margin)
{
    struct area crop = sizing->crop;
    int left = (int)fmax(crop.x - margin * crop.width, 0);
    int top = (int)fmax(crop.y - margin * crop.height, 0);
    int right = (int)fmin(crop.x + (1 + margin) * crop.width, sizing->header->width);
    int bottom = (int)fmin(crop.y + (1 + margin) * crop.height, sizing->header->height);
    struct area region = {left, top, right - left, bottom - top};
    return (struct view){
        region, sizing_side(sizing, 2 * sizing->width * region.width / crop.width, region.width),
        sizing_side(sizing, 2 * sizing->height * region.height / crop.height, region.height),
        false};
}

struct view sizing_roomy_view(const struct sizing *sizing)
{
    uint64_t limit = sizing->memory_limit;
    bool is_sheet = !sizing->header->is_vector && sizing_file_pixels(sizing) <= SHEET_PIXELS &&
                    area_pixels(sizing->crop) * 4 <= sizing_file_pixels(sizing);
    struct view view = view_of_whole(sizing->header);
    if (is_sheet && view_fits(view, limit / 2))
        return view;
    view = sizing_view_around(sizing, INFINITY);
    if (view_fits(view, limit / 2))
        return view;
    view = sizing_view_around(sizing, 1);
    if (view_fits(view, limit / 4))
        return view;
    view = view_reduced_to_fit(sizing_view_around(sizing, 0.1), limit / 4 * 3);
    return sizing_accepts(sizing, &view) ? view : sizing->exact;
}

/* Maps the pixels from `start` to `start + length` of a region to a view's `count`. */
static void sizing_map_span(int *start, int *length, int64_t region_start, int64_t region_length,
                            int64_t count)
{
    int64_t from = ((*start - region_start) * count + region_length - 1) / region_length;
    int64_t to = (*start + *length - region_start) * count / region_length;
    *start = (int)(from < count ? from : count - 1);
    *length = to > *start ? (int)(to - *start) : 1;
}

struct area sizing_crop_in(const struct sizing *sizing, const struct view *view)
{
    struct area crop = sizing->crop;
    sizing_map_span(&crop.x, &crop.width, view->region.x, view->region.width, view->width);
    sizing_map_span(&crop.y, &crop.height, view->region.y, view->region.height, view->height);
    return crop;
}
