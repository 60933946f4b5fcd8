/* What the generated readers check values with. A check that fails says why in `problem`. */
#pragma once

#include "framing.h"

__attribute__((cold)) enum wire_read wire_wrong_size(uint32_t size, uint64_t expected,
                                                     struct wire_problem *problem);
__attribute__((cold)) bool wire_out_of_range(double value, double low, double high,
                                             const char *field, struct wire_problem *problem);

/* The next array of a message, or NULL if it runs past the end. */
static inline const void *wire_read_run(const uint8_t *bytes, uint32_t size, uint64_t *end,
                                        uint64_t run_bytes)
{
    uint64_t start = *end;
    *end += wire_padded(run_bytes);
    return *end <= size ? bytes + start : NULL;
}

static inline __attribute__((always_inline)) bool wire_check_integer(int64_t value, int64_t low,
                                                                     int64_t high,
                                                                     const char *field,
                                                                     struct wire_problem *problem)
{
    return (value >= low && value <= high) ||
           wire_out_of_range((double)value, (double)low, (double)high, field, problem);
}

/* NaN fails both comparisons. */
static inline bool wire_check_real(double value, double low, double high, const char *field,
                                   struct wire_problem *problem)
{
    return (value >= low && value <= high) || wire_out_of_range(value, low, high, field, problem);
}

bool wire_check_count(uint32_t count, uint32_t most, const char *field,
                      struct wire_problem *problem);
bool wire_check_text(const char *text, uint32_t length, uint32_t most, const char *field,
                     struct wire_problem *problem);
bool wire_check_integers(const void *run, uint32_t count, int32_t low, int32_t high,
                         const char *field, struct wire_problem *problem);
bool wire_check_reals(const void *run, uint32_t count, double low, double high, const char *field,
                      struct wire_problem *problem);
bool wire_check_bytes(const uint8_t *run, uint32_t count, int low, int high, const char *field,
                      struct wire_problem *problem);
