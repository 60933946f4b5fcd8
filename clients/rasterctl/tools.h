/* The commands of rasterctl that are not script commands. */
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

/* These print to standard error, and give the exit status. */
__attribute__((format(printf, 2, 3))) int tool_fail(int status, const char *format, ...);
int tool_fail_at(int status, const char *file, const struct problem *problem);
int tool_refused(const rd_screen *screen);

/* Turns the result of a library call into an exit status, and prints the error if it failed. */
int tool_status(const struct call *call, int status);

/* Starts a record on standard output, in JSON if --json was given. */
struct record tool_record(const struct call *call);

/* Seconds on a clock that never jumps, and the time from now until then as poll takes it. */
double tool_now(void);
int tool_timeout_ms(double deadline);

/* False, with the reason printed, if a PNG file should not be written there. */
bool screenshot_check_name(const char *file);

/* Saves the screen as a PNG file, or for "-" to standard output. */
int screenshot_save(rd_screen *screen, const char *file);

/* Explains a command, or for NULL all of them. */
int help_print(const char *name);

/* Lists what may follow these arguments, for a shell's completion. */
int help_complete(char **arguments);
