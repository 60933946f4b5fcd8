#include "display/display.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "display/backlight.h"
#include "display/nodes.h"
#include "display/output_manager.h"

enum {
    FALLBACK_WIDTH = 1920,
    FALLBACK_HEIGHT = 1080
};

struct display {
    struct display_config config;
    struct display_listener listener;
    struct display_info info;
    char device[OUTPUT_PATH_MAX], connector[32]; /* copies for `info`, which outlives outputs */
    bool created;
    struct timer changed_timer; /* defers listener.changed to the event loop */
    struct backlight backlight;
    int wanted_brightness; /* the last percentage that a client set, or 100 */
    bool backlight_stale;  /* it has not been brought up to date since the output changed */
    bool backlight_warned;
    struct output_manager manager; /* unused with the virtual display */
    struct presenter presenter;
};

static bool is_virtual(const struct display *display)
{
    return display->config.backend == DISPLAY_VIRTUAL;
}

static void notify_listener(void *data)
{
    struct display *display = data;
    display->listener.changed(display->listener.data);
}

/* Refreshes `info`, and returns whether it changed. While there is no output, the size, rotation
 * and names keep their last values. */
static bool update_info(struct display *display)
{
    const struct presenter *presenter = &display->presenter;
    const struct output *output = presenter->output;
    struct display_info *info = &display->info, old = *info;
    info->width = presenter->screen.x1;
    info->height = presenter->screen.y1;
    info->millihertz = presenter_millihertz(presenter);
    info->connected = output != NULL;
    info->foreground = !display->manager.vt_inactive;
    bool moved = output && (strcmp(display->device, output->device) != 0 ||
                            strcmp(display->connector, output->connector) != 0);
    if (output) {
        info->rotate = presenter->conversion.rotate;
        info->backend = output->ops->name;
        info->format = output->format->name;
        info->connector_id = output->connector_id;
        memcpy(display->device, output->device, sizeof display->device);
        memcpy(display->connector, output->connector, sizeof display->connector);
    }
    return moved || info->width != old.width || info->height != old.height ||
           info->rotate != old.rotate || info->millihertz != old.millihertz ||
           info->connected != old.connected || info->foreground != old.foreground ||
           info->format != old.format;
}

/* The kernel keeps bl_power and the brightness when a process dies, so either may have been left
 * dark, by us or by anyone else. */
static bool light_backlight(struct display *display, struct fault *fault)
{
    if (display->wanted_brightness > 0 && backlight_get(&display->backlight) == 0) {
        if (!backlight_set(&display->backlight, display->wanted_brightness, fault))
            return false;
        log_info("the backlight's brightness was 0; set it to %d", display->wanted_brightness);
        display->info.brightness = display->wanted_brightness;
        if (display->created)
            loop_arm(display->presenter.loop, &display->changed_timer, 0);
    }
    return backlight_set_power(&display->backlight, true, fault);
}

/* While our power is off, the backlight is still lit for as long as another virtual terminal is
 * active, so that its user can see it. */
static void update_backlight(struct display *display)
{
    enum display_blank_mode mode = display->config.blank_mode;
    bool lit = display->info.powered || !display->info.foreground || mode == DISPLAY_BLANK_BLACK;
    struct fault fault;
    display->backlight_stale = !(lit ? light_backlight(display, &fault)
                                     : backlight_set_power(&display->backlight, false, &fault));
    if (!display->backlight_stale || display->backlight_warned)
        return;
    if (lit ? backlight_get(&display->backlight) >= 0 : mode == DISPLAY_BLANK_BACKLIGHT) {
        log_warning("cannot turn the backlight %s: %s",
                    lit ? "on" : "off, so the screen only shows black", fault.text);
        display->backlight_warned = true;
    }
}

static void on_output_changed(void *data)
{
    struct display *display = data;
    struct display_info *info = &display->info;
    bool changed = update_info(display);
    display->backlight_stale |= changed;
    /* While the power is off, any modeset may have made the panel's driver light the backlight. */
    if (!info->powered || (info->connected && display->backlight_stale))
        update_backlight(display);
    if (info->brightness < 0) {
        info->brightness = backlight_get(&display->backlight);
        changed |= info->brightness >= 0;
    }
    if (changed && display->created)
        notify_listener(display);
}

static struct box fallback_screen(const struct display_config *config)
{
    int32_t width = config->mode_width ? config->mode_width : FALLBACK_WIDTH;
    int32_t height = config->mode_height ? config->mode_height : FALLBACK_HEIGHT;
    return convert_is_sideways(config->rotate) ? box_at(0, 0, height, width)
                                               : box_at(0, 0, width, height);
}

