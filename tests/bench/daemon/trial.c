#include "trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

enum {
    ROUNDS = 11
};
#define SAMPLE_TIME (100 * MILLISECOND)

static bool json;
static const char *comma = "";

void trial_fail(const char *what)
{
    (void)fprintf(stderr, "bench: %s\n", what);
    exit(1);
}

rd_screen *trial_screen(int width, int height, const char *threads)
{
    rd_screen *screen = rd_connect_virtual(width, height, BENCH_RASTERD,
                                           (const char *[]){"--threads", threads, NULL});
    trial_commit(screen);
    return screen;
}

void trial_commit(rd_screen *screen)
{
    if (rd_commit(screen) < 0)
        trial_fail(rd_error(screen));
}

uint64_t trial_clock(clockid_t clock)
{
    struct timespec now;
    trial_require(clock_gettime(clock, &now) == 0, "cannot read a clock");
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

void trial_begin(int argc, char **argv)
{
    json = argc > 1 && strcmp(argv[1], "--json") == 0;
    if (json)
        printf("[");
    else
        printf("Microseconds, median of %d rounds, and the first time over the second\n\n", ROUNDS);
}

void trial_end(void)
{
    if (json)
        printf("\n]\n");
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double trial_quantile(double *samples, int count, double fraction)
{
    qsort(samples, (size_t)count, sizeof *samples, compare);
    return samples[(int)(fraction * (count - 1))];
}

/* The first run warms the caches, and is not counted. */
static double sample(struct side side)
{
    side.run(side.data);
    uint64_t start = clock_now(), elapsed = 0;
    int runs = 0;
    for (; elapsed < SAMPLE_TIME; runs++) {
        side.run(side.data);
        elapsed = clock_now() - start;
    }
    return (double)elapsed / runs;
}

void trial_compare(struct side measured, struct side against)
{
    double samples[2][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        samples[0][round] = sample(measured);
        samples[1][round] = sample(against);
    }
    double first = trial_quantile(samples[0], ROUNDS, 0.5) / 1000;
    double second = trial_quantile(samples[1], ROUNDS, 0.5) / 1000;
    if (json)
        printf("%s\n  {\"name\": \"%s\", \"microseconds\": %.2f, \"against\": \"%s\", "
               "\"against_microseconds\": %.2f, \"ratio\": %.3f}",
               comma, measured.name, first, against.name, second, first / second);
    else
        printf("%-44s %9.1f   %-24s %9.1f %7.2fx\n", measured.name, first, against.name, second,
               first / second);
    comma = ",";
}

void trial_report(const char *name, double nanoseconds)
{
    if (json)
        printf("%s\n  {\"name\": \"%s\", \"microseconds\": %.2f}", comma, name, nanoseconds / 1000);
    else
        printf("%-44s %9.1f\n", name, nanoseconds / 1000);
    comma = ",";
}
