/* The command line. */
#pragma once

#include "server/settings.h"

enum task {
    TASK_SERVE,
    TASK_HELP,
    TASK_VERSION,
    TASK_LIST,
    TASK_CHECK,
    TASK_RESTORE_CONSOLE
};

struct flags {
    enum task task;
    const char *config;
    int listen_fd, exit_with_fd; /* or -1 */
};

/* Fills `flags`, and sets in `settings` what the command line names. */
bool flags_parse(int argc, char **argv, struct flags *flags, struct settings *settings,
                 struct fault *fault);

void flags_print_help(FILE *out);
