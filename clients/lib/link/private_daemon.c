/* The socket is bound before the daemon starts, so there is no waiting for it to appear. The daemon
 * also gets one end of a socket pair, the lifeline, and exits when the other end closes. So it
 * never outlives this process, however that ends. */
#include "link/private_daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "link/connect.h"
#include "sibling.h"

enum {
    START_MS = 30000,
    STOP_MS = 10000,
    EXIT_USAGE = 2
};

/* The descriptors that the daemon inherits. They become its 2, 3 and 4, in this order. */
enum channel {
    CHANNEL_LOG,
    CHANNEL_LISTENER,
    CHANNEL_LIFELINE,
    CHANNEL_COUNT
};

struct private_daemon {
    pid_t pid, parent;
    int lifeline, log;
    char path[WIRE_PATH_SIZE];
    bool own_directory;
};

static bool daemon_make_path(struct private_daemon *daemon, struct failure *failure)
{
    enum {
        NAME_SIZE = 40
    };
    char *path = daemon->path;
    if (wire_own_socket(path, true) && strlen(path) < WIRE_PATH_SIZE - NAME_SIZE) {
        *strrchr(path, '/') = '\0';
    } else {
        (void)snprintf(path, WIRE_PATH_SIZE, "/tmp/rasterd-XXXXXX");
        daemon->own_directory = mkdtemp(path);
        if (!daemon->own_directory) {
            path[0] = '\0';
            return failure_from_errno(failure, "cannot make a directory in /tmp");
        }
    }
    (void)snprintf(path + strlen(path), NAME_SIZE, "/virtual-%d-%" PRIx64, (int)daemon->parent,
                   (uint64_t)deadline_now());
    return true;
}

/* Renumbers a descriptor to 5 or above, so that setting up 2, 3 and 4 cannot overwrite it. */
static int move_above_channels(int fd)
{
    if (fd < 0)
        return -1;
    int lifted = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + CHANNEL_COUNT);
    close(fd);
    return lifted;
}

static bool daemon_make_channel(int *ours, int *theirs, int flags)
{
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | flags, 0, pair) < 0)
        return false;
    *ours = pair[0];
    *theirs = move_above_channels(pair[1]);
    return *theirs >= 0;
}

