#include "tools.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

int tool_fail(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("rasterctl: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return status;
}

int tool_fail_at(int status, const char *file, const struct problem *problem)
{
    if (problem->column == 0)
        return tool_fail(status, "%s", problem->text);
    fprintf(stderr, "%s:%llu:%u: %s\n", file, (unsigned long long)problem->line, problem->column,
            problem->text);
    return status;
}

int tool_refused(const rd_screen *screen)
{
    return tool_fail(STATUS_FAILED, "%s", rd_error(screen));
}

double tool_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int tool_timeout_ms(double deadline)
{
    return isinf(deadline) ? -1 : (int)fmin(fmax(ceil((deadline - tool_now()) * 1e3), 0), INT_MAX);
}

static int outcome(const struct call *call, int status)
{
    return status < 0 ? tool_refused(call->screen) : STATUS_OK;
}

static int tool_wait(const struct call *call)
{
    if (call->count && call->options->text[OPTION_TIMEOUT])
        return tool_fail(STATUS_USAGE, "wait: give SECONDS or --timeout, not both");
    double seconds =
        call->count ? call->v[0].real : options_number(call->options, OPTION_TIMEOUT, 10);
    if (seconds < 0)
        return tool_fail(STATUS_USAGE, "wait: SECONDS must not be negative");
    return outcome(call, rd_wait(call->screen, (int)fmin(seconds * 1e3, INT_MAX)));
}

static int tool_reset(const struct call *call)
{
    const rd_display_info *info = rd_info(call->screen);
    if (!info)
        return tool_refused(call->screen);
    for (size_t i = 0; i < info->layer_count; i++)
        if (info->layers[i]->owner == geteuid() && strcmp(info->layers[i]->name, "base") != 0)
            rd_layer_remove(call->screen, info->layers[i]->name);
    rd_clear(call->screen, rd_rgb(0));
    return outcome(call, rd_commit(call->screen));
}

static int tool_power(const struct call *call)
{
    return outcome(call, rd_power(call->screen, call->v[0].whole == 0));
}

static int tool_brightness(const struct call *call)
{
    if (call->v[0].whole < 0 || call->v[0].whole > 100)
        return tool_fail(STATUS_USAGE, "brightness: PERCENT must be from 0 to 100");
    return outcome(call, rd_brightness(call->screen, call->v[0].whole));
}

static int touch(const struct call *call, enum rd_event_type type)
{
    int finger = (int)options_number(call->options, OPTION_FINGER, 0);
    int x = call->count > 1 ? call->v[1].whole : 0, y = call->count > 1 ? call->v[2].whole : 0;
    return outcome(call, rd_inject_touch(call->screen, type, x, y, finger));
}

static int inject_tap(const struct call *call)
{
    if (!call->options->text[OPTION_FINGER])
        return outcome(call, rd_inject_tap(call->screen, call->v[1].whole, call->v[2].whole));
    int status = touch(call, RD_EVENT_DOWN);
    return status == STATUS_OK ? touch(call, RD_EVENT_UP) : status;
}

static int inject_touch(const struct call *call)
{
    static const enum rd_event_type types[] = {RD_EVENT_DOWN, RD_EVENT_MOVE, RD_EVENT_UP};
    return touch(call, types[call->v[0].whole]);
}

static int inject_cancel(const struct call *call)
{
    return touch(call, RD_EVENT_CANCEL);
}

static int inject_wheel(const struct call *call)
{
    const union value *v = call->v;
    return outcome(call,
                   rd_inject_wheel(call->screen, v[1].whole, v[2].whole, v[3].whole, v[4].whole));
}

static int inject_key(const struct call *call)
{
    const char *key = call->v[1].text;
    return outcome(call, call->count > 2
                             ? rd_inject_key_state(call->screen, key, call->v[2].whole == 0)
                             : rd_inject_key(call->screen, key));
}

static int inject_text(const struct call *call)
{
    return outcome(call, rd_inject_text(call->screen, call->v[1].text));
}

const struct command tools[] = {
    {"", .help = "Scripts and pictures"},
    {"run", "FILE", "Run a script, or for - standard input", .tool = tool_run,
     .options = TAKES(KEEP_GOING)},
    {"render", "FILE", "Draw a script into the PNG file named by -o, with no daemon to set up",
     .tool = tool_render, .options = TAKES(OUTPUT) | TAKES(SIZE)},
    {"screenshot", "[FILE]", "Save the screen as a PNG file, or for - to standard output",
     .tool = tool_screenshot, .options = TAKES(OUTPUT)},
    {"expect", "FILE", "Fail unless the screen looks like that picture", .tool = tool_expect,
     .options = TAKES(TOLERANCE) | TAKES(DIFF) | TAKES(WAIT) | TAKES(TIMEOUT)},
    {"measure-text", "TEXT", "Print the size of a text", .tool = tool_measure_text,
     .options = TAKES(FONT) | TAKES(FONT_SIZE) | TAKES(WIDTH) | TAKES(JSON)},
    {"", .help = "The daemon and the display"},
    {"info", "", "Describe the display and its layers", .tool = tool_info, .options = TAKES(JSON)},
    {"stats", "", "Print the daemon's counters", .tool = tool_stats, .options = TAKES(JSON)},
    {"wait", "[SECONDS]", "Wait until the daemon answers, by default for up to 10 seconds",
     .tool = tool_wait, .options = TAKES(TIMEOUT)},
    {"reset", "", "Remove this user's layers, and clear base", .tool = tool_reset},
    {"power", "on|off", "Turn the display on or off", .tool = tool_power},
    {"brightness", "PERCENT", "Set the backlight", .tool = tool_brightness},
    {"", .help = "Input"},
    {"events", "", "Print touches and keys as they come, one a line: TYPE X Y TAG",
     .tool = tool_events,
     .options = TAKES(JSON) | TAKES(LAYER) | TAKES(ALL) | TAKES(TAPS) | TAKES(LINES) | TAKES(KEYS) |
                TAKES(NO_KEYS) | TAKES(FOCUS) | TAKES(READY) | TAKES(VERBOSE) | TAKES(COUNT) |
                TAKES(TIMEOUT)},
    {"tag-at", "X Y", "Print the tag that a touch there would report", .tool = tool_tag_at,
     .options = TAKES(JSON)},
    {"inject", "tap X Y", "Touch and lift", .tool = inject_tap, .options = TAKES(FINGER)},
    {"inject", "down|move|up X Y", "One step of a touch", .tool = inject_touch,
     .options = TAKES(FINGER)},
    {"inject", "cancel [X Y]", "End a touch without lifting it", .tool = inject_cancel,
     .options = TAKES(FINGER)},
    {"inject", "wheel X Y DX DY", "Turn a wheel by notches, rightwards and downwards",
     .tool = inject_wheel},
    {"inject", "key KEY [down|up]", "Press and release a key such as a, Return or ctrl+c",
     .tool = inject_key},
    {"inject", "text TEXT", "Type a text", .tool = inject_text},
    {"calibrate", "", "Show targets to touch, and print the line for the config file",
     .tool = tool_calibrate, .options = TAKES(TIMEOUT)},
    {"", .help = "Help"},
    {"help", "[COMMAND]", "Explain a command and its options", .tool = tool_help},
    {0},
};
