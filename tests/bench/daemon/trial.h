/* Times two things in alternating rounds, and prints the medians and their ratio. */
#pragma once

#include <rasterd.h>
#include <time.h>

#ifdef __cplusplus
extern "C" {
#endif

struct side {
    const char *name;
    void (*run)(void *data);
    void *data;
};

/* Reads --json from the command line. */
void trial_begin(int argc, char **argv);
void trial_compare(struct side measured, struct side against);
void trial_end(void);

/* A figure that stands alone, such as the worst of many delays. */
void trial_report(const char *name, double nanoseconds);

/* Sorts the samples, and gives the one at that fraction of the way up. */
double trial_quantile(double *samples, int count, double fraction);

/* These end the run on a failure. */
rd_screen *trial_screen(int width, int height, const char *threads);
void trial_commit(rd_screen *screen);
uint64_t trial_clock(clockid_t clock); /* in nanoseconds */
__attribute__((noreturn)) void trial_fail(const char *what);

static inline void trial_require(bool condition, const char *what)
{
    if (!condition)
        trial_fail(what);
}

#ifdef __cplusplus
}
#endif
