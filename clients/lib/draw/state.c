/* The calls that set one part of the state. Each checks its arguments here, because they are sent
 * with a later command, and an error from the daemon would name that command's mark. */
#include <math.h>
#include <sys/param.h>

#include "draw/frame.h"
#include "draw/shadow.h"

static bool state_check_real(rd_screen *screen, const char *command, const char *what, double value)
{
    return frame_check_range(screen, command, what, value, -WIRE_COORD_MAX, WIRE_COORD_MAX);
}

static bool state_check_length(rd_screen *screen, const char *command, const char *what,
                               double value)
{
    return frame_check_range(screen, command, what, value, 0, WIRE_COORD_MAX);
}

bool state_check_choice(rd_screen *screen, const char *command, unsigned value, unsigned last)
{
    return screen &&
           (value <= last || frame_fail(screen, RD_ERROR_INVALID,
                                        "%s: %d is not one of the choices", command, (int)value));
}

bool state_check_box(rd_screen *screen, const char *command, int x, int y, int width, int height)
{
    return state_check_real(screen, command, "x", x) && state_check_real(screen, command, "y", y) &&
           state_check_length(screen, command, "width", width) &&
           state_check_length(screen, command, "height", height);
}

static struct state *state_change(rd_screen *screen, enum state_part part)
{
    screen->pending |= part;
    return &screen->state;
}

void rd_mark(rd_screen *screen, uint32_t mark)
{
    if (!screen || screen->mark == mark)
        return;
    screen->mark = mark;
    screen->pending |= STATE_MARK;
}

void rd_color(rd_screen *screen, rd_rgba color)
{
    if (!screen)
        return;
    struct wire_color message = {state_pack_color(color)};
    screen->state.paint.kind = PAINT_COLOR;
    screen->state.paint.color = message.color;
    /* Programs often set a colour for each shape, so queue it at once where that is possible. This
     * keeps the next command on the fast path. */
    if (screen->pending || screen->link.out.end >= FRAME_BATCH ||
        wire_put_color(&screen->link.out, &message) != WIRE_PUT_OK)
        screen->pending |= STATE_PAINT;
}

static bool state_check_stops(rd_screen *screen, const rd_stop *stops, size_t count)
{
    if (!frame_check_array(screen, "gradient", "stops", stops, count, WIRE_STOPS_MAX))
        return false;
    if (count == 0)
        return frame_fail(screen, RD_ERROR_INVALID, "gradient: it needs at least one stop");
    for (size_t i = 0; i < count; i++)
        if (!(stops[i].offset >= (i ? stops[i - 1].offset : 0) && stops[i].offset <= 1))
            return frame_fail(
                screen, RD_ERROR_INVALID,
                "gradient: stop %zu is at %g, but offsets run from 0 to 1 and never fall", i + 1,
                stops[i].offset);
    return true;
}

static void state_set_gradient(rd_screen *screen, enum paint_kind kind, struct wire_vector from,
                               struct wire_vector to, const rd_stop *stops, size_t count)
{
    if (!state_check_real(screen, "gradient", "x", from.x) ||
        !state_check_real(screen, "gradient", "y", from.y) ||
        !state_check_real(screen, "gradient", "x", to.x) ||
        !state_check_real(screen, "gradient", "y", to.y) ||
        !state_check_stops(screen, stops, count))
        return;
    struct paint *paint = &state_change(screen, STATE_PAINT)->paint;
    paint->kind = kind;
    paint->from = from;
    paint->to = to;
    paint->transform = screen->state.transform;
    paint->stop_count = (uint32_t)count;
    for (size_t i = 0; i < count; i++)
        paint->stops[i] =
            (struct wire_stop){(float)stops[i].offset, state_pack_color(stops[i].color)};
}

void rd_gradient_linear(rd_screen *screen, double x0, double y0, double x1, double y1,
                        const rd_stop *stops, size_t count)
{
    state_set_gradient(screen, PAINT_LINEAR, (struct wire_vector){x0, y0},
                       (struct wire_vector){x1, y1}, stops, count);
}

