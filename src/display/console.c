#include "display/console.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/sysfs.h"
#include "display/display.h"
#include "display/fbcon.h"

#define SIGNAL_RELEASE SIGRTMIN
#define SIGNAL_ACQUIRE (SIGRTMIN + 1)

/* The group tty has write permission at most, which is enough for the ioctls. */
#define OPEN_FLAGS (O_WRONLY | O_NOCTTY | O_CLOEXEC | O_NONBLOCK)

/* rasterd-console.service makes a second device node for each VT here. */
#define SERVICE_NODES "/dev/rasterd"

enum {
    ERASE_TRIES = 5
};

bool console_parse(const char *tty, int *number, struct fault *fault)
{
    *number = tty ? CONSOLE_NONE : CONSOLE_DEFAULT;
    if (!tty || strcmp(tty, "none") == 0)
        return true;
    const char *digits = tty + (strncmp(tty, "/dev/tty", 8) == 0 ? 8
                                : strncmp(tty, "tty", 3) == 0    ? 3
                                                                 : 0);
    char *end;
    long value = strtol(digits, &end, 10);
    if (end == digits || *end || value < 0 || value > MAX_NR_CONSOLES)
        return fault_set(fault, FAULT_INVALID, "the console '%s' is not tty1 to tty%d, or none",
                         tty, MAX_NR_CONSOLES);
    *number = (int)value;
    return true;
}

/* Opens the VT, and replaces CONSOLE_DEFAULT in `number` with the real number. The controlling
 * terminal is tried first, because using it needs no privileges. */
static int open_console(int *number)
{
    int fd = open("/dev/tty", OPEN_FLAGS);
    if (fd >= 0) {
        unsigned device;
        if (ioctl(fd, TIOCGDEV, &device) == 0 && major(device) == TTY_MAJOR &&
            minor(device) <= MAX_NR_CONSOLES &&
            (*number == CONSOLE_DEFAULT || *number == (int)minor(device))) {
            *number = (int)minor(device);
            return fd;
        }
        close(fd);
    }
    char name[32];
    struct fault ignored;
    if (*number == CONSOLE_DEFAULT &&
        (!sysfs_read("/sys/class/tty/tty0", "active", name, sizeof name) ||
         !console_parse(name, number, &ignored))) {
        errno = ENOENT;
        return -1;
    }
    (void)snprintf(name, sizeof name, "/dev/tty%d", *number);
    fd = open(name, OPEN_FLAGS);
    if (fd >= 0 || errno != EACCES)
        return fd;
    (void)snprintf(name, sizeof name, SERVICE_NODES "/tty%d", *number);
    fd = open(name, OPEN_FLAGS);
    if (fd < 0)
        errno = EACCES;
    return fd;
}

/* Handles errno after a failed call. Returns true if the system has no VTs, as in a container,
 * which is not an error. Otherwise sets the fault and returns false. */
static bool ignore_if_no_console(int number, struct fault *fault)
{
    if (errno == ENOENT || errno == ENXIO || errno == ENODEV)
        return true;
    if (errno != EACCES && errno != EPERM)
        return fault_set(fault, FAULT_SYSTEM, "cannot control the console tty%d: %s", number,
                         strerror(errno));
    return fault_set(fault, FAULT_DENIED,
                     "no permission to control the console tty%d; start rasterd from that console, "
                     "or with write access to it and CAP_SYS_TTY_CONFIG, or with --tty none",
                     number);
}

/* Returns a working descriptor for the VT. A getty that starts on it calls vhangup, which
 * invalidates every descriptor that was open. */
static int reopen_if_hung_up(struct console *console)
{
    int mode;
    if (ioctl(console->fd, KDGETMODE, &mode) != 0) {
        int fd = open_console(&console->number);
        if (fd >= 0) {
            close(console->fd);
            console->fd = fd;
        }
    }
    return console->fd;
}

static bool is_active(struct console *console)
{
    struct vt_stat state;
    return ioctl(reopen_if_hung_up(console), VT_GETSTATE, &state) != 0 ||
           state.v_active == console->number;
}

/* If both signals are pending, the release is read first, whichever was sent first. So an acquire
 * may be out of date when it is read. */
static void on_signal(void *data, uint32_t events)
{
    (void)events;
    struct console *console = data;
    struct signalfd_siginfo info;
    if (read(console->signals.fd, &info, sizeof info) != sizeof info || info.ssi_code != SI_KERNEL)
        return;
    if ((int)info.ssi_signo == SIGNAL_ACQUIRE) {
        if (is_active(console))
            console->switched(console->data, true);
        return;
    }
    loop_disarm(console->loop, &console->erase_again);
    console->switched(console->data, false);
    /* If the switch fails, no acquire signal will follow, so we take the display back now. */
    if (ioctl(reopen_if_hung_up(console), VT_RELDISP, 1) != 0 && is_active(console))
        console->switched(console->data, true);
}

