#include "results.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define FASTEST "fastest peer"

/* A figure over several rows. It is left out if either contender did not run. */
struct summary {
    const char *rows_name;
    unsigned rows;
    const char *ours, *theirs;
};

static const struct summary summaries[] = {
    {"exact", EXACT_ROWS, "1-thread", FASTEST},     {"exact", EXACT_ROWS, "1-thread", "x11"},
    {"exact", EXACT_ROWS, "daemon", "x11"},         {"exact", EXACT_ROWS, "daemon-1", "x11"},
    {"exact", EXACT_ROWS, "daemon", "x11-copy"},    {"smooth", SMOOTH_ROWS, "1-thread", FASTEST},
    {"smooth", SMOOTH_ROWS, "1-thread", "blend2d"}, {"smooth", SMOOTH_ROWS, "1-thread", "cairo"},
    {"all", ALL_ROWS, "threads", "1-thread"},       {"all", ALL_ROWS, "1-thread", "direct"},
};

/* The contender of that name that ran the row, or -1. */
static int find(const struct results *results, const struct result *result, const char *name)
{
    int found = -1;
    for (int i = 0; i < results->contender_count; i++) {
        const struct contender *contender = results->contenders[i];
        bool fits =
            strcmp(name, FASTEST) == 0 ? contender->peer : strcmp(name, contender->name) == 0;
        if (fits && result->rate[i] > (found < 0 ? 0 : result->rate[found]))
            found = i;
    }
    return found;
}

/* 0 if either did not run. */
static double ratio_of(const struct results *results, const struct result *result, const char *ours,
                       const char *theirs)
{
    int a = find(results, result, ours), b = find(results, result, theirs);
    return a < 0 || b < 0 ? 0 : result->rate[a] / result->rate[b];
}

struct figure {
    int count;
    double mean, least;
    const struct result *worst;
};

static struct figure figure_of(const struct results *results, const struct summary *summary)
{
    struct figure figure = {.least = INFINITY};
    double logs = 0;
    for (const struct result *r = results->items; r < results->items + results->count; r++) {
        double ratio = ratio_of(results, r, summary->ours, summary->theirs);
        if (ratio == 0 || !(summary->rows >> r->row & 1))
            continue;
        logs += log(ratio);
        figure.mean = exp(logs / ++figure.count);
        if (ratio < figure.least) {
            figure.least = ratio;
            figure.worst = r;
        }
    }
    return figure;
}

static void print_row(const struct results *results, const struct result *result)
{
    printf("%-12s %3d", row_name(result->row), result->side);
    for (int i = 0; i < results->contender_count; i++) {
        double thousands = result->rate[i] / 1000;
        if (thousands > 0)
            printf(" %10.*f", thousands < 100, thousands);
        else
            printf(" %10s", "-");
    }
    double ratio = ratio_of(results, result, "1-thread", FASTEST);
    if (ratio > 0)
        printf("  %5.2fx %s", ratio, results->contenders[find(results, result, FASTEST)]->name);
    printf("\n");
}

void results_print_table(const struct results *results)
{
    printf("Thousands of shapes a second, median of %d rounds, rasterd on %s\n\n%-12s %3s",
           results->rounds, results->simd, "row", "S");
    for (int i = 0; i < results->contender_count; i++)
        printf(" %10s", results->contenders[i]->name);
    printf("  1-thread against the fastest peer\n");
    for (int i = 0; i < results->count; i++)
        print_row(results, &results->items[i]);

    printf("%-16s", "most difference");
    for (int i = 0; i < results->contender_count; i++) {
        double most = 0;
        for (int k = 0; k < results->count; k++)
            most = fmax(most, results->items[k].difference[i]);
        printf(" %9.1f%%", 100 * most);
    }
    printf("\n\nShapes that our scene skipped as hidden: %llu\n", results->hidden);

    for (size_t i = 0; i < sizeof summaries / sizeof *summaries; i++) {
        struct figure figure = figure_of(results, &summaries[i]);
        if (figure.worst) {
            printf("%s rows, %s against %s: geometric mean %.2fx of %d, least %.2fx (%s %d)\n",
                   summaries[i].rows_name, summaries[i].ours, summaries[i].theirs, figure.mean,
                   figure.count, figure.least, row_name(figure.worst->row), figure.worst->side);
        }
    }
}

static void print_json_row(const struct results *results, const struct result *result)
{
    printf("    {\"row\": \"%s\", \"size\": %d, \"contenders\": {", row_name(result->row),
           result->side);
    const char *comma = "";
    for (int i = 0; i < results->contender_count; i++) {
        if (result->rate[i] == 0)
            continue;
        printf("%s\"%s\": {\"shapes_per_second\": %.0f, \"difference\": %.3g}", comma,
               results->contenders[i]->name, result->rate[i], result->difference[i]);
        comma = ", ";
    }
    printf("}");
    double ratio = ratio_of(results, result, "1-thread", FASTEST);
    if (ratio > 0) {
        printf(", \"fastest_peer\": \"%s\", \"ratio\": %.3f",
               results->contenders[find(results, result, FASTEST)]->name, ratio);
    }
    printf("}");
}

void results_print_json(const struct results *results)
{
    printf("{\n  \"rounds\": %d,\n  \"simd\": \"%s\",\n", results->rounds, results->simd);
    printf("  \"hidden\": %llu,\n  \"rows\": [", results->hidden);
    for (int i = 0; i < results->count; i++) {
        printf(i ? ",\n" : "\n");
        print_json_row(results, &results->items[i]);
    }
    printf("\n  ],\n  \"summaries\": [");
    const char *comma = "";
    for (size_t i = 0; i < sizeof summaries / sizeof *summaries; i++) {
        struct figure figure = figure_of(results, &summaries[i]);
        if (!figure.worst)
            continue;
        printf("%s\n    {\"rows\": \"%s\", \"ours\": \"%s\", \"against\": \"%s\", \"count\": %d, "
               "\"geometric_mean\": %.3f, \"least\": %.3f}",
               comma, summaries[i].rows_name, summaries[i].ours, summaries[i].theirs, figure.count,
               figure.mean, figure.least);
        comma = ",";
    }
    printf("\n  ]\n}\n");
}
