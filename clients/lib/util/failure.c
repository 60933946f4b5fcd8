#include "util/failure.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "utf8.h"
#include "wire.h"

/* A file name can hold any bytes, and a long text can be cut inside a character. */
static void failure_replace_bad_utf8(char *text)
{
    size_t length = strlen(text);
    uint32_t code;
    for (size_t at = 0, step; at < length; at += step) {
        step = utf8_decode(text + at, length - at, &code);
        if (step == 0) {
            text[at] = '?';
            step = 1;
        }
    }
}

bool failure_set_list(struct failure *failure, int status, const char *format, va_list args)
{
    /* The arguments may include the old text. */
    char text[sizeof failure->text];
    if (vsnprintf(text, sizeof text, format, args) < 0)
        text[0] = '\0';
    failure_replace_bad_utf8(text);
    memcpy(failure->text, text, strlen(text) + 1);
    failure->status = status;
    failure->mark = 0;
    return false;
}

bool failure_set(struct failure *failure, int status, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    failure_set_list(failure, status, format, args);
    va_end(args);
    return false;
}

static int failure_status_of_errno(int error)
{
    switch (error) {
    case ENOMEM:
        return RD_ERROR_MEMORY;
    case ENOENT:
    case ENOTDIR:
        return RD_ERROR_NOT_FOUND;
    case EACCES:
    case EPERM:
        return RD_ERROR_DENIED;
    case EISDIR:
    case ENAMETOOLONG:
        return RD_ERROR_INVALID;
    default:
        return RD_ERROR_SYSTEM;
    }
}

int failure_status_of_cause(uint32_t cause)
{
    return cause >= WIRE_CAUSE_INVALID && cause <= WIRE_CAUSE_PROTOCOL ? -(int)cause
                                                                       : RD_ERROR_SYSTEM;
}

bool failure_from_errno(struct failure *failure, const char *format, ...)
{
    int error = errno;
    va_list args;
    va_start(args, format);
    failure_set_list(failure, RD_ERROR_SYSTEM, format, args);
    va_end(args);
    return failure_set(failure, failure_status_of_errno(error), "%s: %s", failure->text,
                       strerror(error));
}

bool failure_prefix(struct failure *failure, const char *subject)
{
    return failure_set(failure, failure->status, "%s: %s", subject, failure->text);
}
