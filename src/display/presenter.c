#include "display/presenter.h"

#include <errno.h>

#include "base/clock.h"

enum {
    USUAL_MILLIHERTZ = 60000,
    SIDEWAYS_WIDTH = 2 * CONVERT_GRID,
    LARGE_AREA = 1 << 18, /* pixels: more than a second-level cache holds, and worth a thread */
    QUICK_RETRIES = 30,
    SLOW_RETRIES = 40,
};

#define EVENT_PATIENCE (500 * MILLISECOND)
#define QUICK_RETRY_DELAY (16 * MILLISECOND)
#define SLOW_RETRY_DELAY (250 * MILLISECOND)

static bool is_lit(const struct presenter *presenter)
{
    return presenter->output && !presenter->paused;
}

static void schedule(struct presenter *presenter)
{
    bool wanted =
        presenter->issued != presenter->answered || (presenter->owed && is_lit(presenter));
    if (wanted && !presenter->timer.armed)
        loop_arm(presenter->loop, &presenter->timer, presenter->earliest);
}

static void repaint_all(struct presenter *presenter)
{
    presenter->fresh.count = 0;
    presenter->stale[0] = presenter->stale[1] = (struct region){1, {presenter->screen}};
    presenter->owed = true;
}

static void answer(struct presenter *presenter, uint64_t time)
{
    if (presenter->answered != presenter->submitted) {
        presenter->answered = presenter->submitted;
        presenter->listener->shown(presenter->listener->data, presenter->answered, time);
    }
    schedule(presenter);
}

/* A part of the panel, cut into blocks that are fetched and converted one at a time. */
struct blocks {
    const struct presenter *presenter;
    struct box place;
    int32_t left, width, height, rows;
};

static void paint_block(void *context, uint32_t item, uint32_t *spare)
{
    const struct blocks *blocks = context;
    const struct presenter *presenter = blocks->presenter;
    struct box block = box_at(blocks->left + (int32_t)item / blocks->rows * blocks->width,
                              blocks->place.y0 + (int32_t)item % blocks->rows * blocks->height,
                              blocks->width, blocks->height);
    struct box box = convert_source(&presenter->conversion, box_intersect(block, blocks->place));
    ptrdiff_t stride;
    const uint32_t *from =
        presenter->listener->fetch(presenter->listener->data, box, spare, &stride);
    convert_box(&presenter->conversion, presenter->output->buffers[presenter->back], box, from,
                stride);
}

/* In bands of the panel's rows, or, sideways, in blocks that keep to a grid of its columns. */
static void paint_place(struct presenter *presenter, struct box place)
{
    const struct display_listener *listener = presenter->listener;
    struct blocks blocks = {presenter, place, .left = place.x0, .width = place.x1 - place.x0};
    if (convert_is_sideways(presenter->conversion.rotate) && blocks.width > SIDEWAYS_WIDTH) {
        blocks.left -= blocks.left % CONVERT_GRID;
        blocks.width = SIDEWAYS_WIDTH;
    }
    blocks.height = DISPLAY_SPARE / blocks.width;
    blocks.rows = (place.y1 - place.y0 + blocks.height - 1) / blocks.height;
    uint32_t count = blocks.rows * ((place.x1 - blocks.left + blocks.width - 1) / blocks.width);

    bool large = box_area(place) >= LARGE_AREA;
    presenter->conversion.streamed = large;
    if (large && listener->share && !presenter->output->may_fault) {
        listener->share(listener->data, paint_block, &blocks, count);
        return;
    }
    for (uint32_t item = 0; item < count; item++)
        paint_block(&blocks, item, presenter->spare);
}

/* Brings the back buffer up to date and offers it. Its account is cleared only on success. */
static enum flip_result paint_and_flip(struct presenter *presenter)
{
    struct output *output = presenter->output;
    for (int i = 0; i < output->buffer_count; i++)
        region_add_region(&presenter->stale[i], &presenter->fresh);
    presenter->fresh.count = 0;
    if (output->ops->prepare)
        output->ops->prepare(output);

    struct region *stale = &presenter->stale[presenter->back], placed;
    uint64_t start = clock_now();
    placed.count = stale->count;
    for (int i = 0; i < stale->count; i++) {
        placed.boxes[i] = convert_place(&presenter->conversion, stale->boxes[i]);
        paint_place(presenter, placed.boxes[i]);
    }
    presenter->stats.pixels_copied += region_area(stale);
    presenter->stats.present_time += clock_now() - start;

    enum flip_result result = output->ops->flip(output, presenter->back, &placed);
    presenter->owed = result != FLIP_DONE && result != FLIP_PENDING;
    if (!presenter->owed) {
        stale->count = 0;
        presenter->back = (presenter->back + 1) % output->buffer_count;
        presenter->failures = 0;
        presenter->stats.flips++;
    }
    return result;
}

/* A steady stream of frames keeps to a grid, so that late timers do not add up. */
static void pace(struct presenter *presenter, uint64_t now)
{
    if (presenter->config->unpaced)
        return;
    bool steady = now - presenter->earliest < presenter->period / 4;
    presenter->earliest = (steady ? presenter->earliest : now) + presenter->period;
}

/* No event is promised after a refusal, so a timer it is. Electronic paper stays busy for seconds:
 * that is waited out, but clients do not wait with us. Returns false when it is no use. */
