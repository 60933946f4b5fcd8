/* The tools that query or control the daemon and its display. */
#include <limits.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "tools.h"

enum {
    FIRST_ANSWER_MS = 5000
};

static void print_outputs_json(struct record *record, const rd_display_info *info)
{
    record_name(record, "outputs");
    putchar('[');
    for (size_t i = 0; i < info->output_count; i++) {
        const rd_output_info *output = info->outputs[i];
        struct record item = {stdout, true, false};
        fputs(i ? ", " : "", stdout);
        record_text(&item, "name", output->name);
        record_number(&item, "x", output->x);
        record_number(&item, "y", output->y);
        record_number(&item, "width", output->width);
        record_number(&item, "height", output->height);
        record_number(&item, "panel_width", output->panel_width);
        record_number(&item, "panel_height", output->panel_height);
        record_number(&item, "view_x", output->view_x);
        record_number(&item, "view_y", output->view_y);
        record_number(&item, "view_width", output->view_width);
        record_number(&item, "view_height", output->view_height);
        record_number(&item, "rotation", output->rotation);
        record_number(&item, "refresh", output->refresh);
        record_flag(&item, "connected", output->connected);
        record_flag(&item, "powered", output->powered);
        record_flag(&item, "paces", output->paces);
        record_number(&item, "brightness", output->brightness);
        record_text(&item, "backend", output->backend);
        record_text(&item, "device", output->device);
        record_text(&item, "format", output->format);
        record_close(&item);
    }
    putchar(']');
}

static void print_outputs_plain(struct record *record, const rd_display_info *info)
{
    for (size_t i = 0; i < info->output_count; i++) {
        const rd_output_info *output = info->outputs[i];
        record_text(record, "output", output->name);
        printf(": %dx%d at %d %d, panel %dx%d, rotation %d, %g Hz, %s, %s%s", output->width,
               output->height, output->x, output->y, output->panel_width, output->panel_height,
               output->rotation, output->refresh, output->connected ? "connected" : "not connected",
               output->powered ? "on" : "off", output->paces ? ", sets the pace" : "");
    }
}

static void print_layers_json(struct record *record, const rd_display_info *info)
{
    record_name(record, "layers");
    putchar('[');
    for (size_t i = 0; i < info->layer_count; i++) {
        const rd_layer_info *layer = info->layers[i];
        struct record item = {stdout, true, false};
        fputs(i ? ", " : "", stdout);
        record_text(&item, "name", layer->name);
        record_number(&item, "x", layer->x);
        record_number(&item, "y", layer->y);
        record_number(&item, "width", layer->width);
        record_number(&item, "height", layer->height);
        record_number(&item, "z", layer->z);
        record_number(&item, "opacity", layer->opacity);
        record_flag(&item, "visible", layer->visible);
        record_flag(&item, "kept", layer->kept);
        record_count(&item, "owner", layer->owner);
        record_number(&item, "window_width", layer->window_width);
        record_number(&item, "window_height", layer->window_height);
        record_number(&item, "scroll_x", layer->scroll_x);
        record_number(&item, "scroll_y", layer->scroll_y);
        record_close(&item);
    }
    putchar(']');
}

static void print_layers_plain(struct record *record, const rd_display_info *info)
{
    for (size_t i = 0; i < info->layer_count; i++) {
        const rd_layer_info *layer = info->layers[i];
        record_text(record, "layer", layer->name);
        printf(": %dx%d at %d %d, z %d, opacity %.3g, %s, %s, user %u", layer->width, layer->height,
               layer->x, layer->y, layer->z, layer->opacity, layer->visible ? "visible" : "hidden",
               layer->kept ? "kept" : "not kept", (unsigned)layer->owner);
        if (layer->window_width < layer->width || layer->window_height < layer->height ||
            layer->scroll_x || layer->scroll_y)
            printf(", window %dx%d from %d %d", layer->window_width, layer->window_height,
                   layer->scroll_x, layer->scroll_y);
    }
}

