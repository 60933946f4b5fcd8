#include "display/presenter.h"

#include <errno.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/log.h"
#include "display/repaint.h"

enum {
    DEFAULT_MILLIHERTZ = 60000,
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
                  ((presenter->needs_flip || presenter->stale) && is_enabled(presenter));
    if (wanted && !presenter->timer.armed)
        loop_arm(presenter->loop, &presenter->timer, presenter->next_frame_time);
}

void presenter_repaint(struct presenter *presenter)
{
    presenter->stale = true;
    schedule(presenter);
}

static void complete_tickets(struct presenter *presenter, uint64_t time)
{
    if (presenter->completed != presenter->submitted) {
        presenter->completed = presenter->submitted;
        presenter->listener->shown(presenter->listener->data, presenter->completed, time);
    }
    schedule(presenter);
}

static bool has_shadow(const struct presenter *presenter)
{
    return presenter->shadow.pixels.words != NULL;
}

/* Adds the new damage to that of each buffer, and notes whether it calls for a flip. With a shadow,
 * only the pixels that have changed count. */
static void collect_damage(struct presenter *presenter)
{
    struct damage *changed = &presenter->new_damage;
    if (presenter->stale) {
        damage_add(changed, changed->area);
        for (int i = 0; i < 2; i++)
            damage_add(&presenter->buffer_damage[i], changed->area);
        presenter->needs_flip = true;
        presenter->stale = false;
    }
    if (has_shadow(presenter)) {
        uint64_t start = clock_now();
        shadow_update(&presenter->shadow, changed, presenter->listener, presenter->scratch);
        presenter->stats.present_time += clock_now() - start;
        damage_clear(changed);
        changed = &presenter->shadow.changed;
    }
    presenter->needs_flip |= !damage_is_empty(changed);
    for (int i = 0; i < presenter->output->buffer_count; i++)
        damage_merge(&presenter->buffer_damage[i], changed, (struct point){0});
    damage_clear(changed);
}

