/* The tool that shows a script in a browser. It starts a private daemon and a rasterview, and runs
 * the script in a child, which a save can end even in the middle of a sleep. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sibling.h"
#include "tools.h"

enum {
    QUOTED_MAX = 500
};

struct preview {
    const struct call *call;
    rd_screen *screen;
    char path[PATH_MAX]; /* of the script, with its links followed */
    sigset_t usual_signals;
    int signals, saves;
    pid_t viewer, runner; /* 0 while there is none */
    FILE *notices;        /* the viewer's standard input */
};

static int fail_to(const char *action)
{
    return tool_fail(STATUS_FAILED, "preview: cannot %s: %s", action, strerror(errno));
}

/* Returns as fork does. The child ends with this process. */
static pid_t start_child(const struct preview *preview)
{
    pid_t pid = fork();
    if (pid == 0 && (prctl(PR_SET_PDEATHSIG, SIGTERM) != 0 ||
                     sigprocmask(SIG_SETMASK, &preview->usual_signals, NULL) != 0))
        _exit(fail_to("set up a child"));
    return pid;
}

static void end_child(pid_t *pid, int signal)
{
    if (*pid > 0 && kill(*pid, signal) == 0)
        (void)waitpid(*pid, NULL, 0); /* its status says nothing new */
    *pid = 0;
}

static int start_viewer(struct preview *preview)
{
    const char *port = preview->call->options->text[OPTION_PORT];
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_to("make a pipe");
    preview->viewer = start_child(preview);
    if (preview->viewer == 0) {
        char nearby[PATH_MAX];
        const char *program = sibling_find(SIBLING_RASTERVIEW, nearby);
        if (dup2(ends[0], STDIN_FILENO) >= 0)
            execlp(program, program, "--control", "--notices", "--port", port ? port : "0",
                   "--socket", rd_socket_path(preview->screen), NULL);
        _exit(fail_to("run rasterview, which is in a package of its own"));
    }
    close(ends[0]);
    preview->notices = fdopen(ends[1], "w");
    return preview->viewer > 0 && preview->notices ? STATUS_OK : fail_to("start rasterview");
}

/* Tells the page what is wrong, and quotes the line. */
static void show_problem(const struct preview *preview, const struct problem *problem)
{
    const char *name = preview->call->args[0].text;
    if (problem->column)
        fprintf(preview->notices, "%s:%llu:%u: ", name, (unsigned long long)problem->line,
                problem->column);
    fprintf(preview->notices, "%s\n", problem->text);
    FILE *script = problem->column ? fopen(name, "re") : NULL;
    char *line = NULL;
    size_t capacity = 0;
    for (uint64_t number = 1; script && getline(&line, &capacity, script) > 0; number++) {
        int length = (int)strcspn(line, "\r\n");
        if (number == problem->line && length > 1) /* of UTF-16, one byte comes before a NUL */
            fprintf(preview->notices, "%.*s\n", length < QUOTED_MAX ? length : QUOTED_MAX, line);
    }
    free(line);
    if (script)
        (void)fclose(script);       /* only read */
    (void)fflush(preview->notices); /* the parent notices if the viewer has gone */
}

static int start_script(struct preview *preview)
{
    end_child(&preview->runner, SIGKILL);
    if (fputc('\n', preview->notices) == EOF || fflush(preview->notices) != 0)
        return fail_to("reach rasterview");
    preview->runner = start_child(preview);
    if (preview->runner != 0)
        return preview->runner > 0 ? STATUS_OK : fail_to("start the script");
    struct problem problem;
    int status = run_afresh(rd_connect(rd_socket_path(preview->screen)), preview->call, &problem);
    if (status != STATUS_OK)
        show_problem(preview, &problem);
    _exit(status);
}

/* An editor may write the file, or put another in its place. So its folder is watched. */
static int watch_script(struct preview *preview)
{
    const char *file = preview->call->args[0].text;
    if (!realpath(file, preview->path))
        return tool_fail(STATUS_FAILED, "cannot open %s: %s", file, strerror(errno));
    char folder[PATH_MAX];
    memcpy(folder, preview->path, sizeof folder);
    preview->saves = inotify_init1(IN_CLOEXEC);
    if (preview->saves < 0 ||
        inotify_add_watch(preview->saves, dirname(folder), IN_CLOSE_WRITE | IN_MOVED_TO) < 0)
        return fail_to("watch the script's folder");
    return STATUS_OK;
}

static bool was_saved(const struct preview *preview)
{
    _Alignas(struct inotify_event) char bytes[4096];
    ssize_t size = read(preview->saves, bytes, sizeof bytes);
    bool saved = false;
    for (ssize_t at = 0; at < size;) {
        const struct inotify_event *event = (const void *)(bytes + at);
        saved |= event->len > 0 && strcmp(event->name, strrchr(preview->path, '/') + 1) == 0;
        at += (ssize_t)(sizeof *event + event->len);
    }
    return saved;
}

static int take_signals(struct preview *preview)
{
    sigset_t taken;
    sigemptyset(&taken);
    sigaddset(&taken, SIGINT);
    sigaddset(&taken, SIGTERM);
    sigaddset(&taken, SIGHUP);
    sigaddset(&taken, SIGPIPE);
    if (sigprocmask(SIG_BLOCK, &taken, &preview->usual_signals) == 0)
        preview->signals = signalfd(-1, &taken, SFD_CLOEXEC);
    return preview->signals >= 0 ? STATUS_OK : fail_to("take signals");
}

/* poll reports the end of the viewer as an error on its pipe. The viewer has said why it ended. */
static int follow_saves(struct preview *preview)
{
    int status = start_script(preview);
    while (status == STATUS_OK) {
        struct pollfd fds[] = {{preview->signals, POLLIN, 0},
                               {fileno(preview->notices), 0, 0},
                               {preview->saves, POLLIN, 0}};
        if (poll(fds, 3, -1) < 0 && errno != EINTR)
            return fail_to("wait");
        if (fds[0].revents || fds[1].revents)
            return fds[0].revents ? STATUS_OK : STATUS_FAILED;
        if (fds[2].revents && was_saved(preview))
            status = start_script(preview);
    }
    return status;
}

TOOL(tool_preview, "preview FILE",
     "Show a script in a browser, and again each time that it is saved",
     .options = "[--size] [--port]", .offline = true,
     .details =
         "It prints the address of a `rasterview` page, on a private virtual display. Errors "
         "show there with their lines, over the last picture that worked. Ctrl-C ends it.")
{
    int width, height;
    if (!run_read_size(call->options, &width, &height))
        return STATUS_USAGE;
    struct preview preview = {.call = call, .signals = -1, .saves = -1};
    int status = watch_script(&preview);
    if (status == STATUS_OK) {
        preview.screen =
            rd_connect_virtual(width, height, NULL, (const char *const[]){"--unpaced=no", NULL});
        status = rd_status(preview.screen) < 0 ? tool_library_error(preview.screen)
                                               : take_signals(&preview);
    }
    if (status == STATUS_OK)
        status = start_viewer(&preview);
    if (status == STATUS_OK)
        status = follow_saves(&preview);
    end_child(&preview.runner, SIGKILL);
    end_child(&preview.viewer, SIGTERM);
    rd_close(preview.screen);
    return status;
}
