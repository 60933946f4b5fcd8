#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/log.h"
#include "base/sysfs.h"
#include "server/config.h"
#include "server/flags.h"
#include "server/listener.h"
#include "server/machine.h"
#include "server/server.h"

enum {
    EXIT_USAGE = 2
};

struct daemon {
    struct server server;
    struct listener listener;
    struct watch signals, parent;
    bool stopping;
    bool restarting; /* another daemon is about to start */
};

static void on_signal(void *data, uint32_t events)
{
    (void)events;
    struct daemon *daemon = data;
    struct signalfd_siginfo signal;
    if (read(daemon->signals.fd, &signal, sizeof signal) != sizeof signal)
        return;
    if (signal.ssi_signo == SIGCHLD) {
        splash_reap(&daemon->server);
        return;
    }
    daemon->stopping = true;
    daemon->restarting = signal.ssi_signo == SIGUSR1;
}

static void on_parent_gone(void *data, uint32_t events)
{
    (void)events;
    ((struct daemon *)data)->stopping = true;
}

/* From here on a signal waits for the loop, so that the console is always put back. */
static int open_signals(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGTERM);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGHUP);
    sigaddset(&set, SIGUSR1);
    sigaddset(&set, SIGCHLD);
    if (signal(SIGPIPE, SIG_IGN) == SIG_ERR || sigprocmask(SIG_BLOCK, &set, NULL) < 0)
        return -1;
    return signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
}

/* Clients and kept layers each take a descriptor. */
static void raise_descriptor_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) < 0)
        return;
    limit.rlim_cur = limit.rlim_max;
    if (setrlimit(RLIMIT_NOFILE, &limit) < 0)
        log_warning("cannot raise the limit on open files: %s", strerror(errno));
}

static bool run(struct daemon *daemon, struct fault *fault)
{
    struct server *server = &daemon->server;
    if (!loop_watch(&server->loop, &daemon->signals, EPOLLIN))
        return fault_set(fault, FAULT_SYSTEM, "cannot watch for signals: %s", strerror(errno));
    if (daemon->parent.fd >= 0 && !loop_watch(&server->loop, &daemon->parent, EPOLLRDHUP))
        return fault_set(fault, FAULT_SYSTEM, "--exit-with-fd: %s", strerror(errno));
    if (daemon->parent.fd >= 0)
        listener_own_file(&daemon->listener); /* a parent that was killed cannot remove it */
    if (!listener_start(&daemon->listener, server, fault))
        return false;
    splash_start(server, daemon->listener.address.sun_path);
    service_ready(server->service);
    while (!daemon->stopping)
        if (!loop_dispatch(&server->loop, -1))
            return fault_set(fault, FAULT_SYSTEM, "the event loop failed: %s", strerror(errno));
    return true;
}

/* The flags name the file and then overrule it, so they are read before it and again after. */
static int read_settings(int argc, char **argv, struct flags *flags, struct settings *settings,
                         struct fault *fault)
{
    if (!flags_parse(argc, argv, flags, settings, fault))
        return fault->kind == FAULT_MEMORY ? EXIT_FAILURE : EXIT_USAGE;
    if (flags->task == TASK_HELP || flags->task == TASK_VERSION)
        return EXIT_SUCCESS;
    const char *path = flags->config;
    if (!path && settings->display.backend != DISPLAY_VIRTUAL && access(RASTERD_CONFIG, F_OK) == 0)
        path = RASTERD_CONFIG;
    if (!path)
        return EXIT_SUCCESS;
    settings_finish(settings);
    settings_init(settings);
    bool loaded = config_load(settings, path, fault);
    /* A mistake in the file must not stand in the way of a bug report, or of getting the console
     * back. */
    if (!loaded && flags->task == TASK_LIST)
        log_warning("%s", fault->text);
    else if (!loaded && flags->task != TASK_RESTORE_CONSOLE)
        return EXIT_FAILURE;
    if (!flags_parse(argc, argv, flags, settings, fault))
        return EXIT_FAILURE;
    flags->config = path;
    return EXIT_SUCCESS;
}

/* The config file may have been edited for the restart, so it is read again. */
static bool next_daemon_takes_console(const struct settings *settings, int argc, char **argv)
{
    struct settings next;
    struct flags flags;
    struct fault ignored;
    settings_init(&next);
    const char *tty = settings->display.tty;
    bool takes =
        read_settings(argc, argv, &flags, &next, &ignored) == EXIT_SUCCESS &&
        next.display.backend != DISPLAY_VIRTUAL &&
        (tty && next.display.tty ? strcmp(tty, next.display.tty) == 0 : tty == next.display.tty);
    settings_finish(&next);
    return takes;
}

