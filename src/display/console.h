/* The virtual terminal behind the picture. While it is ours it draws no text, takes no keys, and
 * the kernel asks before it switches to another. */
#pragma once

#include "base/fault.h"
#include "base/loop.h"

enum {
    CONSOLE_NONE = -1,
    CONSOLE_DEFAULT = 0 /* the controlling terminal if it is a console, or else the active one */
};

/* Set the first five fields; the rest starts as zeros. */
struct console {
    struct loop *loop;
    int number;
    bool locked;
    /* On leaving, the display must be let go before this returns. */
    void (*switched)(void *data, bool to_us);
    void *data;

    bool taken;
    int fd;
    int keyboard_mode; /* to go back to */
    struct watch signals;
};

/* Reads "tty2", "/dev/tty2", "2", "none" or NULL. */
bool console_parse(const char *tty, int *number, struct fault *fault);

/* Brings a console that was named to the front, so that whoever has the display lets go of it. */
void console_init(struct console *console);
void console_finish(struct console *console);

/* Call whenever a panel has been lit: a boot splash resets the console as it leaves. A system with
 * no consoles is no failure. */
bool console_take(struct console *console, struct fault *fault);

void console_switch(struct console *console, int number);
