#include "display/display.h"

#include <stdlib.h>

#include "display/presenter.h"

struct display {
    struct display_config config;
    struct display_listener listener;
    struct display_info info;
    struct timer news;
    struct presenter presenter;
};

static void on_news(void *data)
{
    struct display *display = data;
    display->listener.changed(display->listener.data);
}

struct display *display_create(struct loop *loop, const struct display_config *config,
                               const struct display_listener *listener, struct fault *fault)
{
    if (!display_check_config(config, fault))
        return NULL;
    if (config->backend != DISPLAY_VIRTUAL) {
        fault_set(fault, FAULT_UNSUPPORTED, "this build has only the virtual display");
        return NULL;
    }
    struct display *display = calloc(1, sizeof *display);
    if (!display) {
        fault_set(fault, FAULT_MEMORY, "no memory for the display");
        return NULL;
    }
    struct output *output = virtual_open(config, fault);
    if (!output) {
        free(display);
        return NULL;
    }
    display->config = *config;
    display->listener = *listener;
    display->news = (struct timer){.fire = on_news, .data = display};
    struct presenter *presenter = &display->presenter;
    presenter->loop = loop;
    presenter->config = &display->config;
    presenter->listener = &display->listener;
    presenter_init(presenter, (struct box){0});
    presenter_attach(presenter, output, max32(config->rotate, 0));
    display->info = (struct display_info){presenter->screen.x1,
                                          presenter->screen.y1,
                                          presenter->conversion.rotate,
                                          presenter_millihertz(presenter),
                                          true,
                                          true,
                                          true,
                                          -1,
                                          "virtual",
                                          "",
                                          "",
                                          output->format->name};
    return display;
}

void display_destroy(struct display *display)
{
    if (!display)
        return;
    loop_disarm(display->presenter.loop, &display->news);
    presenter_finish(&display->presenter);
    display->presenter.output->ops->close(display->presenter.output);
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
    (void)fault;
    if (on == display->info.powered)
        return true;
    display->info.powered = on;
    presenter_pause(&display->presenter, !on);
    loop_arm(display->presenter.loop, &display->news, 0);
    return true;
}

bool display_set_brightness(struct display *display, int percent, struct fault *fault)
{
    (void)display, (void)percent;
    return fault_set(fault, FAULT_UNSUPPORTED, "the virtual display has no backlight");
}

void display_switch_console(struct display *display, int number)
{
    (void)display, (void)number;
}

bool display_list(FILE *out, struct fault *fault)
{
    (void)out;
    return fault_set(fault, FAULT_UNSUPPORTED, "this build has only the virtual display");
}

bool display_restore_console(const char *tty, struct fault *fault)
{
    (void)tty;
    return fault_set(fault, FAULT_UNSUPPORTED, "this build has only the virtual display");
}
