#include "display/presenter.h"

#include <errno.h>

#include "base/clock.h"

enum {
    DEFAULT_MILLIHERTZ = 60000,
    SIDEWAYS_WIDTH = 2 * CONVERT_GRID,
    LARGE_AREA = 1 << 18, /* in pixels: exceeds the L2 cache, and is worth using threads */
    QUICK_RETRIES = 30,
    SLOW_RETRIES = 40,
};

#define FLIP_EVENT_TIMEOUT (500 * MILLISECOND)
#define QUICK_RETRY_DELAY (16 * MILLISECOND)
#define SLOW_RETRY_DELAY (250 * MILLISECOND)

static bool is_enabled(const struct presenter *presenter)
{
    return presenter->output && !presenter->paused;
}

static void schedule(struct presenter *presenter)
{
    bool wanted = presenter->issued != presenter->completed ||
                  (presenter->needs_flip && is_enabled(presenter));
    if (wanted && !presenter->timer.armed)
        loop_arm(presenter->loop, &presenter->timer, presenter->next_frame_time);
}

static void repaint_all(struct presenter *presenter)
{
    presenter->new_damage.count = 0;
    presenter->buffer_damage[0] = presenter->buffer_damage[1] =
        (struct region){1, {presenter->screen}};
    presenter->needs_flip = true;
}

static void complete_tickets(struct presenter *presenter, uint64_t time)
{
    if (presenter->completed != presenter->submitted) {
        presenter->completed = presenter->submitted;
        presenter->listener->shown(presenter->listener->data, presenter->completed, time);
    }
    schedule(presenter);
}

/* A part of the panel, cut into blocks that are fetched and converted one at a time. */
struct blocks {
    const struct presenter *presenter;
    struct box dest;
    int32_t left, width, height, rows;
};

static void paint_block(void *context, uint32_t item, uint32_t *scratch)
{
    const struct blocks *blocks = context;
    const struct presenter *presenter = blocks->presenter;
    struct box block = box_at(blocks->left + (int32_t)item / blocks->rows * blocks->width,
                              blocks->dest.y0 + (int32_t)item % blocks->rows * blocks->height,
                              blocks->width, blocks->height);
    struct box box = convert_from_panel(&presenter->conversion, box_intersect(block, blocks->dest));
    ptrdiff_t stride;
    const uint32_t *from =
        presenter->listener->fetch(presenter->listener->data, box, scratch, &stride);
    convert_box(&presenter->conversion, presenter->output->buffers[presenter->back], box, from,
                stride);
}

/* Paints `dest`, a box in panel coordinates, in blocks that fit the scratch buffer. The blocks are
 * normally bands of whole rows. At 90 and 270 degrees they are narrow columns, aligned so that each
 * row of a block starts on a cache line. */
static void paint_box(struct presenter *presenter, struct box dest)
{
    const struct display_listener *listener = presenter->listener;
    struct blocks blocks = {presenter, dest, .left = dest.x0, .width = dest.x1 - dest.x0};
    if (convert_is_sideways(presenter->conversion.rotate) && blocks.width > SIDEWAYS_WIDTH) {
        blocks.left -= blocks.left % CONVERT_GRID;
        blocks.width = SIDEWAYS_WIDTH;
    }
    blocks.height = DISPLAY_SCRATCH / blocks.width;
    blocks.rows = (dest.y1 - dest.y0 + blocks.height - 1) / blocks.height;
    uint32_t count = blocks.rows * ((dest.x1 - blocks.left + blocks.width - 1) / blocks.width);

    bool large = box_area(dest) >= LARGE_AREA;
    presenter->conversion.streamed = large;
    if (large && listener->parallel_for && !presenter->output->may_fault) {
        listener->parallel_for(listener->data, paint_block, &blocks, count);
        return;
    }
    for (uint32_t item = 0; item < count; item++)
        paint_block(&blocks, item, presenter->scratch);
}

/* Repaints the damaged parts of the back buffer and flips to it. The buffer's damage is cleared
 * only if the flip is accepted, so that a retry sends it again. */
static enum flip_result paint_and_flip(struct presenter *presenter)
{
    struct output *output = presenter->output;
    for (int i = 0; i < output->buffer_count; i++)
        region_add_region(&presenter->buffer_damage[i], &presenter->new_damage);
    presenter->new_damage.count = 0;
    if (output->ops->prepare)
        output->ops->prepare(output);

    struct region *buffer_damage = &presenter->buffer_damage[presenter->back], panel_damage;
    uint64_t start = clock_now();
    panel_damage.count = buffer_damage->count;
    for (int i = 0; i < buffer_damage->count; i++) {
        panel_damage.boxes[i] = convert_to_panel(&presenter->conversion, buffer_damage->boxes[i]);
        paint_box(presenter, panel_damage.boxes[i]);
    }
    presenter->stats.pixels_copied += region_area(buffer_damage);
    presenter->stats.present_time += clock_now() - start;

    enum flip_result result = output->ops->flip(output, presenter->back, &panel_damage);
    presenter->needs_flip = result != FLIP_DONE && result != FLIP_PENDING;
    if (!presenter->needs_flip) {
        buffer_damage->count = 0;
        presenter->back = (presenter->back + 1) % output->buffer_count;
        presenter->failures = 0;
        presenter->stats.flips++;
    }
    return result;
}