/* The kernel switches to another VT for a suspend and back after it, so that the program sets up
 * the display and draws again. A locked VT misses that switch, so this stands in for it. */
static void on_resumed(void *data)
{
    struct console *console = data;
    console->switched(console->data, false);
    console->switched(console->data, true);
}

/* The signals are never unblocked, because one may still be pending after console_finish. */
static bool watch_signals(struct console *console)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGNAL_RELEASE);
    sigaddset(&set, SIGNAL_ACQUIRE);
    (void)pthread_sigmask(SIG_BLOCK, &set, NULL);
    console->signals =
        (struct watch){signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK), on_signal, console};
    if (console->signals.fd < 0)
        return false;
    if (loop_watch(console->loop, &console->signals, EPOLLIN))
        return true;
    close(console->signals.fd);
    return false;
}

static bool watch_switches(struct console *console)
{
    console->resume =
        (struct resume){.loop = console->loop, .resumed = on_resumed, .data = console};
    return console->locked ? resume_watch(&console->resume) : watch_signals(console);
}

/* Keeps the console's text from showing between the end of this daemon and the start of the next.
 * At boot, udev may give us the card before its framebuffer, so a refusal is tried again. */
static void erase_text(void *data)
{
    struct console *console = data;
    if (fbcon_erase(console->number) || ++console->erase_tries >= ERASE_TRIES)
        loop_disarm(console->loop, &console->erase_again);
    else
        loop_arm(console->loop, &console->erase_again, clock_now() + SECOND);
}

/* Returns the keyboard mode to restore later. That is never K_OFF, which can be left over from a
 * daemon that was killed. */
static int usable_keyboard_mode(int fd)
{
    int mode;
    return ioctl(fd, KDGKBMODE, &mode) == 0 && mode != K_OFF ? mode : K_UNICODE;
}

static bool restore(int fd, int keyboard_mode)
{
    struct vt_mode automatic = {.mode = VT_AUTO};
    return ioctl(fd, KDSKBMODE, keyboard_mode) == 0 && ioctl(fd, KDSETMODE, KD_TEXT) == 0 &&
           ioctl(fd, VT_SETMODE, &automatic) == 0;
}

void console_init(struct console *console)
{
    int fd = console->number > 0 ? open_console(&console->number) : -1;
    if (fd >= 0) {
        (void)ioctl(fd, VT_ACTIVATE, console->number); /* console_take reports any failure */
        close(fd);
    }
}

bool console_take(struct console *console, struct fault *fault)
{
    if (console->number == CONSOLE_NONE)
        return true;
    if (!console->taken) {
        console->fd = open_console(&console->number);
        if (console->fd < 0)
            return ignore_if_no_console(console->number, fault);
        if (!watch_switches(console)) {
            bool ignored = ignore_if_no_console(console->number, fault);
            close(console->fd);
            return ignored;
        }
        console->keyboard_mode = usable_keyboard_mode(console->fd);
        console->erase_again = (struct timer){.fire = erase_text, .data = console};
        console->taken = true;
        (void)ioctl(console->fd, VT_ACTIVATE, console->number);
    }
    int fd = reopen_if_hung_up(console);
    /* Refusing each switch in VT_PROCESS would also lock the VT, but it would hang a suspend, which
     * waits for its switch for ever. In VT_AUTO the kernel knows to suspend without one. */
    struct vt_mode switching = {.mode = console->locked ? VT_AUTO : VT_PROCESS,
                                .relsig = SIGNAL_RELEASE,
                                .acqsig = SIGNAL_ACQUIRE};
    if (ioctl(fd, VT_SETMODE, &switching) != 0 || ioctl(fd, KDSETMODE, KD_GRAPHICS) != 0 ||
        ioctl(fd, KDSKBMODE, K_OFF) != 0)
        return ignore_if_no_console(console->number, fault);
    erase_text(console);
    return true;
}

void console_finish(struct console *console)
{
    if (!console->taken)
        return;
    if (!console->keep)
        (void)restore(reopen_if_hung_up(console), console->keyboard_mode);
    loop_disarm(console->loop, &console->erase_again);
    if (console->locked) {
        resume_unwatch(&console->resume);
    } else {
        loop_unwatch(console->loop, &console->signals);
        close(console->signals.fd);
    }
    close(console->fd);
}

void console_switch(struct console *console, int number)
{
    /* The kernel validates the number. */
    if (console->taken && !console->locked)
        (void)ioctl(reopen_if_hung_up(console), VT_ACTIVATE, number);
}

bool display_restore_console(const char *tty, struct fault *fault)
{
    int number;
    if (!console_parse(tty, &number, fault))
        return false;
    if (number == CONSOLE_NONE)
        return true;
    int fd = open_console(&number);
    bool restored =
        (fd >= 0 && restore(fd, usable_keyboard_mode(fd))) || ignore_if_no_console(number, fault);
    if (fd >= 0)
        close(fd);
    return restored;
}
