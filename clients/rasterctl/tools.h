/* What the tools share. A tool is a command of rasterctl that is not a script command, such as
 * `info` or `events`. Each is defined in tools/; see command.h. */
#pragma once

#include "command.h"
#include "options.h"
#include "record.h"

enum exit_status {
    STATUS_OK,
    STATUS_FAILED,
    STATUS_USAGE
};

extern const struct command tools[];

/* These print an error to standard error, and return the exit status. */
__attribute__((format(printf, 2, 3))) int tool_fail(int status, const char *format, ...);
int tool_fail_at(int status, const char *file, const struct problem *problem);
int tool_library_error(const rd_screen *screen);

/* Turns the result of a library call into an exit status, and prints the error if it failed. */
int tool_status(const struct call *call, int status);

/* Starts a record on standard output, in JSON if --json was given. */
struct record tool_record(const struct call *call);

/* The monotonic clock, in seconds. */
double tool_now(void);

/* The time left until a deadline on that clock, as a timeout for poll. INFINITY gives -1. */
int tool_timeout_ms(double deadline);

/* The --size of a private display. Returns false, and prints the reason, if it is bad. */
bool run_read_size(const struct options *options, int *width, int *height);

/* Runs the call's script, whose first frame also removes all that was on the screen. After a
 * failure, which has been printed, `problem` has its cause. */
int run_afresh(rd_screen *screen, const struct call *call, struct problem *problem);

/* Returns false, and prints the reason, if a PNG file should not be written under that name. */
bool screenshot_check_name(const char *file);

/* Saves an output, or for NULL the screen, as a PNG file, or for "-" to standard output. */
int screenshot_save(rd_screen *screen, const char *output, const char *file);

/* Prints the help for one command, or the overview if `name` is NULL. */
int help_print(const char *name);

/* Lists what may follow these arguments, for a shell's completion. */
int help_complete(char **arguments);