static bool serve(const struct settings *settings, const struct flags *flags, int argc, char **argv,
                  struct fault *fault)
{
    struct daemon daemon = {
        .signals = {open_signals(), on_signal, &daemon},
        .parent = {flags->exit_with_fd, on_parent_gone, &daemon},
    };
    if (daemon.signals.fd < 0)
        return fault_set(fault, FAULT_SYSTEM, "cannot take signals: %s", strerror(errno));
    raise_descriptor_limit();

    /* A private daemon inherits its parent's environment, and must not notify systemd for it. */
    struct service service = {0};
    if (flags->exit_with_fd < 0)
        service_init(&service);

    /* The socket comes first: a second daemon must fail before it touches the display. */
    int inherited = flags->listen_fd >= 0 ? flags->listen_fd : service_socket(&service);
    bool served = listener_open(&daemon.listener, settings, inherited, fault) &&
                  server_init(&daemon.server, settings, &service, fault);
    if (served) {
        served = run(&daemon, fault);
        if (daemon.restarting && next_daemon_takes_console(settings, argc, argv))
            display_keep_console(daemon.server.display);
        server_finish(&daemon.server);
    }
    listener_close(&daemon.listener);
    service_finish(&service);
    close(daemon.signals.fd);
    return served;
}

static bool check(const struct settings *settings, const struct flags *flags, struct fault *fault)
{
    struct input_config input = settings_input(settings);
    if (!settings_check(settings, fault) || !display_check_config(&settings->display, fault) ||
        !input_check_config(&input, fault))
        return false;
    if (settings->splash && access(settings->splash, R_OK) < 0)
        return fault_set(fault, FAULT_SYSTEM, "splash: %s: %s", settings->splash, strerror(errno));
    (void)printf("%s: ok\n", flags->config ? flags->config : "no config file, flags alone");
    return true;
}

/* All that a bug report needs to say about the machine. */
static bool list(const struct settings *settings, const struct flags *flags, struct fault *fault)
{
    struct utsname system;
    if (uname(&system) != 0)
        return fault_set(fault, FAULT_SYSTEM, "cannot name the kernel: %s", strerror(errno));
    (void)printf("rasterd " RASTERD_VERSION " on %s %s, %s\n", system.sysname, system.release,
                 system.machine);
    char board[128];
    if (sysfs_read("/sys/firmware/devicetree/base", "model", board, sizeof board) ||
        sysfs_read("/sys/class/dmi/id", "product_name", board, sizeof board)) {
        (void)fputs("Board: ", stdout);
        log_print_escaped(stdout, board);
        (void)putchar('\n');
    }
    (void)printf("Config file: %s\n", flags->config ? flags->config : "none");

    struct input_config input = settings_input(settings);
    if (!display_list(stdout, fault) || !input_list(stdout, &input, fault))
        return false;
    cec_list(stdout);
    return true;
}

static bool do_task(struct settings *settings, const struct flags *flags, int argc, char **argv,
                    struct fault *fault)
{
    struct fault cause;
    switch (flags->task) {
    case TASK_HELP:
        flags_print_help(stdout);
        return true;
    case TASK_VERSION:
        (void)puts("rasterd " RASTERD_VERSION);
        return true;
    case TASK_LIST:
        return list(settings, flags, fault);
    case TASK_CHECK:
        return check(settings, flags, fault);
    case TASK_RESTORE_CONSOLE:
        display_restore_backlight(&settings->display);
        return display_restore_console(settings->display.tty, fault);
    case TASK_SERVE:
        break;
    }
    if (!simd_choose(getenv("RASTERD_SIMD"), &settings->display.simd, &cause))
        return fault_set(fault, cause.kind, "RASTERD_SIMD: %s", cause.text);
    settings_fit_memory(settings, machine_memory(""));
    return settings_check(settings, fault) && serve(settings, flags, argc, argv, fault);
}

int main(int argc, char **argv)
{
    struct settings settings;
    struct flags flags;
    struct fault fault;
    settings_init(&settings);
    int status = read_settings(argc, argv, &flags, &settings, &fault);
    if (status == EXIT_SUCCESS && !do_task(&settings, &flags, argc, argv, &fault))
        status = EXIT_FAILURE;
    if (status == EXIT_SUCCESS && fflush(stdout) != 0) {
        fault_set(&fault, FAULT_SYSTEM, "cannot write the output: %s", strerror(errno));
        status = EXIT_FAILURE;
    }
    if (status != EXIT_SUCCESS)
        log_error("%s", fault.text);
    settings_finish(&settings);
    return status;
}
