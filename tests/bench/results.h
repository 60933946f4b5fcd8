/* What a run measured, and its two printed forms. */
#pragma once

#include "bench.h"

enum {
    MOST_CONTENDERS = 16,
    SIZE_COUNT = 3
};

/* One row at one size. Both arrays go by contender. */
struct result {
    enum row row;
    int32_t side;
    double rate[MOST_CONTENDERS];       /* the median, in shapes a second; 0 if it did not run */
    double difference[MOST_CONTENDERS]; /* from the reference picture */
};

struct results {
    const struct contender *contenders[MOST_CONTENDERS];
    int contender_count, rounds, count;
    const char *simd;
    unsigned long long hidden; /* see ours_hidden */
    struct result items[ROW_COUNT * SIZE_COUNT];
};

void results_print_table(const struct results *results);
void results_print_json(const struct results *results);
