/* The tool that calibrates a touch screen. */
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "fit.h"
#include "tools.h"

static const struct point targets[] = {{0.1, 0.1}, {0.9, 0.1}, {0.9, 0.9}, {0.1, 0.9}, {0.5, 0.5}};

enum {
    TARGET_COUNT = sizeof targets / sizeof *targets
};

/* The largest error of a touch, as a fraction of the screen's side. A careful finger stays below
 * it, and a touch on the wrong place is far above it. */
static const double error_allowed = 0.03;

struct calibration {
    rd_screen *screen;
    int width, height, rotation;
    double timeout; /* seconds for each target */
    bool with_text;

    /* The first touch chooses the device. */
    bool has_device;
    char device[128];
    enum rd_source source;
};

static int show_target(const struct calibration *c, int index, int x, int y)
{
    int side = c->width < c->height ? c->width : c->height;
    int radius = side / 30 + 4;
    rd_clear(c->screen, rd_rgb(0x101820));
    rd_color(c->screen, rd_rgb(0xffffff));
    rd_line(c->screen, x - 2 * radius, y, x + 2 * radius, y);
    rd_line(c->screen, x, y - 2 * radius, x, y + 2 * radius);
    rd_circle(c->screen, x, y, radius);
    if (c->with_text) {
        char text[64];
        snprintf(text, sizeof text, "Touch the cross (%d of %d)", index + 1, TARGET_COUNT);
        rd_font(c->screen, NULL, side / 24.0 + 4);
        rd_align(c->screen, RD_ALIGN_CENTER, RD_VALIGN_MIDDLE);
        rd_text(c->screen, c->width * 0.5, c->height * 0.3, text);
    }
    rd_color(c->screen, rd_rgb(0xff3030));
    rd_fill_circle(c->screen, x, y, 2);
    return rd_commit(c->screen) < 0 ? tool_library_error(c->screen) : STATUS_OK;
}

static bool is_from_device(struct calibration *c, const rd_event *down)
{
    if (!c->has_device) {
        c->has_device = true;
        snprintf(c->device, sizeof c->device, "%s", down->device);
        c->source = down->source;
    }
    if (strcmp(c->device, down->device) == 0)
        return true;
    fprintf(stderr, "Ignoring a touch from another device than the first, \"%s\"\n", c->device);
    return false;
}

/* Waits for one press, and averages its raw positions, because a resistive screen jitters. */
static int read_touch(struct calibration *c, struct point *raw)
{
    double deadline = tool_now() + c->timeout, readings = 0;
    struct point sum = {0, 0};
    uint32_t finger = 0;
    while (tool_now() < deadline) {
        const rd_event *event = rd_next_event(c->screen, tool_timeout_ms(deadline));
        if (!event)
            continue;
        if (event->type == RD_EVENT_DISCONNECTED || event->type == RD_EVENT_RESIZE)
            return tool_fail(STATUS_FAILED, "the screen changed or went away; calibrate again");
        if (event->type == RD_EVENT_LOST)
            readings = 0;
        if (event->type > RD_EVENT_CANCEL || event->source == RD_SOURCE_MOUSE ||
            (readings > 0 ? event->id != finger : event->type != RD_EVENT_DOWN))
            continue;
        if (readings == 0 && !is_from_device(c, event))
            continue;
        if (event->type == RD_EVENT_UP) {
            *raw = (struct point){sum.x / readings, sum.y / readings};
            return STATUS_OK;
        }
        if (readings == 0)
            sum = (struct point){0, 0};
        finger = event->id;
        sum = (struct point){sum.x + event->raw_x, sum.y + event->raw_y};
        readings = event->type == RD_EVENT_CANCEL ? 0 : readings + 1;
    }
    return tool_fail(STATUS_FAILED, "no touch came in %g seconds", c->timeout);
}

