#include "repeats.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

bool repeats_admit(struct repeats *repeats, const struct problem *problem, double now)
{
    if (repeats->printed_count == 0)
        repeats->period_end = now + REPEATS_PERIOD;
    bool admitted = repeats->printed_count < REPEATS_CAUSES;
    for (size_t i = 0; admitted && i < repeats->printed_count; i++)
        admitted = strcmp(repeats->printed[i].text, problem->text) != 0;
    if (admitted) {
        repeats->printed[repeats->printed_count++] = *problem;
    } else {
        repeats->unprinted_count++;
        repeats->last_unprinted = *problem;
    }
    return admitted;
}

double repeats_deadline(const struct repeats *repeats)
{
    return repeats->printed_count ? repeats->period_end : INFINITY;
}

bool repeats_end_period(struct repeats *repeats, struct problem *summary)
{
    uint64_t count = repeats->unprinted_count;
    const struct problem *last = &repeats->last_unprinted;
    repeats->printed_count = repeats->unprinted_count = 0;
    *summary = *last;
    if (count > 1)
        problem_set(summary, last->column,
                    "%" PRIu64 " more frames were dropped, the last for this: %s", count,
                    last->text);
    return count > 0;
}