void rd_gradient(rd_screen *screen, double x0, double y0, double x1, double y1,
                 const rd_rgba *colors, size_t count)
{
    if (!frame_check_array(screen, "gradient", "colours", colors, count, WIRE_STOPS_MAX))
        return;
    rd_stop stops[WIRE_STOPS_MAX] = {0};
    for (size_t i = 0; i < count; i++)
        stops[i] = (rd_stop){i ? (double)i / (double)(count - 1) : 0, colors[i]};
    rd_gradient_linear(screen, x0, y0, x1, y1, stops, count);
}

void rd_gradient_radial(rd_screen *screen, double cx, double cy, double radius,
                        const rd_stop *stops, size_t count)
{
    if (state_check_length(screen, "gradient", "radius", radius))
        state_set_gradient(screen, PAINT_RADIAL, (struct wire_vector){cx, cy},
                           (struct wire_vector){radius, 0}, stops, count);
}

void rd_gradient_conic(rd_screen *screen, double cx, double cy, double degrees,
                       const rd_stop *stops, size_t count)
{
    if (state_check_real(screen, "gradient", "the angle", degrees))
        state_set_gradient(screen, PAINT_CONIC, (struct wire_vector){cx, cy},
                           (struct wire_vector){degrees, 0}, stops, count);
}

void rd_clip(rd_screen *screen, int x, int y, int width, int height)
{
    if (!state_check_box(screen, "clip", x, y, width, height))
        return;
    state_change(screen, STATE_CLIP)->clip = (struct wire_clip){x, y, width, height};
    screen->state.clipped = true;
}

struct saved_clip state_narrow_clip(rd_screen *screen, struct wire_clip box)
{
    if (shadow_group_begin_within(screen, box))
        return (struct saved_clip){.grouped = true};
    struct state *state = state_change(screen, STATE_CLIP);
    struct saved_clip saved = {state->clip, state->clipped, false};
    if (saved.clipped) {
        int32_t right = MIN(box.x + box.width, saved.clip.x + saved.clip.width);
        int32_t bottom = MIN(box.y + box.height, saved.clip.y + saved.clip.height);
        box.x = MAX(box.x, saved.clip.x);
        box.y = MAX(box.y, saved.clip.y);
        box.width = MAX(right - box.x, 0);
        box.height = MAX(bottom - box.y, 0);
    }
    state->clip = box;
    state->clipped = true;
    return saved;
}

void state_restore_clip(rd_screen *screen, struct saved_clip saved)
{
    if (saved.grouped) {
        shadow_group_end(screen);
        return;
    }
    state_change(screen, STATE_CLIP)->clip = saved.clip;
    screen->state.clipped = saved.clipped;
}

void rd_fill_rule(rd_screen *screen, enum rd_fill_rule rule)
{
    if (state_check_choice(screen, "fill-rule", rule, RD_NON_ZERO))
        state_change(screen, STATE_FILL_RULE)->fill_rule = rule;
}

void rd_antialias(rd_screen *screen, bool on)
{
    if (screen)
        state_change(screen, STATE_ANTIALIAS)->antialias = on;
}

void rd_width(rd_screen *screen, double width)
{
    if (frame_check_range(screen, "width", "the width", width, 0, 65535))
        state_change(screen, STATE_STROKE)->stroke.width = width;
}

void rd_cap(rd_screen *screen, enum rd_cap cap)
{
    if (state_check_choice(screen, "cap", cap, RD_CAP_SQUARE))
        state_change(screen, STATE_STROKE)->stroke.cap = cap;
}

void rd_join(rd_screen *screen, enum rd_join join)
{
    if (state_check_choice(screen, "join", join, RD_JOIN_BEVEL))
        state_change(screen, STATE_STROKE)->stroke.join = join;
}

void rd_miter_limit(rd_screen *screen, double limit)
{
    if (frame_check_range(screen, "miter-limit", "the ratio", limit, 1, 1000))
        state_change(screen, STATE_STROKE)->stroke.miter_limit = limit;
}

