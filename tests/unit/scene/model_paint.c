/* The model's drawing. A shape clip is a coverage for every pixel, and a shadow is drawn whole on a
 * canvas that is larger than any layer. */
#include "model.h"

#include "raster/color.h"
#include "raster/paint/blur.h"
#include "raster/paint/box_shadow.h"
#include "unit.h"

#include <math.h>
#include <string.h>

enum {
    MARGIN = 32, /* more than a shadow's offset and reach */
    CANVAS_WIDTH = MODEL_WIDTH + 2 * MARGIN,
    CANVAS_HEIGHT = MODEL_HEIGHT + 2 * MARGIN,
    CANVAS_PIXELS = CANVAS_WIDTH * CANVAS_HEIGHT,
};

/* Of the shape clips, for the command that is being drawn. */
static uint8_t coverage[MODEL_PIXELS];

struct gradient_spec state_gradient(const struct state *state)
{
    return (struct gradient_spec){
        .to = {60, 45}, .matrix = MATRIX_IDENTITY, .stops = state->stops, .stop_count = 2};
}

struct shape model_clip_shape(const struct model_clip *clip, struct path *path)
{
    static const uint8_t verbs[] = {PATH_MOVE, PATH_CUBIC, PATH_LINE, PATH_LINE};
    struct box box = clip->box;
    *path = (struct path){verbs, clip->corners, 4, 6};
    if (clip->is_path)
        return (struct shape){SHAPE_PATH, true, .path = path};
    return (struct shape){SHAPE_RECT, true,
                          .rect = {box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0, clip->radius}};
}

static void draw_shape(struct pen pen, const struct shape *shape, const struct style *style)
{
    struct arena arena = {0};
    struct prepared prepared;
    struct fault fault;
    assert_true(shape_prepare(shape, style, pen.clip, &arena, &prepared, &fault));
    assert_true(workspace_reserve(pen.workspace, prepared.scratch, &fault));
    shape_draw(&pen, shape, style, prepared.data);
    arena_finish(&arena);
}

static void draw_masks(struct pen pen, const struct command *command)
{
    struct mask mask = {(const uint8_t *)command->picture, PICTURE_SIDE, PICTURE_SIDE};
    struct box around = {0};
    for (int i = 0; i < 3; i++) {
        struct point at = command->points[i];
        around = box_union(around, box_at(at.x, at.y, PICTURE_SIDE, PICTURE_SIDE));
        if (!pen.paint.replace)
            mask_draw(&pen, &mask, at.x, at.y);
    }
    for (int i = 0; i < MODEL_PIXELS && pen.paint.replace; i++)
        if (model_holds(box_intersect(around, pen.clip), i))
            pen.pixels[i] = pen.paint.color;
}

static void draw(struct pen pen, const struct command *command)
{
    if (command->verb == DO_SHAPE) {
        draw_shape(pen, &command->shape, &command->state.style);
    } else if (command->verb == DO_MASKS) {
        draw_masks(pen, command);
    } else {
        struct image image = {(const uint8_t *)command->picture, PICTURE_SIDE * sizeof(uint32_t),
                              PICTURE_SIDE, PICTURE_SIDE, command->format};
        struct image_placement placement = command->placement;
        placement.matrix = command->state.style.matrix;
        image_draw(&pen, &image, &placement);
    }
}

static void remove_covered_tags(struct model_layer *layer, struct pen pen,
                                const struct command *command)
{
    static uint32_t covered[MODEL_PIXELS];
    pen.pixels = memset(covered, 0, sizeof covered);
    pen.paint = (struct paint){.color = 1, .replace = true};
    draw(pen, command);
    bool survives[MODEL_TAGS] = {0};
    for (int i = 0; i < MODEL_PIXELS; i++)
        survives[layer->tags[i]] |= !covered[i] || coverage[i] < 128;
    for (int i = 0; i < MODEL_PIXELS; i++)
        if (!survives[layer->tags[i]])
            layer->tags[i] = 0;
}

static void copy(uint32_t *plane, struct box bounds, struct box clip, const struct command *command)
{
    static uint32_t before[MODEL_PIXELS];
    memcpy(before, plane, sizeof before);
    struct box source = box_intersect(command->box, bounds);
    for (int32_t y = source.y0; y < source.y1; y++) {
        for (int32_t x = source.x0; x < source.x1; x++) {
            int32_t to_x = x - command->box.x0 + command->points[0].x;
            int32_t to_y = y - command->box.y0 + command->points[0].y;
            if (box_holds(clip, to_x, to_y))
                plane[to_y * MODEL_WIDTH + to_x] = before[y * MODEL_WIDTH + x];
        }
    }
}

