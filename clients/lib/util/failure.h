/* What went wrong, in words for the user. */
#pragma once

#include <stdarg.h>

#include "rasterd.h"

struct failure {
    int status;    /* an rd_status */
    uint32_t mark; /* the rd_mark of the call that failed, or 0 */
    char text[1024];
};

/* Each returns false, for `return failure_set(...)`. */
__attribute__((cold, format(printf, 3, 4))) bool failure_set(struct failure *failure, int status,
                                                             const char *format, ...);
__attribute__((format(printf, 3, 0))) bool failure_set_list(struct failure *failure, int status,
                                                            const char *format, va_list args);

/* Takes the status from errno, and ends the text with its meaning. */
__attribute__((cold, format(printf, 2, 3))) bool failure_from_errno(struct failure *failure,
                                                                    const char *format, ...);

static inline bool failure_no_memory(struct failure *failure)
{
    failure_set(failure, RD_ERROR_MEMORY, "out of memory");
    return false;
}

/* Puts "subject: " in front. */
bool failure_prefix(struct failure *failure, const char *subject);

/* The rd_status for a cause in one of the daemon's messages. */
int failure_status_of_cause(uint32_t cause);
