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
    rd_output_info output; /* its texts are not valid */
    double timeout;        /* seconds for each target */
    bool with_text;

    /* The first touch chooses the device. */
    bool has_device;
    char device[128];
    enum rd_source source;
};

static int show_target(const struct calibration *c, int index, int x, int y)
{
    const rd_output_info *output = &c->output;
    int side = output->width < output->height ? output->width : output->height;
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
        rd_text(c->screen, output->x + output->width * 0.5, output->y + output->height * 0.3, text);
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

/* Where a pixel of the output's rectangle is shown, from 0 to 1 between the panel's end pixels. */
static double share_of_panel(int pixel, int size, int view_start, int view_size, int panel_size)
{
    return (view_start + (pixel + 0.5) * view_size / size - 0.5) / fmax(panel_size - 1, 1);
}

static int take_sample(struct calibration *c, int index, struct sample *sample)
{
    const rd_output_info *output = &c->output;
    int x = (int)lround(targets[index].x * (output->width - 1));
    int y = (int)lround(targets[index].y * (output->height - 1));
    struct point on_panel = {
        share_of_panel(x, output->width, output->view_x, output->view_width, output->panel_width),
        share_of_panel(y, output->height, output->view_y, output->view_height,
                       output->panel_height)};
    sample->target = fit_unrotate(on_panel, output->rotation);
    x += output->x;
    y += output->y;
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

static int choose_output(const rd_display_info *info, const char *name, rd_output_info *chosen)
{
    /* This stands for the screen of a daemon that is too old to list its outputs. */
    *chosen = (rd_output_info){.rotation = info->rotation};
    chosen->width = chosen->panel_width = chosen->view_width = info->width;
    chosen->height = chosen->panel_height = chosen->view_height = info->height;
    for (size_t i = 0; i < info->output_count; i++) {
        if (name ? strcasecmp(name, info->outputs[i]->name) == 0 : info->output_count == 1) {
            *chosen = *info->outputs[i];
            return STATUS_OK;
        }
    }
    if (!name && info->output_count == 0)
        return STATUS_OK;
    return tool_fail(name ? STATUS_FAILED : STATUS_USAGE,
                     "calibrate: give --output one of the names that `rasterctl info` lists");
}

TOOL(tool_calibrate, "calibrate", "Show targets to touch, and print the line for the config file",
     .options = "[--timeout] [--output]",
     .details = "There are five targets, and it waits for each for up to 60 seconds, or "
                "`--timeout`. The result is the `calibration` line of the daemon's config file. "
                "With several touch screens, run it once for each: the line names the one that "
                "was touched first. With several outputs, `--output` says which shows the targets.")
{
    rd_screen *screen = call->screen;
    const rd_display_info *info = rd_info(screen);
    if (!info)
        return tool_library_error(screen);
    struct calibration c = {
        .screen = screen,
        .timeout = options_number(call->options, OPTION_TIMEOUT, 60),
    };
    int status = choose_output(info, call->options->text[OPTION_OUTPUT], &c.output);
    if (status != STATUS_OK)
        return status;
    /* If no font is installed, show the targets without the instructions. */
    c.with_text = rd_measure_text(screen, "Touch", 0, &(rd_text_size){0}) == 0;

    /* The layer covers the whole screen, because an uncalibrated touch may land anywhere. */
    char layer[32];
    snprintf(layer, sizeof layer, "calibrate-%ld", (long)getpid());
    rd_layer(screen, layer, 0, 0, rd_screen_width(screen), rd_screen_height(screen));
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
