/* The calls that ask the daemon about the display, its counters and its tags. */
#pragma once

#include "rasterd.h"
#include "wire.h"

/* A copy of an `output` message. */
struct output {
    struct wire_output fields; /* its text pointers are stale: use the arrays below */
    char backend[WIRE_NAME_MAX + 1], connector[WIRE_NAME_MAX + 1], format[WIRE_NAME_MAX + 1];
    char device[256];
};

/* Copies of a query's answers. Each item is a struct, followed by the texts that it points to. */
struct answers {
    void **items;
    size_t count, capacity;
};

/* What those calls return pointers into. Each part lasts until the same call is made again. Starts
 * as zeros. */
struct query_results {
    rd_display_info info; /* rd_info */
    struct output output;
    struct answers layers, outputs;

    rd_stat *stats; /* rd_stats */
    struct answers stat_answers;

    struct answers hit; /* rd_tag_at */
};

void query_results_finish(struct query_results *results);
