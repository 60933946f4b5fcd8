/* The virtual terminal (VT) that the daemon runs on. Once taken, it draws no text (KD_GRAPHICS),
 * reads no keys (K_OFF), and the kernel signals us before it switches away (VT_PROCESS). A locked
 * VT is left in VT_AUTO instead, in which the kernel refuses to leave graphics mode. */
#pragma once

#include "base/fault.h"
#include "base/loop.h"
#include "display/resume.h"

enum {
    CONSOLE_NONE = -1,
    CONSOLE_DEFAULT = 0 /* the controlling terminal if it is a console, or else the active one */
};

/* The caller sets the first five fields and zeroes the rest. */
struct console {
    struct loop *loop;
    int number;
    bool locked;
    /* Called on a VT switch. If `active` is false, it must release the display before it returns.
     * A suspend is reported as a switch away and back. */
    void (*switched)(void *data, bool active);
    void *data;

    bool keep; /* console_finish leaves the VT as it is, for the next daemon */
    bool taken;
    int fd;
    int keyboard_mode; /* the mode to restore at exit */
    struct watch signals;
    struct resume resume;
    struct timer erase_again;
    int erase_tries;
};

/* Reads "tty2", "/dev/tty2", "2", "none" or NULL. */
bool console_parse(const char *tty, int *number, struct fault *fault);

/* If a VT was configured, switches to it, so that the program on the current VT releases the
 * display. */
void console_init(struct console *console);
void console_finish(struct console *console);

/* Call this each time an output has been opened, because a boot splash resets the VT's modes when
 * it exits. Succeeds on a system that has no VTs. */
bool console_take(struct console *console, struct fault *fault);

void console_switch(struct console *console, int number);
