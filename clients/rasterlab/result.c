#include "result.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

static int pixel_compare(struct pixel a, struct pixel b)
{
    return a.y != b.y ? a.y - b.y : a.x - b.x;
}

static int by_order(const void *a, const void *b)
{
    return (int)((const struct cell *)a)->order - (int)((const struct cell *)b)->order;
}

static int by_position(const void *a, const void *b)
{
    int place = pixel_compare(((const struct cell *)a)->at, ((const struct cell *)b)->at);
    return place ? place : by_order(a, b);
}

static bool result_collect(struct result *result, const struct plot *plot)
{
    struct cell *cells = result->cells = calloc(plot->count + 1, sizeof *cells);
    if (!cells)
        return false;
    for (size_t i = 0; i < plot->count; i++)
        cells[i] = (struct cell){plot->pixels[i], i, 1};
    qsort(cells, plot->count, sizeof *cells, by_position);
    for (size_t i = 0; i < plot->count; i++)
        if (result->count > 0 && pixel_compare(cells[result->count - 1].at, cells[i].at) == 0)
            cells[result->count - 1].times++;
        else
            cells[result->count++] = cells[i];
    result->repeats = plot->count - result->count;
    return true;
}

bool result_init(struct result *result, const struct figure *figure, const struct method *method,
                 FILE *trace)
{
    *result = (struct result){.method = method};
    struct plot plot = {.trace = trace};
    plot_trace(&plot, "%s", method->columns);
    method->run(figure, &plot);
    bool collected = !plot.out_of_memory && result_collect(result, &plot);
    plot_finish(&plot);
    return collected;
}

void result_finish(struct result *result)
{
    free(result->cells);
    *result = (struct result){0};
}

/* Union-find: returns the cell that represents this cell's component. */
static unsigned component_find(unsigned *parents, unsigned cell)
{
    while (parents[cell] != cell)
        cell = parents[cell] = parents[parents[cell]];
    return cell;
}

/* Merges the components of two cells. Returns 1 if they were separate, and otherwise 0. */
static int component_union(unsigned *parents, unsigned a, unsigned b)
{
    a = component_find(parents, a);
    b = component_find(parents, b);
    parents[a] = b;
    return a != b;
}

/* Counts the 8-connected components of the pixels. A line in n components has n - 1 gaps, and a
 * broken ring has n. */
static bool count_gaps(struct result *result, bool ring)
{
    const struct cell *cells = result->cells;
    unsigned *parents = calloc(result->count + 1, sizeof *parents);
    if (!parents)
        return false;
    size_t components = result->count;
    for (unsigned i = 0, above = 0; i < result->count; i++) {
        struct pixel at = cells[i].at;
        parents[i] = i;
        if (i > 0 && pixel_compare(cells[i - 1].at, (struct pixel){at.x - 1, at.y}) == 0)
            components -= component_union(parents, i, i - 1);
        while (pixel_compare(cells[above].at, (struct pixel){at.x - 1, at.y - 1}) < 0)
            above++;
        for (unsigned j = above;
             pixel_compare(cells[j].at, (struct pixel){at.x + 1, at.y - 1}) <= 0; j++)
            components -= component_union(parents, i, j);
    }
    free(parents);
    result->gaps = components > 1 ? components - !ring : 0;
    return true;
}

static double processor_seconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now); /* cannot fail for this clock */
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Doubles the number of runs until they take long enough to time. */
static bool time_method(struct result *result, const struct figure *figure)
{
    struct plot plot = {0};
    double elapsed = 0;
    for (long runs = 1; elapsed < 0.005; runs *= 2) {
        double start = processor_seconds();
        for (long i = 0; i < runs; i++) {
            plot.count = 0;
            result->method->run(figure, &plot);
        }
        elapsed = processor_seconds() - start;
        result->seconds = elapsed / (double)runs;
    }
    bool timed = !plot.out_of_memory;
    plot_finish(&plot);
    return timed;
}

bool result_measure(struct result *result, const struct figure *figure)
{
    for (size_t i = 0; i < result->count; i++)
        result->distance =
            fmax(result->distance, figure->family->distance(figure, result->cells[i].at));
    return count_gaps(result, figure->family->radii > 0) && time_method(result, figure);
}

bool result_print_points(const struct result *result, FILE *out)
{
    struct cell *cells = calloc(result->count + 1, sizeof *cells);
    if (!cells)
        return false;
    memcpy(cells, result->cells, result->count * sizeof *cells);
    qsort(cells, result->count, sizeof *cells, by_order);
    for (size_t i = 0; i < result->count; i++)
        fprintf(out, "%d %d\n", cells[i].at.x, cells[i].at.y);
    free(cells);
    return true;
}

size_t result_difference(const struct result *a, const struct result *b)
{
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        int order = pixel_compare(a->cells[i].at, b->cells[j].at);
        shared += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return a->count + b->count - 2 * shared;
}