void rd_dash(rd_screen *screen, const double *lengths, size_t count, double offset)
{
    if (!frame_check_array(screen, "dash", "lengths", lengths, count, WIRE_DASHES_MAX) ||
        !state_check_real(screen, "dash", "offset", offset))
        return;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        if (!state_check_length(screen, "dash", "length", lengths[i]))
            return;
        total += lengths[i];
    }
    if (count > 0 && total == 0) {
        frame_fail(screen, RD_ERROR_INVALID, "dash: the lengths are all 0");
        return;
    }
    struct dashes *dashes = &state_change(screen, STATE_DASH)->dashes;
    dashes->offset = offset;
    dashes->count = (uint32_t)count;
    for (size_t i = 0; i < count; i++)
        dashes->lengths[i] = lengths[i];
}

static void state_compose(rd_screen *screen, const char *command, struct wire_transform first)
{
    if (!screen)
        return;
    struct wire_transform then = screen->state.transform;
    double m[] = {
        then.xx * first.xx + then.xy * first.yx,
        then.yx * first.xx + then.yy * first.yx,
        then.xx * first.xy + then.xy * first.yy,
        then.yx * first.xy + then.yy * first.yy,
        then.xx * first.x0 + then.xy * first.y0 + then.x0,
        then.yx * first.x0 + then.yy * first.y0 + then.y0,
    };
    for (size_t i = 0; i < 6; i++)
        if (!(fabs(m[i]) <= WIRE_COORD_MAX) &&
            !state_check_real(screen, command, i < 4 ? "the factor" : "the offset", m[i]))
            return;
    state_change(screen, STATE_TRANSFORM)->transform =
        (struct wire_transform){m[0], m[1], m[2], m[3], m[4], m[5]};
}

void rd_translate(rd_screen *screen, double dx, double dy)
{
    state_compose(screen, "translate", (struct wire_transform){1, 0, 0, 1, dx, dy});
}

void rd_scale(rd_screen *screen, double sx, double sy)
{
    state_compose(screen, "scale", (struct wire_transform){sx, 0, 0, sy, 0, 0});
}

void rd_rotate(rd_screen *screen, double degrees)
{
    double within_turn = fmod(degrees, 360);
    double sine = sin(within_turn * (M_PI / 180)), cosine = cos(within_turn * (M_PI / 180));
    /* Quarter turns are exact, so that they keep shapes on the pixel grid. */
    if (fmod(within_turn, 90) == 0) {
        sine = round(sine);
        cosine = round(cosine);
    }
    state_compose(screen, "rotate", (struct wire_transform){cosine, sine, -sine, cosine, 0, 0});
}

void rd_transform(rd_screen *screen, double xx, double yx, double xy, double yy, double x0,
                  double y0)
{
    state_compose(screen, "transform", (struct wire_transform){xx, yx, xy, yy, x0, y0});
}

void rd_tag(rd_screen *screen, const char *name)
{
    name = name ? name : "";
    if (screen && (!name[0] || frame_check_name(screen, "tag", name)))
        memcpy(state_change(screen, STATE_TAG)->tag, name, strlen(name) + 1);
}

void rd_align(rd_screen *screen, enum rd_align across, enum rd_valign down)
{
    if (!state_check_choice(screen, "align", across, RD_ALIGN_END) ||
        !state_check_choice(screen, "align", down, RD_VALIGN_BOTTOM))
        return;
    screen->state.align = across;
    screen->state.valign = down;
}

void rd_image_filter(rd_screen *screen, enum rd_filter filter)
{
    if (state_check_choice(screen, "image-filter", filter, RD_FILTER_NEAREST))
        screen->state.image_smooth = filter == RD_FILTER_SMOOTH;
}

void rd_image_opacity(rd_screen *screen, double opacity)
{
    if (frame_check_range(screen, "image-opacity", "opacity", opacity, 0, 1))
        screen->state.image_opacity = (uint8_t)lround(opacity * 255);
}