static bool daemon_make_channels(struct private_daemon *daemon, int fds[CHANNEL_COUNT],
                                 struct failure *failure)
{
    struct sockaddr_un address;
    int listener =
        move_above_channels(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    fds[CHANNEL_LISTENER] = listener;
    /* The log is only read after a failure, so a full one must not block the daemon. */
    return (listener >= 0 && wire_address(daemon->path, &address) &&
            bind(listener, (struct sockaddr *)&address, sizeof address) == 0 &&
            listen(listener, SOMAXCONN) == 0 &&
            daemon_make_channel(&daemon->log, &fds[CHANNEL_LOG], SOCK_NONBLOCK) &&
            daemon_make_channel(&daemon->lifeline, &fds[CHANNEL_LIFELINE], 0)) ||
           failure_from_errno(failure, "cannot make the socket %s", daemon->path);
}

static size_t list_length(const char *const *list)
{
    size_t length = 0;
    while (list && list[length])
        length++;
    return length;
}

/* A copy of the environment without systemd's variables, which are meant for this program. */
static char **daemon_environment(void)
{
    size_t length = list_length((const char *const *)environ), kept = 0;
    char **variables = calloc(length + 1, sizeof *variables);
    for (size_t i = 0; variables && i < length; i++)
        if (strncmp(environ[i], "NOTIFY_SOCKET=", 14) != 0 &&
            strncmp(environ[i], "LISTEN_", 7) != 0 && strncmp(environ[i], "WATCHDOG_", 9) != 0)
            variables[kept++] = environ[i];
    return variables;
}

static int daemon_set_up_spawn(posix_spawn_file_actions_t *actions, posix_spawnattr_t *attributes,
                               const int fds[CHANNEL_COUNT])
{
    /* With RASTERD_DEBUG the daemon keeps our standard error, so that the user sees its trace. */
    const char *debug = secure_getenv("RASTERD_DEBUG");
    int error = 0;
    for (int i = debug && debug[0] && debug[0] != '0'; i < CHANNEL_COUNT && !error; i++)
        error = posix_spawn_file_actions_adddup2(actions, fds[i], STDERR_FILENO + i);
    if (!error)
        error = posix_spawn_file_actions_addopen(actions, STDIN_FILENO, "/dev/null", O_RDWR, 0);
    if (!error)
        error = posix_spawn_file_actions_adddup2(actions, STDIN_FILENO, STDOUT_FILENO);
    /* In a process group of its own, the daemon survives a Ctrl-C that this program handles. */
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_setsigmask(attributes, &none);
    posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    return error;
}

/* Returns 0 or an errno. */
static int daemon_spawn(pid_t *pid, const char *const *arguments, const int fds[CHANNEL_COUNT])
{
    char **variables = daemon_environment();
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    int error = variables ? daemon_set_up_spawn(&actions, &attributes, fds) : ENOMEM;
    if (!error)
        error = posix_spawnp(pid, arguments[0], &actions, &attributes, (char *const *)arguments,
                             variables);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    free(variables);
    return error;
}

static bool daemon_run(struct private_daemon *daemon, const char *program, const char *size,
                       const char *const *options, const int fds[CHANNEL_COUNT],
                       struct failure *failure)
{
    char nearby[PATH_MAX];
    if (!program)
        program = secure_getenv("RASTERD_PROGRAM");
    bool chosen = program && program[0];
    if (!chosen)
        program = sibling_find(SIBLING_RASTERD, nearby);
    const char *fixed[] = {program,     "--backend",   "virtual", "--size",         size,
                           "--unpaced", "--listen-fd", "3",       "--exit-with-fd", "4"};
    size_t fixed_count = sizeof fixed / sizeof *fixed, option_count = list_length(options);
    const char **arguments = calloc(fixed_count + option_count + 1, sizeof *arguments);
    if (!arguments)
        return failure_no_memory(failure);
    memcpy(arguments, fixed, sizeof fixed);
    for (size_t i = 0; i < option_count; i++)
        arguments[fixed_count + i] = options[i];
    int error = daemon_spawn(&daemon->pid, arguments, fds);
    if (error == ENOENT && !chosen) {
        arguments[0] = RASTERD_BINDIR "/rasterd";
        error = daemon_spawn(&daemon->pid, arguments, fds);
    }
    free(arguments);
    if (!error)
        return true;
    daemon->pid = 0;
    errno = error;
    return failure_from_errno(failure, "cannot run %s%s", program,
                              chosen ? "" : " (install it, or set RASTERD_PROGRAM)");
}

static bool daemon_start(struct private_daemon *daemon, const char *program, const char *size,
                         const char *const *options, struct failure *failure)
{
    int fds[CHANNEL_COUNT] = {-1, -1, -1};
    bool started = daemon_make_path(daemon, failure) &&
                   daemon_make_channels(daemon, fds, failure) &&
                   daemon_run(daemon, program, size, options, fds, failure);
    for (int i = 0; i < CHANNEL_COUNT; i++)
        if (fds[i] >= 0)
            close(fds[i]);
    return started;
}

/* Asks the daemon to exit, and waits until it has. Returns its exit status, or -1. */
static int daemon_end(struct private_daemon *daemon)
{
    if (daemon->pid <= 0)
        return -1;
    /* Unlike closing, this also works while a forked child holds a copy. */
    shutdown(daemon->lifeline, SHUT_WR);
    if (!deadline_poll(daemon->lifeline, POLLIN, deadline_after(STOP_MS)) &&
        waitpid(daemon->pid, NULL, WNOHANG) == 0)
        kill(daemon->pid, SIGKILL);
    int status = 0;
    while (waitpid(daemon->pid, &status, 0) < 0 && errno == EINTR)
        ;
    daemon->pid = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void daemon_explain_exit(struct private_daemon *daemon, struct failure *failure)
{
    int status = daemon_end(daemon) == EXIT_USAGE ? RD_ERROR_INVALID : RD_ERROR_CONNECTION;
    char log[sizeof failure->text];
    ssize_t length = recv(daemon->log, log, sizeof log - 1, MSG_DONTWAIT);
    while (length > 0 && log[length - 1] == '\n')
        length--;
    log[length > 0 ? length : 0] = '\0';
    if (failure->status == RD_ERROR_CONNECTION)
        failure_set(failure, status, "the virtual display did not start: %s",
                    log[0] ? log : "rasterd ended without a word");
}

struct private_daemon *private_daemon_start(struct link *link, int width, int height,
                                            const char *program, const char *const *options)
{
    link->chosen_path = calloc(1, WIRE_PATH_SIZE);
    struct private_daemon *daemon = link->chosen_path ? malloc(sizeof *daemon) : NULL;
    if (!daemon)
        return NULL;
    *daemon = (struct private_daemon){.parent = getpid(), .lifeline = -1, .log = -1};
    char size[32];
    (void)snprintf(size, sizeof size, "%dx%d", width, height);
    bool started = daemon_start(daemon, program, size, options, &link->failure);
    memcpy(link->chosen_path, daemon->path, WIRE_PATH_SIZE);
    if (started && link_connect_by(link, deadline_after(START_MS)))
        return daemon;
    if (started) {
        link_drop(link);
        daemon_explain_exit(daemon, &link->failure);
    }
    link->unrecoverable = true;
    return daemon;
}

void private_daemon_stop(struct private_daemon *daemon)
{
    if (!daemon)
        return;
    /* A forked child that closes its copy of the screen leaves the daemon to the parent. */
    if (daemon->parent == getpid() && daemon->path[0]) {
        daemon_end(daemon);
        unlink(daemon->path);
        *strrchr(daemon->path, '/') = '\0';
        if (daemon->own_directory)
            rmdir(daemon->path);
    }
    if (daemon->lifeline >= 0)
        close(daemon->lifeline);
    if (daemon->log >= 0)
        close(daemon->log);
    free(daemon);
}