static bool retry(struct presenter *presenter, int cause, uint64_t now)
{
    bool quick = ++presenter->failures < QUICK_RETRIES;
    if (!quick && (cause != EBUSY || presenter->failures >= QUICK_RETRIES + SLOW_RETRIES))
        return false;
    loop_arm(presenter->loop, &presenter->timer,
             now + (quick ? QUICK_RETRY_DELAY : SLOW_RETRY_DELAY));
    if (!quick) {
        presenter->submitted = presenter->issued;
        answer(presenter, now);
    }
    return true;
}

static void start_frame(struct presenter *presenter)
{
    uint64_t now = clock_now(), ticket = presenter->issued;
    enum flip_result result = FLIP_DONE;
    if (is_lit(presenter) && (presenter->owed || presenter->fresh.count))
        result = paint_and_flip(presenter);
    if (result == FLIP_FAILED && retry(presenter, errno, now))
        return;
    if (result == FLIP_FAILED || result == FLIP_GONE)
        presenter->failed(presenter->data, errno);

    pace(presenter, now);
    loop_disarm(presenter->loop, &presenter->timer); /* a callback may have set it, unpaced */
    presenter->submitted = ticket;
    presenter->flipping = result == FLIP_PENDING;
    if (presenter->flipping)
        loop_arm(presenter->loop, &presenter->timer, clock_now() + EVENT_PATIENCE);
    else
        answer(presenter, clock_now());
}

/* The flip may or may not have happened, so the frame goes out again. Only once: a driver that
 * never sends events must not keep a still screen busy. */
static void give_up_on_event(struct presenter *presenter)
{
    presenter->flipping = false;
    if (!presenter->lost_last_event)
        repaint_all(presenter);
    presenter->lost_last_event = true;
    answer(presenter, clock_now());
}

static void on_timer(void *data)
{
    struct presenter *presenter = data;
    if (presenter->flipping)
        give_up_on_event(presenter);
    else
        start_frame(presenter);
}

static void on_flipped(void *data, uint64_t time, bool at_vblank)
{
    struct presenter *presenter = data;
    if (!presenter->flipping)
        return;
    presenter->flipping = presenter->lost_last_event = false;
    loop_disarm(presenter->loop, &presenter->timer);
    if (at_vblank)
        presenter->earliest = 0;
    answer(presenter, time);
}

static void on_gone(void *data)
{
    struct presenter *presenter = data;
    presenter->failed(presenter->data, ENODEV);
}

int32_t presenter_millihertz(const struct presenter *presenter)
{
    /* Panels with no vblank make up their rate: SPI ones work it out from a clock of 1 kHz. */
    int32_t claimed = presenter->output ? presenter->output->millihertz : 0;
    bool asked_for = claimed && claimed == presenter->config->mode_millihertz;
    return asked_for || (claimed >= 20000 && claimed <= 500000) ? claimed : USUAL_MILLIHERTZ;
}

static void set_output(struct presenter *presenter, struct output *output)
{
    presenter->output = output;
    presenter->period = 1000 * SECOND / presenter_millihertz(presenter);
    presenter->flipping = presenter->lost_last_event = false;
    presenter->failures = presenter->back = 0;
    presenter->stats.buffer_bytes =
        output ? (uint64_t)output->buffer_count * output->pitch * output->height : 0;
    loop_disarm(presenter->loop, &presenter->timer);
    repaint_all(presenter);
    schedule(presenter);
}

void presenter_init(struct presenter *presenter, struct box screen)
{
    presenter->timer = (struct timer){.fire = on_timer, .data = presenter};
    presenter->screen = screen;
    set_output(presenter, NULL);
}

void presenter_finish(struct presenter *presenter)
{
    loop_disarm(presenter->loop, &presenter->timer);
}

void presenter_attach(struct presenter *presenter, struct output *output, int rotate)
{
    output->flipped = on_flipped;
    output->gone = on_gone;
    output->data = presenter;
    presenter->conversion = (struct conversion){
        .format = output->format,
        .width = output->width,
        .height = output->height,
        .pitch = output->pitch,
        .rotate = rotate,
        .dither = presenter->config->dither,
        .simd = presenter->config->simd,
    };
    presenter->screen = convert_is_sideways(rotate) ? box_at(0, 0, output->height, output->width)
                                                    : box_at(0, 0, output->width, output->height);
    set_output(presenter, output);
}

void presenter_detach(struct presenter *presenter)
{
    set_output(presenter, NULL);
}

void presenter_pause(struct presenter *presenter, bool paused)
{
    presenter->paused = paused;
    repaint_all(presenter);
    schedule(presenter);
}

uint64_t presenter_show(struct presenter *presenter, const struct region *damage)
{
    for (int i = 0; i < damage->count; i++)
        region_add(&presenter->fresh, box_intersect(damage->boxes[i], presenter->screen));
    presenter->issued++;
    schedule(presenter);
    return presenter->issued;
}

void presenter_read(struct presenter *presenter, struct box box, uint32_t *out)
{
    const struct output *output = presenter->output;
    if (is_lit(presenter) && output->readable && !presenter->owed) {
        convert_back(&presenter->conversion, output->buffers[!presenter->back], box, out);
        return;
    }
    const struct display_listener *listener = presenter->listener;
    for (int32_t y = box.y0; y < box.y1; y++) {
        ptrdiff_t stride;
        const uint32_t *row = listener->fetch(
            listener->data, (struct box){box.x0, y, box.x1, y + 1}, presenter->spare, &stride);
        for (int32_t x = 0; x < box.x1 - box.x0; x++)
            *out++ = row[x] | 0xff000000;
    }
}
