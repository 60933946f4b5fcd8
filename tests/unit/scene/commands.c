#include "commands.h"

#include "unit.h"

#include <stdio.h>

static bool one_in(uint64_t *seed, uint32_t count)
{
    return random_next(seed) % count == 0;
}

static struct point any_point(uint64_t *seed)
{
    int32_t x = random_between(seed, -10, MODEL_WIDTH);
    return (struct point){x, random_between(seed, -10, MODEL_HEIGHT)};
}

static struct box any_box(uint64_t *seed)
{
    if (one_in(seed, 6))
        return box_at(0, 0, MODEL_WIDTH, MODEL_HEIGHT);
    struct point at = any_point(seed);
    bool small = one_in(seed, 2);
    int32_t width = random_between(seed, 1, small ? 12 : MODEL_WIDTH);
    return box_at(at.x, at.y, width, random_between(seed, 1, small ? 12 : MODEL_HEIGHT));
}

static uint32_t any_color(uint64_t *seed)
{
    uint32_t color = random_next(seed);
    return one_in(seed, 2) ? color | 0xff000000 : one_in(seed, 8) ? color & 0xffffff : color;
}

void state_init(struct state *state)
{
    *state = (struct state){.color = 0xffffffff, .clip = box_at(0, 0, 1000, 1000)};
    style_init(&state->style);
}

static void stir_style(struct style *style, uint64_t *seed)
{
    static const double dashes[] = {5, 3};
    style_init(style);
    style->antialias = one_in(seed, 3);
    style->width = one_in(seed, 3) ? 3.5 : 1;
    style->fill_rule = one_in(seed, 2) ? FILL_EVEN_ODD : FILL_NON_ZERO;
    if (one_in(seed, 6)) {
        style->dashes = dashes;
        style->dash_count = 2;
    }
    if (one_in(seed, 4))
        style->matrix = one_in(seed, 2) ? (struct matrix){1, 0, 0, 1, 7, -3}
                                        : (struct matrix){0.9, 0.3, -0.3, 1.1, 4.5, 2};
    style_update(style);
}

static void stir_clips(struct state *state, uint64_t *seed)
{
    if (state->clip_count == MODEL_CLIPS || one_in(seed, 2)) {
        state->clip_count = one_in(seed, 2) ? 0 : random_between(seed, 0, state->clip_count);
        return;
    }
    struct model_clip *clip = &state->clips[state->clip_count++];
    *clip = (struct model_clip){.serial = random_next(seed), .style = state->style};
    clip->is_path = one_in(seed, 3);
    clip->box = one_in(seed, 2) ? any_box(seed) : box_at(3, 2, MODEL_WIDTH - 25, MODEL_HEIGHT - 21);
    clip->radius = one_in(seed, 4) ? 0 : random_between(seed, 1, 40);
    for (int i = 0; i < 6; i++) {
        struct point point = any_point(seed);
        clip->corners[i] = (struct vec){point.x + 0.5, point.y - 0.25};
    }
}

static double any_sigma(uint64_t *seed)
{
    return one_in(seed, 4) ? 0 : one_in(seed, 2) ? 1 : 3;
}

static void stir_shadow(struct state *state, uint64_t *seed)
{
    state->shadow_color = one_in(seed, 2) ? 0 : any_color(seed);
    state->shadow_sigma = any_sigma(seed);
    int32_t most = one_in(seed, 4) ? 0 : 15;
    state->shadow_offset.x = random_between(seed, -most, most);
    state->shadow_offset.y = random_between(seed, -most, most);
}

void state_stir(struct state *state, uint64_t *seed)
{
    if (one_in(seed, 2)) {
        state->color = any_color(seed);
        state->shaded = one_in(seed, 8);
        state->stops[0] = (struct gradient_stop){0, state->color};
        state->stops[1] = (struct gradient_stop){1, any_color(seed)};
    }
    if (one_in(seed, 3))
        state->tag = one_in(seed, 2) ? 0 : random_between(seed, 1, MODEL_TAGS - 1);
    if (one_in(seed, 4))
        state->clip = one_in(seed, 3) ? any_box(seed) : box_at(0, 0, 1000, 1000);
    if (one_in(seed, 5))
        stir_style(&state->style, seed);
    if (one_in(seed, 4))
        stir_clips(state, seed);
    if (one_in(seed, 6))
        stir_shadow(state, seed);
}

