/* Composes the screen's pixels from the layers and the cursor. */
#include "scene/internal.h"
#include "scene/layers/scrolled.h"

enum {
    SPLITS_MAX = 16,   /* how often a box is split around opaque layers */
    SPLIT_AREA = 1024, /* the fewest hidden pixels that are worth a split */
};

static const char arrow[CURSOR_HEIGHT][CURSOR_WIDTH + 1] = {
    /* clang-format off */
    "#           ",
    "##          ",
    "#.#         ",
    "#..#        ",
    "#...#       ",
    "#....#      ",
    "#.....#     ",
    "#......#    ",
    "#.......#   ",
    "#........#  ",
    "#.........# ",
    "#......#####",
    "#...#..#    ",
    "#..# #..#   ",
    "#.#  #..#   ",
    "##    #..#  ",
    "      #..#  ",
    "       ##   ",
    /* clang-format on */
};

/* The layers that can show in a box, from the top down. The last is opaque and covers the box. */
struct view {
    const struct span_kernels *kernels;
    struct plane out;
    bool to_panel; /* `out` is not read again */
    int count;
    const struct layer *layers[SCENE_LAYERS_MAX];
};

static bool hides(const struct layer *layer)
{
    return layer->opaque && layer->settings.opacity == 255;
}

/* The part of the screen that the layer has pixels for. Base's buffer can be smaller than the
 * screen, if there was no memory for a larger one. */
static struct box buffer_on_screen(const struct layer *layer)
{
    struct box window = settings_window(&layer->settings);
    return box_intersect(window, box_shift(layer_buffer_box(layer->buffer), window.x0, window.y0));
}

/* Gives the layer's pixels in the screen's coordinates, if all of the box shows them as they are.
 */
static bool find_plain_pixels(const struct layer *layer, struct box box, struct plane *pixels)
{
    struct scrolled scrolled = scrolled_of(layer);
    struct point origin = scrolled.origin;
    if (!box_covers(scrolled_plain_box(&scrolled, settings_window(&layer->settings)), box))
        return false;
    *pixels =
        plane_over(scrolled.pixels.words, scrolled.pixels.stride, box_at(origin.x, origin.y, 0, 0));
    return true;
}

static void draw_run(const struct view *view, const struct layer *layer, uint32_t *to,
                     int32_t count, const uint32_t *from)
{
    if (hides(layer))
        view->kernels->copy(to, count, from);
    else
        view->kernels->over(to, count, from, layer->settings.opacity);
}

static void draw_scrolled(const struct view *view, const struct layer *layer, struct box box)
{
    struct scrolled scrolled = scrolled_of(layer);
    uint32_t scratch[2][SCROLLED_RUN_MAX];
    for (int32_t y = box.y0; y < box.y1; y++) {
        for (int32_t x = box.x0, count; x < box.x1; x += count) {
            count = box.x1 - x;
            const uint32_t *from = scrolled_read(&scrolled, x, y, &count, scratch);
            draw_run(view, layer, plane_at(view->out, x, y), count, from);
        }
    }
}

static void draw_layer(const struct view *view, const struct layer *layer, struct box box)
{
    box = box_intersect(box, buffer_on_screen(layer));
    if (box_is_empty(box))
        return;
    struct plane from;
    if (!find_plain_pixels(layer, box, &from)) {
        draw_scrolled(view, layer, box);
        return;
    }
    for (int32_t y = box.y0; y < box.y1; y++)
        draw_run(view, layer, plane_at(view->out, box.x0, y), box.x1 - box.x0,
                 plane_at(from, box.x0, y));
}

/* An opaque layer and the one above it take one pass in place of two, if that one is an overlay at
 * full opacity or an opaque layer that fades. Returns whether those are the layers at `bottom` and
 * above it, and have been drawn. */
static bool draw_pair(const struct view *view, int bottom, struct box box)
{
    const struct layer *under = view->layers[bottom], *over = view->layers[max32(bottom - 1, 0)];
    struct plane lower, upper;
    if (bottom == 0 || !hides(under) || (!over->opaque && over->settings.opacity != 255) ||
        !find_plain_pixels(under, box, &lower) || !find_plain_pixels(over, box, &upper))
        return false;
    if (over->opaque && view->to_panel) {
        view->kernels->fade_box_streamed(view->out, upper, lower, box, over->settings.opacity);
        return true;
    }
    for (int32_t y = box.y0; y < box.y1; y++) {
        uint32_t *to = plane_at(view->out, box.x0, y);
        const uint32_t *from = plane_at(upper, box.x0, y), *below = plane_at(lower, box.x0, y);
        if (over->opaque)
            view->kernels->fade(to, box.x1 - box.x0, from, below, over->settings.opacity);
        else
            view->kernels->over_copy(to, box.x1 - box.x0, from, below);
    }
    return true;
}