static void set_up(struct display *display, struct loop *loop)
{
    static const char *const backends[] = {"auto", "drm", "fbdev", "virtual"};
    const struct display_config *config = &display->config;
    display->info = (struct display_info){
        .rotate = max32(config->rotate, 0),
        .powered = true,
        .brightness = is_virtual(display) ? 100 : -1,
        .backend = backends[config->backend],
        .device = display->device,
        .connector = display->connector,
        .format = "",
    };
    display->changed_timer = (struct timer){.fire = notify_listener, .data = display};
    display->backlight = (struct backlight){BACKLIGHT_CLASS, config->backlight};
    display->wanted_brightness = 100;
    display->presenter.loop = loop;
    display->presenter.config = config;
    display->presenter.listener = &display->listener;
    presenter_init(&display->presenter, fallback_screen(config));
}

static bool start_virtual(struct display *display, struct fault *fault)
{
    struct output *output = virtual_open(&display->config, fault);
    if (!output)
        return false;
    if (!presenter_attach(&display->presenter, output, display->info.rotate)) {
        output->ops->close(output);
        return fault_set(fault, FAULT_MEMORY, "no memory to track the virtual display's damage");
    }
    update_info(display);
    return true;
}

static bool start_real(struct display *display, struct fault *fault)
{
    const struct display_config *config = &display->config;
    if (config->device && !nodes_check(config->backend, config->device, fault))
        return false;
    display->manager.presenter = &display->presenter;
    display->manager.changed = on_output_changed;
    display->manager.data = display;
    output_manager_init(&display->manager);
    return true;
}

struct display *display_create(struct loop *loop, const struct display_config *config,
                               const struct display_listener *listener, struct fault *fault)
{
    if (!display_check_config(config, fault))
        return NULL;
    struct display *display = calloc(1, sizeof *display);
    if (!display) {
        fault_set(fault, FAULT_MEMORY, "no memory for the display");
        return NULL;
    }
    display->config = *config;
    display->listener = *listener;
    set_up(display, loop);
    if (!(is_virtual(display) ? start_virtual(display, fault) : start_real(display, fault))) {
        free(display);
        return NULL;
    }
    display->created = true;
    return display;
}

void display_destroy(struct display *display)
{
    if (!display)
        return;
    if (is_virtual(display)) {
        display->presenter.output->ops->close(display->presenter.output);
    } else {
        if (!display->info.powered)
            display_restore_backlight(&display->config);
        output_manager_finish(&display->manager);
    }
    presenter_finish(&display->presenter);
    loop_disarm(display->presenter.loop, &display->changed_timer);
    free(display);
}

const struct display_info *display_info(const struct display *display)
{
    return &display->info;
}

const struct display_stats *display_stats(const struct display *display)
{
    return &display->presenter.stats;
}

uint64_t display_show(struct display *display, const struct region *damage)
{
    return presenter_show(&display->presenter, damage);
}

uint64_t display_show_tiles(struct display *display, const struct damage *damage,
                            struct point origin)
{
    return presenter_show_tiles(&display->presenter, damage, origin);
}

void display_read(struct display *display, int32_t y, int32_t rows, uint32_t *out)
{
    presenter_read(&display->presenter, box_at(0, y, display->info.width, rows), out);
}

bool display_set_power(struct display *display, bool on, struct fault *fault)
{
    if (on != display->info.powered) {
        bool done = is_virtual(display) || output_manager_set_power(&display->manager, on, fault);
        /* An output that would not turn off has been made black, and this repaints it. */
        presenter_pause(&display->presenter, done && !on);
        if (!done)
            return false;
        display->info.powered = on;
        loop_arm(display->presenter.loop, &display->changed_timer, 0);
    }
    if (!is_virtual(display) && display->info.foreground)
        update_backlight(display);
    return true;
}

bool display_set_brightness(struct display *display, int percent, struct fault *fault)
{
    if (percent < 0 || percent > 100)
        return fault_set(fault, FAULT_INVALID, "the brightness %d is not from 0 to 100", percent);
    if (!is_virtual(display) && !backlight_set(&display->backlight, percent, fault))
        return false;
    if (percent != display->info.brightness)
        loop_arm(display->presenter.loop, &display->changed_timer, 0);
    display->info.brightness = display->wanted_brightness = percent;
    if (!is_virtual(display) && display->info.foreground)
        update_backlight(display);
    return true;
}

void display_restore_backlight(const struct display_config *config)
{
    struct fault ignored; /* most displays have no backlight */
    (void)backlight_set_power(&(struct backlight){BACKLIGHT_CLASS, config->backlight}, true,
                              &ignored);
}

void display_switch_console(struct display *display, int number)
{
    console_switch(&display->manager.console, number);
}

void display_keep_console(struct display *display)
{
    display->manager.console.keep = true;
}