static void make_shape(struct command *command, uint64_t *seed)
{
    static const uint8_t verbs[] = {PATH_MOVE, PATH_CUBIC, PATH_CLOSE};
    const struct point *points = command->points;
    struct box box = command->box;
    int32_t width = box.x1 - box.x0, height = box.y1 - box.y0;
    struct shape *shape = &command->shape;
    shape->kind = one_in(seed, 3) ? SHAPE_RECT : (uint8_t)random_between(seed, 0, SHAPE_PATH);
    shape->fill = shape->kind >= SHAPE_POLYGON && !one_in(seed, 4);
    for (int i = 0; i < 3; i++) {
        command->shaded.points[i] = points[i];
        command->shaded.colors[i] = any_color(seed);
    }
    for (int i = 0; i < 4; i++)
        command->corners[i] = (struct vec){points[i].x + 0.25, points[i].y};
    command->path = (struct path){verbs, command->corners, 3, 4};
    command->arc = (struct arc){box.x0, box.y0, width / 2, points[0].x * 3, points[0].y * 5};
    switch (shape->kind) {
    case SHAPE_LINE:
        shape->line.from = points[0];
        shape->line.to = points[1];
        break;
    case SHAPE_SHADED_LINE:
    case SHAPE_SHADED_TRIANGLE:
        shape->shaded = &command->shaded;
        break;
    case SHAPE_RECT:
        *shape = (struct shape){SHAPE_RECT, shape->fill,
                                .rect = {box.x0, box.y0, width, height, one_in(seed, 3) ? 6 : 0}};
        break;
    case SHAPE_ELLIPSE:
        *shape = (struct shape){SHAPE_ELLIPSE, shape->fill,
                                .ellipse = {box.x0, box.y0, width / 2, height / 2}};
        break;
    case SHAPE_ARC:
        shape->arc = &command->arc;
        break;
    case SHAPE_PATH:
        shape->path = &command->path;
        break;
    default:
        shape->list.points = points;
        shape->list.count = 5;
    }
}

void command_draw(struct command *command, const struct state *state, uint64_t *seed)
{
    *command = (struct command){.state = *state, .box = any_box(seed)};
    command->verb = one_in(seed, 3) ? random_between(seed, DO_CLEAR, DO_MASKS) : DO_SHAPE;
    for (int i = 0; i < 5; i++)
        command->points[i] = any_point(seed);
    if (command->verb == DO_SHAPE)
        make_shape(command, seed);
    if (command->verb == DO_IMAGE || command->verb == DO_MASKS)
        for (int i = 0; i < PICTURE_SIDE * PICTURE_SIDE; i++)
            command->picture[i] = any_color(seed);
    command->sigma = any_sigma(seed);
    command->grouped = command->verb == DO_MASKS && one_in(seed, 2);
    if (command->grouped)
        command->shape =
            (struct shape){SHAPE_LINE, .line = {command->points[3], command->points[4]}};
    uint32_t bits = random_next(seed);
    command->flood = (struct flood){command->points[0], bits & 1, bits & 2, 0xff000000};
    command->format = bits & 4 ? IMAGE_RGBA : IMAGE_XRGB;
    command->placement = (struct image_placement){
        .source = {1, 2, PICTURE_SIDE, PICTURE_SIDE},
        .target = command->box,
        .opacity = bits & 8 ? 255 : 140,
        .smooth = bits & 16,
    };
}

void command_change(struct command *command, int layer, uint64_t *seed)
{
    *command = (struct command){.verb = DO_CHANGE, .changed = layer};
    struct layer_change *change = &command->change;
    change->name = model_names[layer];
    change->kind = random_between(seed, LAYER_CREATE, LAYER_REMOVE);
    change->box = any_box(seed);
    if (change->kind == LAYER_Z)
        change->value = random_between(seed, -1, 2);
    else if (change->kind == LAYER_OPACITY)
        change->value = one_in(seed, 2) ? 255 : 85 * random_between(seed, 0, 2);
    else
        change->value = !one_in(seed, 3);
}