static void flood(const struct pen *pen, const struct pen *also, const struct command *command)
{
    struct flood moved = command->flood;
    struct vec seed = matrix_apply(&command->state.style.matrix,
                                   (struct vec){moved.seed.x + 0.5, moved.seed.y + 0.5});
    moved.seed = (struct point){(int32_t)floor(seed.x), (int32_t)floor(seed.y)};
    struct fault fault;
    assert_true(workspace_reserve(pen->workspace, flood_scratch(pen->clip), &fault));
    if (!box_holds(pen->clip, moved.seed.x, moved.seed.y))
        return;
    int start = moved.seed.y * MODEL_WIDTH + moved.seed.x;
    if (coverage[start] == 0)
        return;
    uint32_t wall = moved.bounded ? moved.boundary : pen->pixels[start] + 1;
    for (int i = 0; i < MODEL_PIXELS; i++)
        if (coverage[i] == 0)
            pen->pixels[i] = wall;
    flood_draw(pen, &moved, also);
}

static void blur(double sigma, struct blur_area area)
{
    struct blur plan = blur_plan(sigma);
    static _Alignas(64) uint8_t scratch[64 * 1024];
    assert_true(blur_scratch_size(&plan, area.width, area.height) <= sizeof scratch);
    blur_whole(&plan, &area, scratch, SIMD_NONE);
}

static void blur_box(struct model_layer *layer, struct box clip, const struct command *command)
{
    static uint32_t blurred[MODEL_PIXELS];
    struct box box = box_intersect(command->box, model_bounds(layer));
    if (box_is_empty(box))
        return;
    memcpy(blurred, layer->pixels, sizeof blurred);
    blur(command->sigma, blur_area_of_plane((struct plane){blurred, MODEL_WIDTH}, box));
    for (int i = 0; i < MODEL_PIXELS; i++)
        if (model_holds(clip, i))
            layer->pixels[i] = blurred[i];
}

static void find_coverage(const struct state *state, struct workspace *workspace)
{
    static uint32_t drawn[MODEL_PIXELS];
    struct pen pen = {drawn,          MODEL_WIDTH, {0, 0, MODEL_WIDTH, MODEL_HEIGHT},
                      {.color = ~0U}, SIMD_NONE,   .workspace = workspace};
    memset(coverage, 255, sizeof coverage);
    for (int k = state->clip_count - 1; k >= 0; k--) {
        struct path path;
        struct shape shape = model_clip_shape(&state->clips[k], &path);
        struct style style = state->clips[k].style;
        style.antialias = true;
        style_update(&style);
        memset(drawn, 0, sizeof drawn);
        draw_shape(pen, &shape, &style);
        for (int i = 0; i < MODEL_PIXELS; i++)
            coverage[i] = (uint8_t)((coverage[i] * (drawn[i] >> 24) + 127) / 255);
    }
}

/* Keeps as much of what was just drawn as the shape clips let through. */
static void apply_coverage(struct model_layer *layer, const struct model_layer *before)
{
    for (int i = 0; i < MODEL_PIXELS; i++) {
        layer->pixels[i] = color_scale(layer->pixels[i], coverage[i]) +
                           color_scale(before->pixels[i], 255 - coverage[i]);
        if (coverage[i] < 128)
            layer->tags[i] = before->tags[i];
    }
}

static bool is_translucent_gradient(const struct state *state)
{
    return state->shaded && (state->stops[0].color & state->stops[1].color) >> 24 != 255;
}

/* Whether the command's shadow is one that needs no blur pass. */
static bool find_box(const struct command *command, struct box_shadow_spec *spec, uint32_t *alpha)
{
    const struct state *state = &command->state;
    const struct shape *shape = &command->shape;
    struct box box = command->box;
    *spec = (struct box_shadow_spec){.sigma = state->shadow_sigma};
    *alpha = state->color >> 24;
    bool even = command->verb == DO_SHAPE && shape->fill && !is_translucent_gradient(state);
    if (command->verb == DO_IMAGE && command->format == IMAGE_XRGB) {
        *alpha = command->placement.opacity;
    } else if (even && shape->kind == SHAPE_RECT) {
        int32_t side = min32(shape->rect.width, shape->rect.height);
        int32_t radius = min32(shape->rect.radius, (side - 1) / 2);
        spec->radius = radius ? radius + 0.5 : 0;
    } else if (even && shape->kind == SHAPE_ELLIPSE && shape->ellipse.rx == shape->ellipse.ry) {
        int32_t radius = shape->ellipse.rx;
        box = box_at(box.x0 - radius, box.y0 - radius, 2 * radius + 1, 2 * radius + 1);
        spec->radius = radius + 0.5;
    } else {
        return false;
    }
    box = box_shift(box, state->style.shift.x + state->shadow_offset.x,
                    state->style.shift.y + state->shadow_offset.y);
    spec->box = (struct extent){{box.x0, box.y0}, {box.x1, box.y1}};
    return state->style.shifted_only &&
           (spec->radius == 0 || state->style.antialias || spec->sigma >= 2);
}

/* The command as it is drawn on the canvas. */
static void draw_moved(struct pen pen, const struct command *command)
{
    static struct command moved;
    moved = *command;
    moved.state.style.matrix.x0 += MARGIN;
    moved.state.style.matrix.y0 += MARGIN;
    style_update(&moved.state.style);
    for (int i = 0; i < 3; i++)
        moved.points[i] = (struct point){moved.points[i].x + MARGIN, moved.points[i].y + MARGIN};
    struct gradient_spec spec = state_gradient(&command->state);
    spec.matrix.x0 = spec.matrix.y0 = MARGIN;
    void *gradient = test_malloc(gradient_size(&spec));
    if (command->state.shaded)
        pen.paint.shader = gradient_init(gradient, &spec, SIMD_NONE);
    if (command->grouped)
        pen.clip = box_intersect(pen.clip, box_shift(command->box, MARGIN, MARGIN));
    draw(pen, &moved);
    if (command->grouped)
        draw_shape(pen, &moved.shape, &moved.state.style);
    test_free(gradient);
}

