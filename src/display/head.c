#include "display/head.h"

#include <string.h>

#include "base/log.h"

enum {
    FALLBACK_WIDTH = 1920,
    FALLBACK_HEIGHT = 1080
};

static bool is_virtual(const struct head *head)
{
    return head->config.backend == DISPLAY_VIRTUAL;
}

static void report_change(const struct head *head, bool urgent)
{
    head->owner->changed(head->owner->data, urgent);
}

/* Refreshes `panel`, and returns whether it changed. While there is no output, the size, rotation
 * and names keep their last values. */
static bool update_info(struct head *head)
{
    const struct presenter *presenter = &head->presenter;
    const struct output *output = presenter->output;
    struct display_info *info = &head->panel, old = *info;
    info->width = presenter->screen.x1;
    info->height = presenter->screen.y1;
    info->millihertz = presenter_millihertz(presenter);
    info->connected = output != NULL;
    info->foreground = !head->owner->session->vt_inactive;
    bool moved = output && (strcmp(head->device, output->device) != 0 ||
                            strcmp(head->connector, output->connector) != 0);
    if (output) {
        info->rotate = presenter->conversion.rotate;
        info->backend = output->ops->name;
        info->format = output->format->name;
        info->connector_id = output->connector_id;
        bool compares = presenter->shadow.pixels.words != NULL;
        info->damage = (struct damage_policy){output->uploads || compares,
                                              output->shared_with_console && !compares};
        memcpy(head->device, output->device, sizeof head->device);
        memcpy(head->connector, output->connector, sizeof head->connector);
    }
    return moved || info->width != old.width || info->height != old.height ||
           info->rotate != old.rotate || info->millihertz != old.millihertz ||
           info->connected != old.connected || info->foreground != old.foreground ||
           info->format != old.format || info->damage.frugal != old.damage.frugal ||
           info->damage.refresh != old.damage.refresh;
}

/* The kernel keeps bl_power and the brightness when a process dies, so either may have been left
 * dark, by us or by anyone else. */
static bool light_backlight(struct head *head, struct fault *fault)
{
    if (head->wanted_brightness > 0 && backlight_get(&head->backlight) == 0) {
        if (!backlight_set(&head->backlight, head->wanted_brightness, fault))
            return false;
        log_info("the backlight's brightness was 0; set it to %d", head->wanted_brightness);
        head->panel.brightness = head->wanted_brightness;
        report_change(head, false);
    }
    return backlight_set_power(&head->backlight, true, fault);
}

/* While our power is off, the backlight is still lit for as long as another virtual terminal is
 * active, so that its user can see it. */
static void update_backlight(struct head *head)
{
    if (!head->has_backlight)
        return;
    enum display_blank_mode mode = head->config.blank_mode;
    bool lit = head->panel.powered || !head->panel.foreground || mode == DISPLAY_BLANK_BLACK;
    struct fault fault;
    head->backlight_stale = !(lit ? light_backlight(head, &fault)
                                  : backlight_set_power(&head->backlight, false, &fault));
    if (!head->backlight_stale || head->backlight_warned)
        return;
    if (lit ? backlight_get(&head->backlight) >= 0 : mode == DISPLAY_BLANK_BACKLIGHT) {
        log_warning("cannot turn the backlight %s: %s",
                    lit ? "on" : "off, so the screen only shows black", fault.text);
        head->backlight_warned = true;
    }
}

static void on_output_changed(void *data)
{
    struct head *head = data;
    struct display_info *info = &head->panel;
    bool changed = update_info(head);
    head->backlight_stale |= changed;
    /* While the power is off, any modeset may have made the panel's driver light the backlight. */
    if (!info->powered || (info->connected && head->backlight_stale))
        update_backlight(head);
    if (info->brightness < 0 && head->has_backlight) {
        info->brightness = backlight_get(&head->backlight);
        changed |= info->brightness >= 0;
    }
    if (changed)
        report_change(head, true);
}

static struct box fallback_panel(const struct display_config *config)
{
    int32_t width = config->mode_width ? config->mode_width : FALLBACK_WIDTH;
    int32_t height = config->mode_height ? config->mode_height : FALLBACK_HEIGHT;
    return convert_is_sideways(config->rotate) ? box_at(0, 0, height, width)
                                               : box_at(0, 0, width, height);
}

static const uint32_t *on_fetch(void *data, struct box box, uint32_t *scratch, ptrdiff_t *stride)
{
    const struct head *head = data;
    const struct display_listener *screen = head->owner->screen;
    const struct viewport *viewport = &head->viewport;
    if (viewport_is_direct(viewport))
        return screen->fetch(screen->data, box_shift(box, viewport->box.x0, viewport->box.y0),
                             scratch, stride);
    *stride = box.x1 - box.x0;
    viewport_scale(viewport, screen, box, plane_over(scratch, *stride, box));
    return scratch;
}