static int take_sample(struct calibration *c, int index, struct sample *sample)
{
    double last_x = fmax(c->width - 1, 1), last_y = fmax(c->height - 1, 1);
    int x = (int)lround(targets[index].x * last_x), y = (int)lround(targets[index].y * last_y);
    sample->target = fit_unrotate((struct point){x / last_x, y / last_y}, c->rotation);
    if (show_target(c, index, x, y) != STATUS_OK)
        return STATUS_FAILED;
    fprintf(stderr, "Touch target %d of %d, at %d %d\n", index + 1, TARGET_COUNT, x, y);
    return read_touch(c, &sample->raw);
}

/* A line for all devices serves unless it would reach another touch screen, or lose to a line that
 * names this one. */
static bool must_name_device(const struct calibration *c)
{
    if (!*c->device)
        return false;
    size_t count = 0;
    const rd_stat *stats = rd_stats(c->screen, &count);
    uint64_t itself = c->source == RD_SOURCE_TOUCH;
    for (size_t i = 0; stats && i < count; i++)
        if ((strcmp(stats[i].name, "touch_screens") == 0 && stats[i].value > itself) ||
            (strcmp(stats[i].name, "device_calibrations") == 0 && stats[i].value > 0))
            return true;
    return !stats;
}

static int print_matrix(const struct calibration *c, const struct sample *samples)
{
    double matrix[6];
    if (!fit_matrix(samples, TARGET_COUNT, matrix))
        return tool_fail(STATUS_FAILED, "the touches were all in one place or on one line; if "
                                        "they were not, an axis of the touch screen is dead");
    double error = fit_max_error(samples, TARGET_COUNT, matrix);
    if (error > error_allowed)
        return tool_fail(STATUS_FAILED,
                         "the touches do not agree: one is %.0f%% of the screen away from where "
                         "the others put it; calibrate again, with a stylus if there is one",
                         error * 100);
    fputs("Put this line in rasterd's config file, and restart rasterd:\n", stderr);
    fputs("calibration =", stdout);
    for (int i = 0; i < 6; i++)
        printf(" %.6f", fabs(matrix[i]) < 5e-7 ? 0 : matrix[i]);
    if (must_name_device(c))
        printf(" for %s", c->device);
    putchar('\n');
    return STATUS_OK;
}

TOOL(tool_calibrate, "calibrate", "Show targets to touch, and print the line for the config file",
     .options = "[--timeout]",
     .details = "There are five targets, and it waits for each for up to 60 seconds, or "
                "`--timeout`. The result is the `calibration` line of the daemon's config file. "
                "With several touch screens, run it once for each: the line names the one that "
                "was touched first.")
{
    rd_screen *screen = call->screen;
    const rd_display_info *info = rd_info(screen);
    if (!info)
        return tool_library_error(screen);
    struct calibration c = {
        .screen = screen,
        .width = info->width,
        .height = info->height,
        .rotation = info->rotation,
        .timeout = options_number(call->options, OPTION_TIMEOUT, 60),
    };
    /* If no font is installed, show the targets without the instructions. */
    c.with_text = rd_measure_text(screen, "Touch", 0, &(rd_text_size){0}) == 0;

    /* The layer covers the whole screen, because an uncalibrated touch may land anywhere. */
    char layer[32];
    snprintf(layer, sizeof layer, "calibrate-%ld", (long)getpid());
    rd_layer(screen, layer, 0, 0, c.width, c.height);
    rd_layer_z(screen, layer, INT_MAX);
    if (rd_commit(screen) < 0 || rd_subscribe(screen, layer, RD_POINTER) < 0)
        return tool_library_error(screen);

    struct sample samples[TARGET_COUNT];
    for (int i = 0; i < TARGET_COUNT; i++)
        if (take_sample(&c, i, &samples[i]) != STATUS_OK)
            return STATUS_FAILED;
    rd_layer_remove(screen, layer);
    return rd_commit(screen) < 0 ? tool_library_error(screen) : print_matrix(&c, samples);
}
