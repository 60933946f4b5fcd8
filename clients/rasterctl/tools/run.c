/* The tools that run a script file: run and render. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "image_input.h"
#include "repeats.h"
#include "script.h"
#include "tools.h"

/* A frame that is shown waits for the display. One that is dropped waits this long, so that a
 * producer which relies on that pace does not spin. */
static const double dropped_frame_seconds = 1.0 / 60;

struct run {
    struct script script;
    const char *name; /* of the file, for messages */
    struct repeats repeats;
};

static void print_problem(void *context, const struct problem *problem)
{
    const struct run *run = context;
    tool_fail_at(STATUS_FAILED, run->name, problem);
}

static void sum_up_repeats(struct run *run)
{
    struct problem summary;
    if (repeats_end_period(&run->repeats, &summary))
        print_problem(run, &summary);
}

static void sum_up_repeats_if_due(struct run *run)
{
    if (tool_now() >= repeats_deadline(&run->repeats))
        sum_up_repeats(run);
}

static void report_drop(void *context, const struct problem *problem)
{
    struct run *run = context;
    sum_up_repeats_if_due(run);
    if (repeats_admit(&run->repeats, problem, tool_now()))
        print_problem(run, problem);
    /* An interruption only shortens the wait. */
    (void)poll(NULL, 0, tool_timeout_ms(tool_now() + dropped_frame_seconds));
}

/* Lets the library run while the script's pipe is idle. It then reconnects to a restarted daemon
 * before the next frame, and unread events do not pile up. */
static bool drain_events(struct run *run)
{
    for (const rd_event *event; (event = rd_next_event(run->script.screen, 0));) {
        if (event->type == RD_EVENT_DISCONNECTED)
            sum_up_repeats(run); /* so that each outage is reported when it begins */
        if (event->type == RD_EVENT_RECONNECTED && event->frame && !script_frame_lost(&run->script))
            return false;
    }
    return true;
}

/* Returns false with the script's `problem` set. */
static bool run_fd(struct run *run, int fd)
{
    struct script *script = &run->script;
    char bytes[1 << 16];
    for (;;) {
        struct pollfd fds[] = {{fd, POLLIN, 0}, {rd_fd(script->screen), POLLIN, 0}};
        if (poll(fds, 2, tool_timeout_ms(repeats_deadline(&run->repeats))) < 0 && errno != EINTR)
            break;
        sum_up_repeats_if_due(run);
        if (fds[1].revents && !drain_events(run))
            return false;
        if (!fds[0].revents)
            continue;
        ssize_t got = read(fd, bytes, sizeof bytes);
        if (got < 0 && errno != EINTR && errno != EAGAIN)
            break;
        if (got == 0)
            return script_end(script);
        if (got > 0 && !script_feed(script, bytes, got))
            return false;
    }
    return problem_set(&script->problem, 0, "cannot read %s: %s", run->name, strerror(errno));
}

/* The length of the folder part of a script's path. It is 0 for a pipe, even one with a path such
 * as /dev/fd/63, so that files are looked for in the current folder. */
static size_t folder_length(const char *file, int fd)
{
    struct stat status;
    const char *slash = strrchr(file, '/');
    if (!slash || strcmp(file, "/dev/stdin") == 0 || fstat(fd, &status) < 0 ||
        !S_ISREG(status.st_mode))
        return 0;
    return slash == file ? 1 : slash - file;
}

/* Starts the script's first frame by removing the layers and clearing base. */
static void clear_screen(struct script *script)
{
    const rd_display_info *info = rd_info(script->screen);
    for (size_t i = 1; info && i < info->layer_count; i++) {
        rd_layer_remove(script->screen, info->layers[i]->name);
        script_remember_layer(script, info->layers[i]->name, false);
    }
    rd_clear(script->screen, rd_rgb(0));
    script->needs_commit = true;
}

/* With `afresh`, it is run_afresh. */
static int run_file(rd_screen *screen, const struct call *call, struct problem *afresh)
{
    const char *file = call->args[0].text;
    bool piped = strcmp(file, "-") == 0;
    int fd = piped ? STDIN_FILENO : open(file, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        struct problem own, *problem = afresh ? afresh : &own;
        problem_set(problem, 0, "cannot open %s: %s", file, strerror(errno));
        return tool_fail_at(STATUS_FAILED, file, problem);
    }
    image_input_note_script(fd);
    char *folder = strndup(file, folder_length(file, fd));
    struct run run = {.name = piped ? "<stdin>" : file};
    struct script *script = &run.script;
    script_init(script, screen);
    script->folder = folder && *folder ? folder : NULL;
    script->tools = tools;
    script->on_warning = print_problem;
    script->context = &run;
    if (call->options->text[OPTION_KEEP_GOING])
        script_keep_going(script, report_drop);
    if (afresh)
        clear_screen(script);
    bool ended = folder ? run_fd(&run, fd) : problem_set(&script->problem, 0, "out of memory");
    sum_up_repeats(&run);
    if (!ended)
        print_problem(&run, &script->problem);
    if (afresh)
        *afresh = script->problem;
    int status = ended && !script->dropped_any ? STATUS_OK : STATUS_FAILED;
    script_finish(script);
    free(folder);
    if (!piped)
        close(fd);
    return status;
}

int run_afresh(rd_screen *screen, const struct call *call, struct problem *problem)
{
    return run_file(screen, call, problem);
}

TOOL(tool_run, "run FILE", "Run a script, or for - standard input", .options = "[--keep-going]",
     .details = "From a pipe, each commit shows as it arrives. With `--keep-going`, a frame that "
                "is refused or finds no daemon is reported and dropped, the script goes on, and "
                "the status at its end is 1.")
{
    int status = rd_status(call->screen);
    if (status < 0 && !(status == RD_ERROR_CONNECTION && call->options->text[OPTION_KEEP_GOING]))
        return tool_library_error(call->screen);
    return run_file(call->screen, call, NULL);
}

bool run_read_size(const struct options *options, int *width, int *height)
{
    const char *text = options->text[OPTION_SIZE] ? options->text[OPTION_SIZE] : "1280x720";
    char *end;
    long w = strtol(text, &end, 10), h = *end == 'x' || *end == 'X' ? strtol(end + 1, &end, 10) : 0;
    *width = (int)w;
    *height = (int)h;
    if (!*end && w >= 1 && w <= 16384 && h >= 1 && h <= 16384)
        return true;
    tool_fail(STATUS_USAGE, "--size must be like 800x480, with sides from 1 to 16384");
    return false;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

TOOL(tool_render, "render FILE",
     "Draw a script into the PNG file named by -o, with no daemon to set up",
     .options = "-o [--size]", .offline = true,
     .details = "It runs on a private virtual display, by default of 1280x720, and the last frame "
                "is saved. `sleep` and `settle` take no time, and move layers on exactly.")
{
    const char *output = call->options->text[OPTION_PICTURE];
    int width, height;
    if (!output)
        return tool_fail(STATUS_USAGE, "render: name the picture to write with -o OUT.png");
    if (is_same_file(output, call->args[0].text))
        return tool_fail(STATUS_USAGE, "render: -o would overwrite the script");
    if (!screenshot_check_name(output) || !run_read_size(call->options, &width, &height))
        return STATUS_USAGE;

    rd_screen *screen =
        rd_connect_virtual(width, height, NULL, (const char *const[]){"--manual-clock", NULL});
    int status = rd_status(screen) < 0 ? tool_library_error(screen) : run_file(screen, call, NULL);
    if (status == STATUS_OK)
        status = screenshot_save(screen, NULL, output);
    rd_close(screen);
    return status;
}
