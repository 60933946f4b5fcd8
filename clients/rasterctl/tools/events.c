/* The tool that prints input events. */
#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "tools.h"
#include "typing.h"

static bool is_pointer(const rd_event *event)
{
    return event->type >= RD_EVENT_DOWN && event->type <= RD_EVENT_WHEEL;
}

static bool is_key(const rd_event *event)
{
    return event->type >= RD_EVENT_KEY_DOWN && event->type <= RD_EVENT_KEY_UP;
}

static bool is_motion(const rd_event *event)
{
    return event->type == RD_EVENT_SCROLL || event->type == RD_EVENT_MOTION_END;
}

static bool is_line(const char *type)
{
    return strcmp(type, "line") == 0;
}

static void add_pointer(struct record *record, const rd_event *event)
{
    static const char *const sources[] = {"touch", "mouse", "tablet"};
    record_text(record, "down_tag", event->down_tag);
    record_flag(record, "tapped", event->tapped);
    record_number(record, "distance", event->distance);
    record_text(record, "layer", event->layer);
    record_number(record, "layer_x", event->layer_x);
    record_number(record, "layer_y", event->layer_y);
    record_text(record, "source", event->source <= RD_SOURCE_TABLET ? sources[event->source] : "");
    record_text(record, "device", event->device);
    record_count(record, "id", event->id);
    record_count(record, "button", event->button);
    record_number(record, "wheel_x", event->wheel_x);
    record_number(record, "wheel_y", event->wheel_y);
    record_number(record, "raw_x", event->raw_x);
    record_number(record, "raw_y", event->raw_y);
}

static void add_key(struct record *record, const rd_event *event)
{
    static const char *const names[] = {"shift", "ctrl", "alt", "super", "caps_lock", "num_lock"};
    record_text(record, "key", event->key);
    record_text(record, "text", event->text);
    record_count(record, "code", event->code);
    record_name(record, "modifiers");
    putchar('[');
    for (size_t i = 0, listed = 0; i < sizeof names / sizeof *names; i++)
        if (event->modifiers & 1U << i)
            printf("%s\"%s\"", listed++ ? ", " : "", names[i]);
    putchar(']');
}

static void add_motion(struct record *record, const rd_event *event)
{
    record_text(record, "layer", event->layer);
    record_number(record, "scroll_x", event->scroll_x);
    record_number(record, "scroll_y", event->scroll_y);
    if (event->type == RD_EVENT_MOTION_END) {
        record_text(record, "motion", event->motion);
        record_flag(record, "completed", event->completed);
    }
}

static void print_json(const char *type, const rd_event *event)
{
    struct record record = {stdout, true, false};
    record_text(&record, "type", type);
    record_number(&record, "x", event->x);
    record_number(&record, "y", event->y);
    record_text(&record, "tag", event->tag);
    if (is_pointer(event))
        add_pointer(&record, event);
    if (is_key(event))
        add_key(&record, event);
    if (is_motion(event))
        add_motion(&record, event);
    if (is_line(type))
        record_text(&record, "text", event->text);
    if (event->width) {
        record_number(&record, "width", event->width);
        record_number(&record, "height", event->height);
    }
    if (event->type == RD_EVENT_LOST)
        record_count(&record, "count", event->count);
    if (event->type == RD_EVENT_RECONNECTED)
        record_flag(&record, "restored", event->restored);
    record_count(&record, "time", event->time);
    record_end(&record);
}

/* Every line starts with a type and two numbers, so that one shell `read` can parse them all. */
static void print_plain(const char *type, const rd_event *event)
{
    if (event->type == RD_EVENT_WHEEL)
        printf("%s %d %d", type, event->wheel_x, event->wheel_y);
    else if (is_motion(event))
        printf("%s %d %d", type, event->scroll_x, event->scroll_y);
    else if (event->width)
        printf("%s %d %d", type, event->width, event->height);
    else
        printf("%s %d %d", type, event->x, event->y);
    const char *rest = is_key(event) ? event->key : event->restored ? "restored" : event->tag;
    if (is_line(type))
        rest = event->text;
    else if (is_motion(event))
        rest = event->layer;
    fputs(*rest ? " " : "", stdout);
    record_put_plain(stdout, rest);
    putchar('\n');
}

static bool print_event(const struct options *options, const char *type, const rd_event *event)
{
    (options->text[OPTION_JSON] ? print_json : print_plain)(type, event);
    return fflush(stdout) == 0;
}

static bool print_ready(const struct call *call)
{
    rd_event ready = {
        .time = (uint64_t)(tool_now() * 1e9),
        .tag = "",
        .width = rd_screen_width(call->screen),
        .height = rd_screen_height(call->screen),
    };
    return print_event(call->options, "ready", &ready);
}

static bool has_selector(const struct options *options)
{
    return options->text[OPTION_TAPS] || options->text[OPTION_LINES] || options->text[OPTION_KEYS];
}

