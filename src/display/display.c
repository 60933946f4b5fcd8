#include "display/display.h"

#include <stdlib.h>
#include <string.h>

#include "display/backlight.h"
#include "display/output_manager.h"
#include "display/nodes.h"

enum {
    STAND_IN_WIDTH = 1920,
    STAND_IN_HEIGHT = 1080
};

struct display {
    struct display_config config;
    struct display_listener listener;
    struct display_info info;
    char device[OUTPUT_PATH_MAX], connector[32]; /* info's, which outlive an output */
    bool created;
    struct timer news; /* tells the listener of what a display_ call changed */
    struct backlight backlight;
    struct keeper keeper; /* not for the virtual display */
    struct presenter presenter;
};

static bool is_virtual(const struct display *display)
{
    return display->config.backend == DISPLAY_VIRTUAL;
}

static void tell_listener(void *data)
{
    struct display *display = data;
    display->listener.changed(display->listener.data);
}

/* With no output, all but `connected` stays as it was. Returns whether anything changed. */
static bool update_info(struct display *display)
{
    const struct presenter *presenter = &display->presenter;
    const struct output *output = presenter->output;
    struct display_info *info = &display->info, old = *info;
    info->width = presenter->screen.x1;
    info->height = presenter->screen.y1;
    info->millihertz = presenter_millihertz(presenter);
    info->connected = output != NULL;
    info->foreground = !display->keeper.away;
    bool moved = output && (strcmp(display->device, output->device) != 0 ||
                            strcmp(display->connector, output->connector) != 0);
    if (output) {
        info->rotate = presenter->conversion.rotate;
        info->backend = output->ops->name;
        info->format = output->format->name;
        memcpy(display->device, output->device, sizeof display->device);
        memcpy(display->connector, output->connector, sizeof display->connector);
    }
    return moved || info->width != old.width || info->height != old.height ||
           info->rotate != old.rotate || info->millihertz != old.millihertz ||
           info->connected != old.connected || info->foreground != old.foreground ||
           info->format != old.format;
}

static void on_keeper_changed(void *data)
{
    struct display *display = data;
    bool was_in_front = display->info.foreground;
    if (!update_info(display))
        return;
    if (!display->info.powered && display->info.foreground != was_in_front)
        backlight_set_power(&display->backlight, was_in_front); /* other consoles need light */
    if (display->info.brightness < 0)
        display->info.brightness = backlight_get(&display->backlight);
    if (display->created)
        tell_listener(display);
}

static struct box stand_in_screen(const struct display_config *config)
{
    int32_t width = config->mode_width ? config->mode_width : STAND_IN_WIDTH;
    int32_t height = config->mode_height ? config->mode_height : STAND_IN_HEIGHT;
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
    display->news = (struct timer){.fire = tell_listener, .data = display};
    display->backlight = (struct backlight){BACKLIGHT_CLASS, config->backlight};
    display->presenter.loop = loop;
    display->presenter.config = config;
    display->presenter.listener = &display->listener;
    presenter_init(&display->presenter, stand_in_screen(config));
}

static bool start_virtual(struct display *display, struct fault *fault)
{
    struct output *output = virtual_open(&display->config, fault);
    if (!output)
        return false;
    presenter_attach(&display->presenter, output, display->info.rotate);
    update_info(display);
    return true;
}

static bool start_real(struct display *display, struct fault *fault)
{
    const struct display_config *config = &display->config;
    if (config->device && !nodes_check(config->backend, config->device, fault))
        return false;
    display->keeper.presenter = &display->presenter;
    display->keeper.changed = on_keeper_changed;
    display->keeper.data = display;
    keeper_init(&display->keeper);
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
            backlight_set_power(&display->backlight, true);
        keeper_finish(&display->keeper);
    }
    presenter_finish(&display->presenter);
    loop_disarm(display->presenter.loop, &display->news);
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

void display_read(struct display *display, int32_t y, int32_t rows, uint32_t *out)
{
    presenter_read(&display->presenter, box_at(0, y, display->info.width, rows), out);
}

bool display_set_power(struct display *display, bool on, struct fault *fault)
{
    if (on == display->info.powered)
        return true;
    if (!is_virtual(display)) {
        if (!keeper_set_power(&display->keeper, on, fault))
            return false;
        if (display->info.foreground)
            backlight_set_power(&display->backlight, on);
    }
    display->info.powered = on;
    presenter_pause(&display->presenter, !on);
    loop_arm(display->presenter.loop, &display->news, 0);
    return true;
}

bool display_set_brightness(struct display *display, int percent, struct fault *fault)
{
    if (percent < 0 || percent > 100)
        return fault_set(fault, FAULT_INVALID, "the brightness %d is not from 0 to 100", percent);
    if (!is_virtual(display) && !backlight_set(&display->backlight, percent, fault))
        return false;
    if (percent != display->info.brightness)
        loop_arm(display->presenter.loop, &display->news, 0);
    display->info.brightness = percent;
    return true;
}

void display_switch_console(struct display *display, int number)
{
    console_switch(&display->keeper.console, number);
}