/* Leaves the boxes that it has painted in the list. */
static void paint_back_buffer(struct presenter *presenter)
{
    const struct output *output = presenter->output;
    struct box_list *list = &presenter->list;
    uint64_t start = clock_now();
    box_list_fill(list, &presenter->buffer_damage[presenter->back]);
    bool frugal = output->uploads || has_shadow(presenter);
    if (!frugal && repaint_prefers_bounds(list, &presenter->conversion))
        box_list_join_all(list);
    struct repaint repaint = {
        .listener = presenter->listener,
        .shadow = has_shadow(presenter) ? &presenter->shadow : NULL,
        .conversion = &presenter->conversion,
        .buffer = output->buffers[presenter->back],
        .parallel = !output->may_fault,
        .scratch = presenter->scratch,
    };
    repaint_boxes(&repaint, list);
    presenter->stats.pixels_copied += list->area;
    presenter->stats.present_time += clock_now() - start;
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

/* A frame is shown at the next vblank or, on a device that has none, as it is written. */
static uint64_t expected_time(const struct presenter *presenter, uint64_t now)
{
    if (!presenter->vblank_time || presenter->vblank_time > now)
        return now;
    return now + presenter->period - (now - presenter->vblank_time) % presenter->period;
}

/* Ends a frame that had nothing to flip, or whose flip has returned. */
static void end_frame(struct presenter *presenter, enum flip_result result, int error)
{
    loop_disarm(presenter->loop, &presenter->timer);
    if (result == FLIP_FAILED && retry(presenter, error, presenter->frame.start))
        return;
    if (result == FLIP_FAILED || result == FLIP_DEVICE_LOST)
        presenter->failed(presenter->data, error);

    pace(presenter, presenter->frame.start);
    loop_disarm(presenter->loop, &presenter->timer); /* a callback may have armed it too early */
    presenter->submitted = presenter->frame.ticket;
    presenter->flip_pending = result == FLIP_PENDING;
    if (presenter->flip_pending)
        loop_arm(presenter->loop, &presenter->timer, clock_now() + FLIP_EVENT_TIMEOUT);
    else
        complete_tickets(presenter, clock_now());
}

/* The buffer's damage is cleared only if the flip is accepted, so that a retry sends it again. */
static void end_flip(struct presenter *presenter, enum flip_result result, int error)
{
    presenter->needs_flip = result != FLIP_DONE && result != FLIP_PENDING;
    if (!presenter->needs_flip) {
        damage_clear(&presenter->buffer_damage[presenter->back]);
        presenter->back = (presenter->back + 1) % presenter->output->buffer_count;
        presenter->failures = 0;
        presenter->stats.flips++;
        presenter->stats.pixels_sent += presenter->frame.area;
    }
    end_frame(presenter, result, error);
}

/* While the timer is set no frame starts, and a blocking call has no time limit. */
static void wait_for_flusher(struct presenter *presenter)
{
    loop_arm(presenter->loop, &presenter->timer, UINT64_MAX);
}

/* Repaints the damaged parts of the back buffer, and flips to it. */
static void paint_and_flip(struct presenter *presenter)
{
    struct output *output = presenter->output;
    paint_back_buffer(presenter);
    struct clips clips;
    presenter->frame.area = clips_from_list(&clips, &presenter->list, &presenter->conversion);
    if (presenter->flusher) {
        flusher_flip(presenter->flusher, presenter->back, &clips);
        wait_for_flusher(presenter);
        return;
    }
    enum flip_result result = output->ops->flip(output, presenter->back, &clips);
    end_flip(presenter, result, errno);
}

/* Takes all the damage and tickets so far. */
static void send_frame(struct presenter *presenter, bool prepared)
{
    presenter->frame.ticket = presenter->issued;
    if (is_enabled(presenter))
        collect_damage(presenter);
    if (!is_enabled(presenter) || !presenter->needs_flip) {
        end_frame(presenter, FLIP_DONE, 0);
    } else if (prepared || !presenter->output->needs_prepare) {
        paint_and_flip(presenter);
    } else {
        presenter->frame.preparing = true;
        flusher_prepare(presenter->flusher);
        wait_for_flusher(presenter);
    }
}

static void start_frame(struct presenter *presenter)
{
    const struct display_listener *listener = presenter->listener;
    presenter->frame.start = clock_now();
    listener->frame_starts(listener->data, expected_time(presenter, presenter->frame.start));
    send_frame(presenter, false);
}

static void on_flushed(void *data, enum flip_result result, int error)
{
    struct presenter *presenter = data;
    bool prepared = presenter->frame.preparing;
    presenter->frame.preparing = false;
    if (prepared)
        send_frame(presenter, true);
    else
        end_flip(presenter, result, error);
}

/* The flip event did not arrive. The flip may not have happened, so the frame is sent again. This
 * is done only once in a row, or a driver that never sends events would repaint forever. */
static void on_flip_timeout(struct presenter *presenter)
{
    presenter->flip_pending = false;
    presenter->stale |= !presenter->lost_last_event;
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
    presenter->vblank_time = at_vblank ? time : 0;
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
    presenter->vblank_time = 0;
    presenter->frame.preparing = false;
    presenter->stats.buffer_bytes =
        output ? (uint64_t)output->buffer_count * output->pitch * output->height : 0;
    presenter->stats.buffer_bytes += presenter->shadow.bytes;
    loop_disarm(presenter->loop, &presenter->timer);
    presenter_repaint(presenter);
}

static bool create_damage(struct presenter *presenter, struct box screen)
{
    size_t bytes = damage_bytes(screen);
    char *memory = presenter->memory = calloc(1, 3 * bytes + box_list_bytes(screen));
    if (!memory)
        return false;
    damage_init(&presenter->buffer_damage[0], screen, memory);
    damage_init(&presenter->buffer_damage[1], screen, memory + bytes);
    damage_init(&presenter->new_damage, screen, memory + 2 * bytes);
    box_list_init(&presenter->list, screen, memory + 3 * bytes);
    return true;
}

static void destroy_damage(struct presenter *presenter)
{
    free(presenter->memory);
    presenter->memory = NULL;
    presenter->new_damage = presenter->buffer_damage[0] = presenter->buffer_damage[1] =
        (struct damage){0};
    presenter->list = (struct box_list){0};
    shadow_finish(&presenter->shadow);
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
    destroy_damage(presenter);
}

bool presenter_attach(struct presenter *presenter, struct output *output, int rotate)
{
    struct box screen = convert_is_sideways(rotate) ? box_at(0, 0, output->height, output->width)
                                                    : box_at(0, 0, output->width, output->height);
    if (!create_damage(presenter, screen))
        return false;
    if (output->blocks) {
        presenter->flusher = flusher_create(presenter->loop, output, on_flushed, presenter);
        if (!presenter->flusher) {
            destroy_damage(presenter);
            return false;
        }
    }
    presenter->screen = screen;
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
    enum display_skip_mode mode = presenter->config->skip_unchanged;
    bool skips = mode == DISPLAY_SKIP_AUTO ? output->uploads : mode == DISPLAY_SKIP_ON;
    if (skips && !shadow_init(&presenter->shadow, screen, &presenter->conversion))
        log_warning("no memory for --skip-unchanged, so unchanged pixels are sent too");
    set_output(presenter, output);
    return true;
}

void presenter_detach(struct presenter *presenter)
{
    flusher_destroy(presenter->flusher);
    presenter->flusher = NULL;
    destroy_damage(presenter);
    set_output(presenter, NULL);
}

void presenter_pause(struct presenter *presenter, bool paused)
{
    presenter->paused = paused;
    presenter_repaint(presenter);
}

void presenter_add_damage(struct presenter *presenter, struct box box)
{
    damage_add(&presenter->new_damage, box_intersect(box, presenter->new_damage.area));
}

void presenter_add_tiles(struct presenter *presenter, const struct damage *damage,
                         struct point origin)
{
    damage_merge(&presenter->new_damage, damage, origin);
}

void presenter_request(struct presenter *presenter, uint64_t ticket)
{
    presenter->issued = ticket;
    schedule(presenter);
}

void presenter_read(struct presenter *presenter, struct box box, uint32_t *out)
{
    const struct output *output = presenter->output;
    if (is_enabled(presenter) && output->readable && !presenter->needs_flip && !presenter->stale)
        convert_read(&presenter->conversion, output->buffers[!presenter->back], box, out);
    else
        presenter_read_fetched(presenter->listener, box, out);
}

void presenter_read_fetched(const struct display_listener *listener, struct box box, uint32_t *out)
{
    for (int32_t y = box.y0; y < box.y1; y++) {
        ptrdiff_t stride;
        const uint32_t *row =
            listener->fetch(listener->data, (struct box){box.x0, y, box.x1, y + 1}, out, &stride);
        for (int32_t x = 0; x < box.x1 - box.x0; x++)
            *out++ = row[x] | 0xff000000;
    }
}
