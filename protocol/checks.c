#include "checks.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "utf8.h"

__attribute__((format(printf, 3, 4))) static bool complain(struct wire_problem *problem,
                                                           bool over_limit, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    if (vsnprintf(problem->text, sizeof problem->text, format, args) < 0)
        problem->text[0] = '\0';
    va_end(args);
    problem->over_limit = over_limit;
    return false;
}

enum wire_read wire_wrong_size(uint32_t size, uint64_t expected, struct wire_problem *problem)
{
    complain(problem, false, "the message has %" PRIu32 " bytes, but its fields take %" PRIu64,
             size, expected);
    return WIRE_READ_BROKEN;
}

bool wire_out_of_range(double value, double low, double high, const char *field,
                       struct wire_problem *problem)
{
    if (isnan(value))
        return complain(problem, false, "%s is not a number", field);
    return complain(problem, value > high || low < 0, "%s %.10g is outside %.10g to %.10g", field,
                    value, low, high);
}

bool wire_check_count(uint32_t count, uint32_t most, const char *field,
                      struct wire_problem *problem)
{
    return count <= most || complain(problem, true, "%" PRIu32 " %s are over the limit of %" PRIu32,
                                     count, field, most);
}

bool wire_check_text(const char *text, uint32_t length, uint32_t most, const char *field,
                     struct wire_problem *problem)
{
    if (length > most)
        return complain(problem, true, "the %s has %" PRIu32 " bytes, over the limit of %" PRIu32,
                        field, length, most);
    if (memchr(text, '\0', length + 1) != text + length)
        return complain(problem, false, "the %s must have a NUL at its end and none inside", field);
    uint32_t code;
    for (size_t at = 0, step; at < length; at += step) {
        step = utf8_decode(text + at, length - at, &code);
        if (step == 0)
            return complain(problem, false, "the %s is not UTF-8 at byte %zu", field, at + 1);
    }
    return true;
}

bool wire_check_integers(const void *run, uint32_t count, int32_t low, int32_t high,
                         const char *field, struct wire_problem *problem)
{
    const int32_t *values = run;
    for (uint32_t i = 0; i < count; i++)
        if (values[i] < low || values[i] > high)
            return wire_out_of_range(values[i], low, high, field, problem);
    return true;
}

bool wire_check_reals(const void *run, uint32_t count, double low, double high, const char *field,
                      struct wire_problem *problem)
{
    const double *values = run;
    for (uint32_t i = 0; i < count; i++)
        if (!wire_check_real(values[i], low, high, field, problem))
            return false;
    return true;
}

bool wire_check_bytes(const uint8_t *run, uint32_t count, int low, int high, const char *field,
                      struct wire_problem *problem)
{
    for (uint32_t i = 0; i < count; i++)
        if (!wire_check_integer(run[i], low, high, field, problem))
            return false;
    return true;
}