static void cast_shadow(struct pen pen, const struct command *command)
{
    static uint32_t canvas[CANVAS_PIXELS];
    static uint8_t alphas[CANVAS_PIXELS];
    const struct state *state = &command->state;
    struct box_shadow_spec spec;
    uint32_t alpha;
    pen.paint.color = color_premultiply(state->shadow_color);
    if (find_box(command, &spec, &alpha)) {
        void *memory = test_malloc(box_shadow_size(&spec));
        pen.paint.color = color_scale(pen.paint.color, alpha);
        box_shadow_draw(&pen, box_shadow_init(memory, &spec));
        test_free(memory);
        return;
    }
    memset(canvas, 0, sizeof canvas);
    draw_moved((struct pen){canvas,
                            CANVAS_WIDTH,
                            {0, 0, CANVAS_WIDTH, CANVAS_HEIGHT},
                            {.color = color_premultiply(state->color)},
                            SIMD_NONE,
                            .workspace = pen.workspace},
               command);
    for (int i = 0; i < CANVAS_PIXELS; i++)
        alphas[i] = (uint8_t)(canvas[i] >> 24);
    blur(state->shadow_sigma,
         (struct blur_area){alphas, CANVAS_WIDTH, CANVAS_WIDTH, CANVAS_HEIGHT, 1});
    mask_draw(&pen, &(struct mask){alphas, CANVAS_WIDTH, CANVAS_HEIGHT},
              state->shadow_offset.x - MARGIN, state->shadow_offset.y - MARGIN);
}

static void paint(struct model_layer *layer, const struct command *command, struct box clip,
                  struct workspace *workspace)
{
    const struct state *state = &command->state;
    static struct model_layer before;
    before = *layer;
    if (box_is_empty(clip))
        return;
    struct pen pen = {layer->pixels, MODEL_WIDTH,
                      clip,          {.color = color_premultiply(state->color)},
                      SIMD_NONE,     .workspace = workspace};
    struct pen tag_pen = pen;
    tag_pen.pixels = layer->tags;
    tag_pen.paint = (struct paint){.color = state->tag, .replace = true};
    struct gradient_spec spec = state_gradient(state);
    void *gradient = test_malloc(gradient_size(&spec));
    if (state->shaded)
        pen.paint.shader = gradient_init(gradient, &spec, SIMD_NONE);
    bool opaque = pen.paint.shader ? pen.paint.shader->opaque : state->color >> 24 == 255;

    if (command->verb == DO_CLEAR) {
        for (int i = 0; i < MODEL_PIXELS; i++) {
            if (model_holds(clip, i)) {
                layer->pixels[i] = pen.paint.color | (state->layer == 0 ? 0xff000000 : 0);
                layer->tags[i] = 0;
            }
        }
    } else if (command->verb == DO_COPY) {
        copy(layer->pixels, model_bounds(layer), clip, command);
        copy(layer->tags, model_bounds(layer), clip, command);
    } else if (command->verb == DO_FLOOD) {
        flood(&pen, state->tag ? &tag_pen : NULL, command);
    } else if (command->verb == DO_BLUR) {
        blur_box(layer, clip, command);
    } else {
        draw(pen, command);
        if (state->tag)
            draw(tag_pen, command);
        else if (command->verb == DO_IMAGE
                     ? command->format == IMAGE_XRGB && command->placement.opacity == 255
                     : command->verb == DO_SHAPE && command->shape.kind == SHAPE_RECT &&
                           command->shape.fill && opaque)
            remove_covered_tags(layer, pen, command);
    }
    test_free(gradient);
    apply_coverage(layer, &before);
}

void model_paint(struct model_layer *layer, const struct command *command,
                 struct workspace *workspace)
{
    static struct model_layer before;
    static struct command second;
    const struct state *state = &command->state;
    struct box clip = box_intersect(state->clip, model_bounds(layer));
    bool casts = command->verb == DO_SHAPE || command->verb >= DO_IMAGE;
    bool moves = state->shadow_offset.x || state->shadow_offset.y || state->shadow_sigma > 0;
    find_coverage(state, workspace);
    if (casts && moves && state->shadow_color >> 24 && !box_is_empty(clip)) {
        before = *layer;
        cast_shadow((struct pen){layer->pixels, MODEL_WIDTH, clip, .workspace = workspace},
                    command);
        apply_coverage(layer, &before);
    }
    if (command->grouped)
        clip = box_intersect(clip, command->box);
    paint(layer, command, clip, workspace);
    if (command->grouped) {
        second = *command;
        second.verb = DO_SHAPE;
        paint(layer, &second, clip, workspace);
    }
}