static bool same_style(const struct style *a, const struct style *b)
{
    return a->antialias == b->antialias && a->width == b->width && a->fill_rule == b->fill_rule &&
           a->dash_count == b->dash_count && a->matrix.x0 == b->matrix.x0;
}

static bool send_clips(const struct state *state, struct painter *painter, struct state *sent,
                       struct fault *fault)
{
    int kept = 0;
    while (kept < min32(state->clip_count, sent->clip_count) &&
           state->clips[kept].serial == sent->clips[kept].serial)
        kept++;
    if (kept < sent->clip_count)
        assert_true(painter_keep_clips(painter, kept, fault));
    for (sent->clip_count = kept; sent->clip_count < state->clip_count; sent->clip_count++) {
        const struct model_clip *clip = &state->clips[sent->clip_count];
        struct path path;
        struct shape shape = model_clip_shape(clip, &path);
        sent->style = clip->style;
        sent->clips[sent->clip_count] = *clip;
        if (!painter_set_style(painter, &clip->style, fault) ||
            !painter_add_clip(painter, &shape, fault))
            return false;
    }
    return true;
}

static bool send_state(const struct state *state, struct painter *painter, struct state *sent,
                       struct fault *fault)
{
    char tag[16] = "";
    if (state->tag)
        (void)snprintf(tag, sizeof tag, "%u", state->tag);
    painter_set_tag(painter, tag);
    painter_set_layer(painter, model_names[state->layer]);
    painter_set_clip(painter, &state->clip);
    painter_set_shadow(painter, state->shadow_offset, state->shadow_sigma, state->shadow_color);
    if (!send_clips(state, painter, sent, fault))
        return false;
    if (!same_style(&state->style, &sent->style) &&
        !painter_set_style(painter, &state->style, fault))
        return false;
    if (state->color != sent->color || state->shaded != sent->shaded) {
        struct gradient_spec spec = state_gradient(state);
        painter_set_color(painter, state->color);
        assert_true(!state->shaded || painter_set_gradient(painter, &spec, fault));
    }
    *sent = *state;
    return true;
}

/* The same ids get new content each time, in the middle of the frame. */
static bool record_picture(const struct command *command, struct painter *painter,
                           struct fault *fault)
{
    const uint8_t *bytes = (const uint8_t *)command->picture;
    if (command->verb == DO_IMAGE)
        return resources_create_image(painter_resources(painter), 7, PICTURE_SIDE, PICTURE_SIDE,
                                      command->format, fault) &&
               resources_write_image(painter_resources(painter), 7, 0, bytes,
                                     sizeof command->picture, fault) &&
               painter_image(painter, 7, &command->placement, fault);
    struct mask_use uses[3];
    for (int i = 0; i < 3; i++)
        uses[i] = (struct mask_use){7, command->points[i].x, command->points[i].y};
    return resources_create_mask(painter_resources(painter), 7,
                                 &(struct mask){bytes, PICTURE_SIDE, PICTURE_SIDE}, fault) &&
           painter_masks(painter, uses, 3, fault);
}

static bool record_group(const struct command *command, struct painter *painter,
                         struct fault *fault)
{
    painter_set_group(painter, &command->box);
    if (!record_picture(command, painter, fault) || !painter_shape(painter, &command->shape, fault))
        return false;
    painter_set_group(painter, NULL);
    return true;
}

bool command_record(const struct command *command, struct painter *painter, struct state *sent,
                    struct fault *fault)
{
    if (command->verb == DO_CHANGE)
        return painter_change_layer(painter, &command->change, fault);
    if (!send_state(&command->state, painter, sent, fault))
        return false;
    switch (command->verb) {
    case DO_SHAPE:
        return painter_shape(painter, &command->shape, fault);
    case DO_CLEAR:
        return painter_clear(painter, command->state.color, fault);
    case DO_COPY:
        return painter_copy(painter, command->box, command->points[0], fault);
    case DO_FLOOD:
        return painter_flood(painter, &command->flood, fault);
    case DO_BLUR:
        return painter_blur(painter, command->box, command->sigma, fault);
    default:
        return command->grouped ? record_group(command, painter, fault)
                                : record_picture(command, painter, fault);
    }
}
