/* Keeps a script that fails in every frame from flooding the log. Within a period each cause is
 * printed once, and only so many causes are. The other failures are counted, and summed up when the
 * period ends. Times are in seconds. */
#pragma once

#include "problem.h"

enum {
    REPEATS_PERIOD = 60,
    REPEATS_CAUSES = 10
};

/* Initialise this with zeros. */
struct repeats {
    double period_end;
    struct problem printed[REPEATS_CAUSES];
    size_t printed_count;
    uint64_t unprinted_count;
    struct problem last_unprinted;
};

/* Returns whether the problem should be printed. If not, it is counted. */
bool repeats_admit(struct repeats *repeats, const struct problem *problem, double now);

/* When repeats_end_period is next due; infinity if nothing has been printed. */
double repeats_deadline(const struct repeats *repeats);

/* Forgets what was printed. Returns whether there is a summary to print. */
bool repeats_end_period(struct repeats *repeats, struct problem *summary);