TOOL(tool_info, "info", "Describe the display and its layers", .options = "[--json]",
     .details = "It gives the display's size, rotation, back end and state, then the outputs, and "
                "then the layers, bottom first.")
{
    const rd_display_info *info = rd_info(call->screen);
    if (!info)
        return tool_library_error(call->screen);
    struct record record = tool_record(call);
    record_number(&record, "width", info->width);
    record_number(&record, "height", info->height);
    record_number(&record, "rotation", info->rotation);
    record_number(&record, "refresh", info->refresh);
    record_text(&record, "backend", info->backend);
    record_text(&record, "device", info->device);
    record_text(&record, "connector", info->connector);
    record_text(&record, "format", info->format);
    record_flag(&record, "connected", info->connected);
    record_flag(&record, "foreground", info->foreground);
    record_flag(&record, "powered", info->powered);
    record_number(&record, "brightness", info->brightness);
    record_flag(&record, "control", info->control);
    record_text(&record, "simd", info->simd);
    record_text(&record, "version", info->version);
    record_text(&record, "socket", rd_socket_path(call->screen));
    (record.json ? print_outputs_json : print_outputs_plain)(&record, info);
    (record.json ? print_layers_json : print_layers_plain)(&record, info);
    record_end(&record);
    return STATUS_OK;
}

TOOL(tool_stats, "stats", "Print the daemon's counters", .options = "[--json]",
     .details = "Among them are `frames`, `flips` and `pixels_copied`.")
{
    size_t count;
    const rd_stat *stats = rd_stats(call->screen, &count);
    if (!stats)
        return tool_library_error(call->screen);
    struct record record = tool_record(call);
    for (size_t i = 0; i < count; i++)
        record_count(&record, stats[i].name, stats[i].value);
    record_end(&record);
    return STATUS_OK;
}

TOOL(tool_wait, "wait [SECONDS]", "Wait until the daemon answers, by default for up to 10 seconds",
     .options = "[--timeout]", .offline = true,
     .details = "Give the limit as either SECONDS or `--timeout`. A socket that is there but does "
                "not answer gets 5 seconds more, or, if no limit is given and systemd is starting "
                "the daemon, 90 more.")
{
    if (call->count && call->options->text[OPTION_TIMEOUT])
        return tool_fail(STATUS_USAGE, "wait: give SECONDS or --timeout, not both");
    double seconds =
        call->count ? call->args[0].real : options_number(call->options, OPTION_TIMEOUT, 10);
    if (seconds < 0)
        return tool_fail(STATUS_USAGE, "wait: SECONDS must not be negative");

    /* rd_connect may wait 90 s for a daemon that is being started, which would overrun a limit that
     * the user gave. The first answer still needs some time, or `wait 0` could never succeed. */
    const char *path = call->options->text[OPTION_SOCKET];
    bool limited = call->count || call->options->text[OPTION_TIMEOUT];
    rd_screen *screen = limited ? rd_connect_timeout(path, FIRST_ANSWER_MS) : rd_connect(path);
    int status = rd_wait(screen, (int)fmin(seconds * 1e3, INT_MAX)) < 0 ? tool_library_error(screen)
                                                                        : STATUS_OK;
    rd_close(screen);
    return status;
}

TOOL(tool_reset, "reset", "Remove this user's layers, and clear base",
     .details = "The layers of running programs are removed too.")
{
    const rd_display_info *info = rd_info(call->screen);
    if (!info)
        return tool_library_error(call->screen);
    for (size_t i = 0; i < info->layer_count; i++)
        if (info->layers[i]->owner == geteuid() && strcmp(info->layers[i]->name, "base") != 0)
            rd_layer_remove(call->screen, info->layers[i]->name);
    rd_clear(call->screen, rd_rgb(0));
    return tool_status(call, rd_commit(call->screen));
}

TOOL(tool_power, "power on|off", "Turn the display on or off. While off, it still takes touches",
     .options = "[--output]",
     .details = "After `power off` the display is dark until `power on`. Input does not wake it, "
                "and touches are still delivered to the buttons that nobody can see.")
{
    return tool_status(call, rd_output_power(call->screen, call->options->text[OPTION_OUTPUT],
                                             call->args[0].whole == 0));
}

TOOL(tool_power_sleep, "power sleep", "Turn the display off until the next input",
     .details = "Every output goes dark at once, and any input wakes them. The touch that does so "
                "is swallowed; a key is delivered.")
{
    return tool_status(call, rd_power_sleep(call->screen));
}

TOOL(tool_brightness, "brightness PERCENT", "Set the backlight", .options = "[--output]")
{
    if (call->args[0].whole < 0 || call->args[0].whole > 100)
        return tool_fail(STATUS_USAGE, "brightness: PERCENT must be from 0 to 100");
    return tool_status(call, rd_output_brightness(call->screen, call->options->text[OPTION_OUTPUT],
                                                  call->args[0].whole));
}