static bool needs_keys(const struct options *options)
{
    return options->text[OPTION_LINES] || options->text[OPTION_KEYS] ||
           (!has_selector(options) && !options->text[OPTION_NO_KEYS]);
}

/* The type to print an event as, or NULL if it is not wanted. */
static const char *shown_type(const struct options *options, const rd_event *event)
{
    if (is_pointer(event) && has_selector(options))
        return options->text[OPTION_TAPS] && event->tapped && event->button == 1 ? "tap" : NULL;
    if (is_motion(event) && has_selector(options))
        return NULL;
    if (is_key(event) && !options->text[OPTION_KEYS] &&
        (has_selector(options) || options->text[OPTION_NO_KEYS]))
        return NULL;
    bool minor = event->type == RD_EVENT_FOCUS || event->type == RD_EVENT_UNFOCUS ||
                 event->type == RD_EVENT_DISPLAY;
    return !minor || options->text[OPTION_VERBOSE] ? rd_event_name(event->type) : NULL;
}

/* Waits for an event or the deadline. Returns false if the reader of standard output has gone: poll
 * reports that as an error on the pipe, with no need to write. */
static bool wait_for_more(rd_screen *screen, double deadline)
{
    struct pollfd fds[] = {{STDOUT_FILENO, 0, 0}, {rd_fd(screen), POLLIN, 0}};
    return poll(fds, 2, tool_timeout_ms(deadline)) < 0 ? errno == EINTR : !fds[0].revents;
}

static int subscribe(const struct call *call)
{
    const struct options *options = call->options;
    const char *const *given = options->text;
    if (given[OPTION_NO_INPUT] &&
        (has_selector(options) || given[OPTION_ALL] || given[OPTION_LAYER] || given[OPTION_FOCUS] ||
         given[OPTION_COUNT]))
        return tool_fail(STATUS_USAGE, "events: --no-input does not go with an option about input");
    if (given[OPTION_NO_INPUT])
        return STATUS_OK;
    if (given[OPTION_ALL] && given[OPTION_LAYER])
        return tool_fail(STATUS_USAGE, "events: give --all or --layer, not both");
    if (given[OPTION_NO_KEYS] && needs_keys(options))
        return tool_fail(STATUS_USAGE, "events: --no-keys does not go with --keys or --lines");
    if (given[OPTION_FOCUS] && (given[OPTION_ALL] || !needs_keys(options)))
        return tool_fail(
            STATUS_USAGE,
            "events: --focus needs keys or lines to print, and does not go with --all");
    unsigned interest = needs_keys(options) ? RD_KEYS : 0;
    if (given[OPTION_TAPS] || !has_selector(options))
        interest |= RD_POINTER;
    /* --all only copies input. Asking for RD_KEYS too would take the keys from the program that is
     * being watched. */
    if (given[OPTION_ALL])
        interest = RD_ALL;
    if (rd_subscribe(call->screen, given[OPTION_LAYER], interest) < 0 ||
        (given[OPTION_FOCUS] && rd_focus(call->screen) < 0))
        return tool_library_error(call->screen);
    return STATUS_OK;
}

TOOL(tool_events, "events", "Print touches and keys as they come, one a line: TYPE X Y TAG",
     .options = "[--json] [--layer] [--all] [--taps] [--lines] [--keys] [--no-keys] [--no-input] "
                "[--focus] [--ready] [--verbose] [--count] [--timeout]",
     .details = "For a key, TAG is the key's name; `--json` prints every field. It outlasts "
                "restarts of the daemon, and ends when its reader does. `--taps`, `--lines` and "
                "`--keys` combine; with none of them, all input is printed. If `--timeout` passes "
                "before `--count` is reached, the status is 1.")
{
    const struct options *options = call->options;
    int status = subscribe(call);
    /* main reports a failed write. */
    if (status != STATUS_OK || (options->text[OPTION_READY] && !print_ready(call)))
        return status;

    struct typing typing = {0};
    double wanted = options_number(options, OPTION_COUNT, INFINITY), seen = 0;
    double deadline = tool_now() + options_number(options, OPTION_TIMEOUT, INFINITY);
    while (seen < wanted && tool_now() < deadline) {
        const rd_event *event = rd_next_event(call->screen, 0);
        if (!event) {
            if (!wait_for_more(call->screen, deadline))
                return STATUS_OK;
            continue;
        }
        const char *type = shown_type(options, event);
        if (type && !print_event(options, type, event))
            return STATUS_OK;
        seen += type && (is_pointer(event) || is_key(event));
        const char *text = options->text[OPTION_LINES] ? typing_take(&typing, event) : NULL;
        if (text && seen++ < wanted &&
            !print_event(options, "line",
                         &(rd_event){.time = event->time, .tag = "", .text = text}))
            return STATUS_OK;
    }
    if (options->text[OPTION_COUNT] && seen < wanted)
        return tool_fail(STATUS_FAILED, "only %.0f of %.0f events came in time", seen, wanted);
    return STATUS_OK;
}
