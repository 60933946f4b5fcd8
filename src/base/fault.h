/* Why something was refused, in words for the person who asked for it. */
#pragma once

#include <stdbool.h>

enum fault_kind {
    FAULT_NONE,
    FAULT_INVALID,     /* the request makes no sense */
    FAULT_LIMIT,       /* it is over a documented limit */
    FAULT_MEMORY,      /* an allocation failed */
    FAULT_NOT_FOUND,   /* it names something that is not there */
    FAULT_DENIED,      /* the caller may not do it */
    FAULT_UNSUPPORTED, /* this build or this device cannot do it */
    FAULT_SYSTEM,      /* a system call failed */
};

struct fault {
    enum fault_kind kind;
    char text[512];
};

/* Returns false, so that a function can end with `return fault_set(...)`. */
__attribute__((format(printf, 3, 4))) bool fault_set(struct fault *fault, enum fault_kind kind,
                                                     const char *format, ...);
