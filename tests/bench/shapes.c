/* Picks what to run, checks each contender's picture, and times them in alternating rounds. */
#include "base/clock.h"
#include "ours.h"
#include "results.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The first draws the reference picture. BENCH_PEERS lists the libraries that meson found. */
static const struct contender *const contenders[] = {
    &contender_direct, &contender_one_thread,        &contender_all_threads,
    &contender_daemon, &contender_daemon_one_thread, BENCH_PEERS};
static const int32_t sides[SIZE_COUNT] = {16, 64, 256};

enum {
    CONTENDER_COUNT = sizeof contenders / sizeof(const struct contender *),
    MOST_ROUNDS = 101,
};
_Static_assert(+CONTENDER_COUNT <= +MOST_CONTENDERS, "the results have room for every contender");

#define SAMPLE_TIME (50 * MILLISECOND)

/* Bit masks. An empty one stands for everything. */
struct options {
    unsigned rows, sides, contenders;
    int rounds;
    bool json;
};

void bench_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("bench: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputs("\n", stderr);
    va_end(arguments);
    exit(1);
}

static void usage(FILE *out)
{
    (void)fputs("Filters of one kind add up; a kind with none runs in full.\n"
                "  sizes:      16 64 256\n"
                "  rows:       exact smooth",
                out);
    for (int row = 0; row < ROW_COUNT; row++)
        (void)fprintf(out, " %s", row_name(row));
    (void)fputs("\n  contenders:", out);
    for (int i = 0; i < CONTENDER_COUNT; i++)
        (void)fprintf(out, " %s", contenders[i]->name);
    (void)fputs("\nRASTERD_SIMD picks our tier.\n", out);
}

static bool add_filter(struct options *options, const char *word)
{
    unsigned rows = !strcmp(word, "exact") ? EXACT_ROWS : !strcmp(word, "smooth") ? SMOOTH_ROWS : 0;
    unsigned sizes = 0, names = 0;
    for (int row = 0; row < ROW_COUNT; row++)
        rows |= !strcmp(word, row_name(row)) << row;
    for (int i = 0; i < SIZE_COUNT; i++)
        sizes |= (strtol(word, NULL, 10) == sides[i]) << i;
    for (int i = 0; i < CONTENDER_COUNT; i++)
        names |= !strcmp(word, contenders[i]->name) << i;
    options->rows |= rows;
    options->sides |= sizes;
    options->contenders |= names;
    return rows || sizes || names;
}

static struct options parse(char **words)
{
    struct options options = {.rounds = 7};
    for (; *words; words++) {
        if (!strcmp(*words, "--json")) {
            options.json = true;
        } else if (!strcmp(*words, "--help")) {
            usage(stdout);
            exit(0);
        } else if (!strcmp(*words, "--rounds") && words[1]) {
            long rounds = strtol(*++words, NULL, 10);
            if (rounds < 1 || rounds > MOST_ROUNDS)
                bench_fail("--rounds takes 1 to %d", MOST_ROUNDS);
            options.rounds = rounds;
        } else if (!add_filter(&options, *words)) {
            (void)fprintf(stderr, "bench: '%s' is no option or filter\n", *words);
            usage(stderr);
            exit(2);
        }
    }
    return options;
}

static bool is_picked(unsigned mask, int index)
{
    return !mask || mask >> index & 1;
}

static void take_picture(const struct contender *contender, const struct workload *workload,
                         uint32_t *pixels)
{
    contender->clear();
    contender->draw(workload);
    contender->read(pixels);
}

/* Rules differ along a shape's rim, which is more of a small shape. The most is where libgd and
 * SDL2_gfx paint a polygon's edges as well as its inside. */
static double tolerance_of(const struct contender *contender, const struct workload *workload)
{
    if (contender->same_rows >> workload->row & 1)
        return 0;
    if (SMOOTH_ROWS >> workload->row & 1)
        return 0.05;
    return 0.1 + (workload->row == ROW_FILL_POLYGON ? 8.0 : 2.0) / workload->side;
}

static double check_picture(const struct contender *contender, const struct workload *workload,
                            const uint32_t *reference)
{
    static uint32_t pixels[TARGET_PIXELS];
    take_picture(contender, workload, pixels);
    double difference = picture_difference(reference, pixels);
    double tolerance = tolerance_of(contender, workload);
    if (difference > tolerance) {
        bench_fail("%s painted another picture for %s at %d: it differs by %.3g%%, over %g%%",
                   contender->name, row_name(workload->row), workload->side, 100 * difference,
                   100 * tolerance);
    }
    return difference;
}

/* Shapes a second. The first pass brings the contender's target back into the caches, and counts
 * only if it is so slow that this makes no difference. */
static double sample(const struct contender *contender, const struct workload *workload)
{
    uint64_t start = clock_now();
    contender->draw(workload);
    uint64_t elapsed = clock_now() - start;
    int passes = 1;
    if (elapsed < SAMPLE_TIME) {
        start = clock_now();
        for (passes = 0, elapsed = 0; elapsed < SAMPLE_TIME; passes++) {
            contender->draw(workload);
            elapsed = clock_now() - start;
        }
    }
    return (double)passes * ITEM_COUNT * SECOND / elapsed;
}

static int compare_rates(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(struct results *results, enum row row, int32_t side)
{
    static struct workload workload;
    static uint32_t reference[TARGET_PIXELS];
    workload_generate(&workload, row, side);
    take_picture(contenders[0], &workload, reference);
    struct result *result = &results->items[results->count++];
    *result = (struct result){.row = row, .side = side};

    double rates[MOST_CONTENDERS][MOST_ROUNDS] = {0};
    int count = results->contender_count, rounds = results->rounds;
    for (int round = 0; round < rounds; round++) {
        for (int turn = 0; turn < count; turn++) {
            int i = round % 2 ? count - 1 - turn : turn;
            const struct contender *contender = results->contenders[i];
            if (!(contender->rows >> row & 1))
                continue;
            if (round == 0)
                result->difference[i] = check_picture(contender, &workload, reference);
            rates[i][round] = sample(contender, &workload);
        }
    }
    for (int i = 0; i < count; i++) {
        qsort(rates[i], rounds, sizeof(double), compare_rates);
        result->rate[i] = (rates[i][(rounds - 1) / 2] + rates[i][rounds / 2]) / 2;
    }
}

int main(int argc, char **argv)
{
    struct options options = parse(argv + (argc > 0));
    static struct results results;
    results.rounds = options.rounds;
    results.simd = simd_name(ours_simd());
    for (int i = 0; i < CONTENDER_COUNT; i++) {
        if (is_picked(options.contenders, i))
            results.contenders[results.contender_count++] = contenders[i];
        if (is_picked(options.contenders, i) || i == 0)
            contenders[i]->start();
    }

    for (int row = 0; row < ROW_COUNT; row++) {
        for (int size = 0; size < SIZE_COUNT; size++) {
            if (is_picked(options.rows, row) && is_picked(options.sides, size))
                measure(&results, row, sides[size]);
        }
    }
    results.hidden = ours_hidden();
    (options.json ? results_print_json : results_print_table)(&results);

    for (int i = 0; i < CONTENDER_COUNT; i++) {
        if (is_picked(options.contenders, i) || i == 0)
            contenders[i]->stop();
    }
    return 0;
}