/* Sets the earliest time for the next frame. While frames come steadily, the period is added to the
 * previous deadline and not to the current time, so that timer latency does not accumulate. */
static void pace(struct presenter *presenter, uint64_t now)
{
    if (presenter->config->unpaced)
        return;
    bool steady = now - presenter->next_frame_time < presenter->period / 4;
    presenter->next_frame_time = (steady ? presenter->next_frame_time : now) + presenter->period;
}

/* Schedules another attempt after a failed flip, on a timer, because the kernel promises no event
 * in that case. An e-paper panel can return EBUSY for seconds, so EBUSY is retried for longer, and
 * tickets complete in the meantime so that clients do not stall. Returns false when the retries are
 * used up. */
static bool retry(struct presenter *presenter, int cause, uint64_t now)
{
    bool quick = ++presenter->failures < QUICK_RETRIES;
    if (!quick && (cause != EBUSY || presenter->failures >= QUICK_RETRIES + SLOW_RETRIES))
        return false;
    loop_arm(presenter->loop, &presenter->timer,
             now + (quick ? QUICK_RETRY_DELAY : SLOW_RETRY_DELAY));
    if (!quick) {
        presenter->submitted = presenter->issued;
        complete_tickets(presenter, now);
    }
    return true;
}

static void start_frame(struct presenter *presenter)
{
    uint64_t now = clock_now(), ticket = presenter->issued;
    enum flip_result result = FLIP_DONE;
    if (is_enabled(presenter) && (presenter->needs_flip || presenter->new_damage.count))
        result = paint_and_flip(presenter);
    if (result == FLIP_FAILED && retry(presenter, errno, now))
        return;
    if (result == FLIP_FAILED || result == FLIP_DEVICE_LOST)
        presenter->failed(presenter->data, errno);

    pace(presenter, now);
    loop_disarm(presenter->loop, &presenter->timer); /* a callback may have armed it too early */
    presenter->submitted = ticket;
    presenter->flip_pending = result == FLIP_PENDING;
    if (presenter->flip_pending)
        loop_arm(presenter->loop, &presenter->timer, clock_now() + FLIP_EVENT_TIMEOUT);
    else
        complete_tickets(presenter, clock_now());
}

/* The flip event did not arrive. The flip may not have happened, so the frame is sent again. This
 * is done only once in a row, or a driver that never sends events would repaint forever. */
static void on_flip_timeout(struct presenter *presenter)
{
    presenter->flip_pending = false;
    if (!presenter->lost_last_event)
        repaint_all(presenter);
    presenter->lost_last_event = true;
    complete_tickets(presenter, clock_now());
}

static void on_timer(void *data)
{
    struct presenter *presenter = data;
    if (presenter->flip_pending)
        on_flip_timeout(presenter);
    else
        start_frame(presenter);
}

static void on_flipped(void *data, uint64_t time, bool at_vblank)
{
    struct presenter *presenter = data;
    if (!presenter->flip_pending)
        return;
    presenter->flip_pending = presenter->lost_last_event = false;
    loop_disarm(presenter->loop, &presenter->timer);
    if (at_vblank)
        presenter->next_frame_time = 0;
    complete_tickets(presenter, time);
}

static void on_device_lost(void *data)
{
    struct presenter *presenter = data;
    presenter->failed(presenter->data, ENODEV);
}

int32_t presenter_millihertz(const struct presenter *presenter)
{
    /* Panels without a vblank report meaningless rates: SPI drivers derive theirs from a dummy
     * pixel clock of 1 kHz. An implausible rate is used only if the user configured it. */
    int32_t reported = presenter->output ? presenter->output->millihertz : 0;
    bool configured = reported && reported == presenter->config->mode_millihertz;
    return configured || (reported >= 20000 && reported <= 500000) ? reported : DEFAULT_MILLIHERTZ;
}

static void set_output(struct presenter *presenter, struct output *output)
{
    presenter->output = output;
    presenter->period = 1000 * SECOND / presenter_millihertz(presenter);
    presenter->flip_pending = presenter->lost_last_event = false;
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
    output->device_lost = on_device_lost;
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
        region_add(&presenter->new_damage, box_intersect(damage->boxes[i], presenter->screen));
    presenter->issued++;
    schedule(presenter);
    return presenter->issued;
}

void presenter_read(struct presenter *presenter, struct box box, uint32_t *out)
{
    const struct output *output = presenter->output;
    if (is_enabled(presenter) && output->readable && !presenter->needs_flip) {
        convert_read(&presenter->conversion, output->buffers[!presenter->back], box, out);
        return;
    }
    const struct display_listener *listener = presenter->listener;
    for (int32_t y = box.y0; y < box.y1; y++) {
        ptrdiff_t stride;
        const uint32_t *row = listener->fetch(
            listener->data, (struct box){box.x0, y, box.x1, y + 1}, presenter->scratch, &stride);
        for (int32_t x = 0; x < box.x1 - box.x0; x++)
            *out++ = row[x] | 0xff000000;
    }
}
