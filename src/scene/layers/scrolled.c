#include "scene/layers/scrolled.h"

enum {
    STEPS = 256
};

/* GCC 14 for AArch64 crashes on a parameter of the second type. */
typedef uint16_t four_pixels __attribute__((vector_size(16)));
typedef four_pixels four_in_memory __attribute__((aligned(4), may_alias));

static int32_t in_steps(double scroll, int32_t size)
{
    int32_t steps = (int32_t)(scroll * STEPS + 0.5);
    return steps == size * STEPS ? 0 : steps;
}

struct scrolled scrolled_of(const struct layer *layer)
{
    const struct layer_settings *settings = &layer->settings;
    struct point size = {layer->buffer->width, layer->buffer->height};
    int32_t x = in_steps(settings->scroll.x, size.x), y = in_steps(settings->scroll.y, size.y);
    return (struct scrolled){
        .pixels = layer->buffer->pixels,
        .size = size,
        .origin = {settings->box.x0 - x / STEPS, settings->box.y0 - y / STEPS},
        .fraction = {x % STEPS, y % STEPS},
    };
}

struct box scrolled_plain_box(const struct scrolled *scrolled, struct box window)
{
    if (scrolled->fraction.x || scrolled->fraction.y)
        return (struct box){0};
    return box_intersect(
        window, box_at(scrolled->origin.x, scrolled->origin.y, scrolled->size.x, scrolled->size.y));
}

/* Each 16-bit lane holds two channels. The low and the high ones are mixed apart, as a product
 * fills a lane. */
static four_pixels mix_four(four_pixels a, four_pixels b, uint16_t weight)
{
    uint16_t rest = STEPS - weight;
    four_pixels low = (a & 255) * rest + (b & 255) * weight + STEPS / 2;
    four_pixels high = (a >> 8) * rest + (b >> 8) * weight + STEPS / 2;
    return low >> 8 | (high & 0xff00);
}

/* `to` may be `a`. */
static void mix(uint32_t *to, int32_t count, const uint32_t *a, const uint32_t *b, int32_t weight)
{
    int32_t i = 0;
    for (; i + 4 <= count; i += 4)
        *(four_in_memory *)(to + i) =
            mix_four(*(const four_in_memory *)(a + i), *(const four_in_memory *)(b + i), weight);
    for (; i < count; i++) {
        four_pixels mixed =
            mix_four((four_pixels){a[i], a[i] >> 16}, (four_pixels){b[i], b[i] >> 16}, weight);
        to[i] = mixed[0] | (uint32_t)mixed[1] << 16;
    }
}

static const uint32_t *read_row(const struct scrolled *scrolled, int32_t x, int32_t y,
                                int32_t count, uint32_t *scratch)
{
    const uint32_t *row = plane_at(scrolled->pixels, 0, y);
    if (!scrolled->fraction.x)
        return row + x;
    mix(scratch, count, row + x, row + (x + 1) % scrolled->size.x, scrolled->fraction.x);
    return scratch;
}

const uint32_t *scrolled_read(const struct scrolled *scrolled, int32_t x, int32_t y, int32_t *count,
                              uint32_t scratch[2][SCROLLED_RUN_MAX])
{
    struct point size = scrolled->size, fraction = scrolled->fraction;
    x = (x - scrolled->origin.x) % size.x;
    y = (y - scrolled->origin.y) % size.y;
    /* The last column is mixed with the first, and so is a run of its own. */
    *count = min32(*count, max32(size.x - x - (fraction.x != 0), 1));
    if (fraction.x || fraction.y)
        *count = min32(*count, SCROLLED_RUN_MAX);
    const uint32_t *upper = read_row(scrolled, x, y, *count, scratch[0]);
    if (!fraction.y)
        return upper;
    const uint32_t *lower = read_row(scrolled, x, (y + 1) % size.y, *count, scratch[1]);
    mix(scratch[0], *count, upper, lower, fraction.y);
    return scratch[0];
}