static bool on_fetch_into(void *data, struct box box, struct plane to)
{
    const struct head *head = data;
    const struct display_listener *screen = head->owner->screen;
    struct box place = head->viewport.box;
    return viewport_is_direct(&head->viewport) &&
           screen->fetch_into(screen->data, box_shift(box, place.x0, place.y0),
                              plane_over(to.words, to.stride, place));
}

static void on_parallel_for(void *data, display_task *task, void *context, uint32_t count)
{
    const struct display_listener *screen = ((const struct head *)data)->owner->screen;
    screen->parallel_for(screen->data, task, context, count);
}

static void on_frame_starts(void *data, uint64_t time)
{
    const struct head *head = data;
    head->owner->frame_starts(head->owner->data, head, time);
}

static void on_shown(void *data, uint64_t ticket, uint64_t time)
{
    (void)ticket;
    const struct head *head = data;
    head->owner->shown(head->owner->data, time);
}

void head_init(struct head *head, const struct head_owner *owner,
               const struct display_config *config, const char *name, bool has_backlight)
{
    static const char *const backends[] = {"auto", "drm", "fbdev", "virtual"};
    head->owner = owner;
    head->config = *config;
    head->panel = (struct display_info){
        .rotate = max32(config->rotate, 0),
        .foreground = true,
        .powered = true,
        .brightness = is_virtual(head) ? 100 : -1,
        .backend = backends[config->backend],
        .device = head->device,
        .connector = head->connector,
        .format = "",
    };
    head->has_backlight = has_backlight;
    head->backlight = (struct backlight){BACKLIGHT_CLASS, config->backlight};
    head->wanted_brightness = 100;
    head->listener = (struct display_listener){
        .fetch = on_fetch,
        .shown = on_shown,
        .parallel_for = owner->screen->parallel_for ? on_parallel_for : NULL,
        .fetch_into = owner->screen->fetch_into ? on_fetch_into : NULL,
        .frame_starts = on_frame_starts,
        .data = head,
    };
    head->manager = (struct output_manager){
        .session = owner->session,
        .presenter = &head->presenter,
        .name = name,
        .changed = on_output_changed,
        .data = head,
    };
    head->presenter.loop = owner->loop;
    head->presenter.config = &head->config;
    head->presenter.listener = &head->listener;
    presenter_init(&head->presenter, fallback_panel(config));
    update_info(head);
}

bool head_start(struct head *head, struct fault *fault)
{
    if (!is_virtual(head)) {
        output_manager_init(&head->manager);
        return true;
    }
    struct output *output = virtual_open(&head->config, fault);
    if (!output)
        return false;
    if (!presenter_attach(&head->presenter, output, head->panel.rotate)) {
        output->ops->close(output);
        return fault_set(fault, FAULT_MEMORY, "no memory to track the virtual display's damage");
    }
    update_info(head);
    return true;
}

void head_finish(struct head *head)
{
    struct output *output = head->presenter.output; /* only a virtual one is still there */
    if (output)
        output->ops->close(output);
    presenter_finish(&head->presenter);
}

void head_set_viewport(struct head *head, const struct viewport *viewport)
{
    if (memcmp(viewport, &head->viewport, sizeof *viewport) == 0)
        return;
    head->viewport = *viewport;
    presenter_repaint(&head->presenter);
}

void head_add_damage(struct head *head, struct box box)
{
    presenter_add_damage(&head->presenter, viewport_to_panel(&head->viewport, box));
}

void head_add_tiles(struct head *head, const struct damage *damage, struct point origin)
{
    struct box place = head->viewport.box, box;
    if (viewport_is_direct(&head->viewport)) {
        presenter_add_tiles(&head->presenter, damage,
                            (struct point){origin.x - place.x0, origin.y - place.y0});
        return;
    }
    for (int32_t row = damage->top; row < damage->bottom; row++)
        for (struct damage_walk walk = damage_walk_row(damage, row); damage_next_box(&walk, &box);)
            head_add_damage(head, box_shift(box, origin.x, origin.y));
}

bool head_set_power(struct head *head, bool on, struct fault *fault)
{
    if (on != head->panel.powered) {
        bool done = is_virtual(head) || output_manager_set_power(&head->manager, on, fault);
        /* An output that would not turn off has been made black, and this repaints it. */
        presenter_pause(&head->presenter, done && !on);
        if (!done)
            return false;
        head->panel.powered = on;
        report_change(head, false);
    }
    if (!is_virtual(head) && head->panel.foreground)
        update_backlight(head);
    return true;
}

bool head_set_brightness(struct head *head, int percent, struct fault *fault)
{
    if (!is_virtual(head) && !head->has_backlight)
        return fault_set(fault, FAULT_UNSUPPORTED,
                         "output %s has no backlight; backlight=NAME in its --output gives it one",
                         head->manager.name);
    if (!is_virtual(head) && !backlight_set(&head->backlight, percent, fault))
        return false;
    bool changed = percent != head->panel.brightness;
    head->panel.brightness = head->wanted_brightness = percent;
    if (changed)
        report_change(head, false);
    if (!is_virtual(head) && head->panel.foreground)
        update_backlight(head);
    return true;
}
