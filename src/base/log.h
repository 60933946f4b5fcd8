/* One line on standard error for each call. Control characters are escaped, so that a name from a
 * client or a device cannot forge a line. */
#pragma once

#include <stdio.h>
#include <syslog.h>

__attribute__((format(printf, 2, 3))) void log_line(int priority, const char *format, ...);

/* Prints a name that a device chose, for `rasterd --list`, escaped in the same way. */
void log_print_escaped(FILE *out, const char *text);

#define log_error(...) log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LOG_INFO, __VA_ARGS__)
