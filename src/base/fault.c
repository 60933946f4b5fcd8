#include "base/fault.h"

#include <stdarg.h>
#include <stdio.h>

bool fault_set(struct fault *fault, enum fault_kind kind, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    if (vsnprintf(fault->text, sizeof fault->text, format, args) < 0)
        fault->text[0] = '\0';
    va_end(args);
    fault->kind = kind;
    return false;
}
