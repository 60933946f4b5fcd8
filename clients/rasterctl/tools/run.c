/* The tools that run a script file: run and render. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "script.h"
#include "tools.h"

/* Lets the library run while the script's pipe is idle. It then reconnects to a restarted daemon
 * before the next frame, and unread events do not pile up. */
static bool drain_events(struct script *script)
{
    for (const rd_event *event; (event = rd_next_event(script->screen, 0));)
        if (event->type == RD_EVENT_RECONNECTED && event->frame && !script_frame_lost(script))
            return false;
    return true;
}

static void report_problem(const struct script *script)
{
    tool_fail_at(STATUS_FAILED, script->name, &script->problem);
}

static int run_fd(struct script *script, int fd)
{
    char bytes[1 << 16];
    for (;;) {
        struct pollfd fds[] = {{fd, POLLIN, 0}, {rd_fd(script->screen), POLLIN, 0}};
        if (poll(fds, 2, -1) < 0 && errno != EINTR)
            break;
        if (fds[1].revents && !drain_events(script))
            return tool_fail_at(STATUS_FAILED, script->name, &script->problem);
        if (!fds[0].revents)
            continue;
        ssize_t got = read(fd, bytes, sizeof bytes);
        if (got < 0 && errno != EINTR && errno != EAGAIN)
            break;
        if (got >= 0 && !(got ? script_feed(script, bytes, got) : script_end(script)))
            return tool_fail_at(STATUS_FAILED, script->name, &script->problem);
        if (got == 0)
            return script->dropped_any ? STATUS_FAILED : STATUS_OK;
    }
    return tool_fail(STATUS_FAILED, "cannot read %s: %s", script->name, strerror(errno));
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

static int run_file(rd_screen *screen, const struct call *call, bool skip_sleep)
{
    const char *file = call->args[0].text;
    bool piped = strcmp(file, "-") == 0;
    int fd = piped ? STDIN_FILENO : open(file, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return tool_fail(STATUS_FAILED, "cannot open %s: %s", file, strerror(errno));
    char *folder = strndup(file, folder_length(file, fd));
    struct script script;
    script_init(&script, screen);
    script.folder = folder && *folder ? folder : NULL;
    script.tools = tools;
    script.skip_sleep = skip_sleep;
    script.name = piped ? "<stdin>" : file;
    script.on_drop = call->options->text[OPTION_KEEP_GOING] ? report_problem : NULL;
    int status = folder ? run_fd(&script, fd) : tool_fail(STATUS_FAILED, "out of memory");
    script_finish(&script);
    free(folder);
    if (!piped)
        close(fd);
    return status;
}

TOOL(tool_run, "run FILE", "Run a script, or for - standard input", .options = "[--keep-going]",
     .details = "From a pipe, each commit shows as it arrives. With `--keep-going`, a frame that "
                "is refused or finds no daemon is reported and dropped, the script goes on, and "
                "the status at its end is 1.")
{
    int status = rd_status(call->screen);
    if (status < 0 && !(status == RD_ERROR_CONNECTION && call->options->text[OPTION_KEEP_GOING]))
        return tool_library_error(call->screen);
    return run_file(call->screen, call, false);
}

static bool read_size(const char *text, int *width, int *height)
{
    char *end;
    long w = strtol(text, &end, 10);
    if (*end != 'x' && *end != 'X')
        return false;
    long h = strtol(end + 1, &end, 10);
    *width = (int)w;
    *height = (int)h;
    return !*end && w >= 1 && w <= 16384 && h >= 1 && h <= 16384;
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
                "is saved. `sleep` takes no time.")
{
    const char *output = call->options->text[OPTION_OUTPUT];
    const char *size = call->options->text[OPTION_SIZE];
    int width = 1280, height = 720;
    if (!output)
        return tool_fail(STATUS_USAGE, "render: name the picture to write with -o OUT.png");
    if (is_same_file(output, call->args[0].text))
        return tool_fail(STATUS_USAGE, "render: -o would overwrite the script");
    if (!screenshot_check_name(output))
        return STATUS_USAGE;
    if (size && !read_size(size, &width, &height))
        return tool_fail(STATUS_USAGE, "--size must be like 800x480, with sides from 1 to 16384");

    rd_screen *screen =
        rd_connect_virtual(width, height, NULL, (const char *const[]){"--unpaced", NULL});
    int status = rd_status(screen) < 0 ? tool_library_error(screen) : run_file(screen, call, true);
    if (status == STATUS_OK)
        status = screenshot_save(screen, output);
    rd_close(screen);
    return status;
}
