#include "tools.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

int tool_fail(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("rasterctl: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return status;
}

int tool_fail_at(int status, const char *file, const struct problem *problem)
{
    if (problem->column == 0)
        return tool_fail(status, "%s", problem->text);
    fprintf(stderr, "%s:%llu:%u: %s\n", file, (unsigned long long)problem->line, problem->column,
            problem->text);
    return status;
}

int tool_library_error(const rd_screen *screen)
{
    return tool_fail(STATUS_FAILED, "%s", rd_error(screen));
}

double tool_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int tool_timeout_ms(double deadline)
{
    return isinf(deadline) ? -1 : (int)fmin(fmax(ceil((deadline - tool_now()) * 1e3), 0), INT_MAX);
}

int tool_status(const struct call *call, int status)
{
    return status < 0 ? tool_library_error(call->screen) : STATUS_OK;
}

struct record tool_record(const struct call *call)
{
    return (struct record){stdout, call->options->text[OPTION_JSON] != NULL, false};
}