/* The first layer from `index` down that hides all of the box or, with `parts`, enough of it. */
static int find_opaque(const struct view *view, struct box box, int index, bool parts)
{
    for (; index < view->count - 1; index++) {
        const struct layer *layer = view->layers[index];
        struct box window = settings_window(&layer->settings);
        if (hides(layer) && (box_covers(window, box) ||
                             (parts && box_area(box_intersect(window, box)) >= SPLIT_AREA)))
            break;
    }
    return index;
}

/* Each piece is composed from the topmost opaque layer in it upwards. What that layer leaves
 * uncovered becomes up to four more pieces. */
static void compose(const struct view *view, struct box whole)
{
    struct piece {
        struct box box;
        int below;
    } pieces[1 + 4 * SPLITS_MAX];
    pieces[0] = (struct piece){whole, 0};
    for (int next = 0, count = 1; next < count; next++) {
        struct box box = pieces[next].box;
        int bottom = find_opaque(view, box, pieces[next].below, count + 4 <= 1 + 4 * SPLITS_MAX);
        struct box inside = box_intersect(box, settings_window(&view->layers[bottom]->settings));
        for (int i = draw_pair(view, bottom, inside) ? bottom - 2 : bottom; i >= 0; i--)
            draw_layer(view, view->layers[i], inside);
        const struct box around[] = {
            {box.x0, box.y0, box.x1, inside.y0},
            {box.x0, inside.y0, inside.x0, inside.y1},
            {inside.x1, inside.y0, box.x1, inside.y1},
            {box.x0, inside.y1, box.x1, box.y1},
        };
        for (int i = 0; i < 4; i++)
            if (!box_is_empty(around[i]))
                pieces[count++] = (struct piece){around[i], bottom + 1};
    }
}

static void draw_cursor(struct plane out, struct box cursor, struct box box)
{
    for (int32_t y = box.y0; y < box.y1; y++) {
        for (int32_t x = box.x0; x < box.x1; x++) {
            char dot = arrow[y - cursor.y0][x - cursor.x0];
            if (dot != ' ')
                *plane_at(out, x, y) = dot == '#' ? 0xff000000 : 0xffffffff;
        }
    }
}

/* Returns whether the last layer is opaque and covers the box. */
static bool view_init(struct view *view, const struct scene *scene, struct box box,
                      struct plane out)
{
    view->kernels = scene->kernels;
    view->out = out;
    view->to_panel = false;
    view->count = 0;
    bool covered = false;
    for (size_t i = scene->stack.count; i-- > 0 && !covered;) {
        const struct layer *layer = scene->stack.layers[i];
        if (box_is_empty(box_intersect(layer_shown(layer), box)))
            continue;
        view->layers[view->count++] = layer;
        covered = hides(layer) && box_covers(buffer_on_screen(layer), box);
    }
    return covered;
}

bool scene_fetch_into(struct scene *scene, struct box box, struct plane to)
{
    struct view view;
    if (scene->stack.count < 2 || !box_is_empty(box_intersect(scene->cursor, box)) ||
        !view_init(&view, scene, box, to) || view.count != 2)
        return false;
    view.to_panel = true;
    return draw_pair(&view, 1, box);
}

const uint32_t *scene_fetch(struct scene *scene, struct box box, uint32_t *scratch,
                            ptrdiff_t *stride)
{
    *stride = box.x1 - box.x0;
    struct view view;
    bool covered = view_init(&view, scene, box, plane_over(scratch, *stride, box));
    struct box cursor = box_intersect(scene->cursor, box);
    struct plane own;
    if (covered && view.count == 1 && box_is_empty(cursor) &&
        find_plain_pixels(view.layers[0], box, &own)) {
        *stride = own.stride;
        return plane_at(own, box.x0, box.y0);
    }
    if (!covered)
        plane_fill(view.out, box, 0xff000000);
    box = box_intersect(box, scene_box(scene));
    if (!box_is_empty(box) && view.count > 0)
        compose(&view, box);
    draw_cursor(view.out, scene->cursor, cursor);
    return scratch;
}

struct parallel_job {
    struct renderer *renderer;
    scene_task *task;
    void *context;
};

static void run_item(void *data, int thread, uint32_t item)
{
    _Static_assert(SCENE_SCRATCH * sizeof(uint32_t) <= WORKSPACE_SCRATCH,
                   "a workspace has room for a task");
    const struct parallel_job *job = data;
    job->task(job->context, item, job->renderer->workspaces[thread].scratch);
}

void scene_parallel_for(struct scene *scene, scene_task *task, void *context, uint32_t count)
{
    struct parallel_job job = {scene->renderer, task, context};
    renderer_start_threads(scene->renderer);
    thread_pool_run(&scene->renderer->pool, true, run_item, &job, count);
}
