/* Collects the pixels that a method plots and, for --trace, prints the table of its steps. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

struct pixel {
    int x, y;
};

/* Set `trace`, and zero the rest. */
struct plot {
    struct pixel *pixels; /* in the order plotted, with any repeats */
    size_t count, capacity;
    bool out_of_memory;
    FILE *trace; /* or NULL */
};

void plot_finish(struct plot *plot);
void plot_pixel(struct plot *plot, int x, int y);

/* These plot the offset (x, y) from the centre and its mirror images, each pixel once. The first
 * mirrors it in both axes, and the second also in the diagonals. */
void plot_four_ways(struct plot *plot, struct pixel centre, int x, int y);
void plot_eight_ways(struct plot *plot, struct pixel centre, int x, int y);

/* Prints a row of the trace, with tabs between its columns. It is a macro so that, with no trace,
 * the arguments are not evaluated and do not add to a method's measured time. */
#define plot_trace(plot, ...) ((plot)->trace ? trace_row((plot)->trace, __VA_ARGS__) : (void)0)

/* The heading and a row for the methods that choose between two moves by a decision value. */
#define DECISION_COLUMNS "point\tdecision\tmove\tincrement"
#define plot_decision(plot, x, y, decision, move, increment)                       \
    plot_trace(plot, "(%d,%d)\t%lld\t%s\t%lld", x, y, (long long)(decision), move, \
               (long long)(increment))

__attribute__((format(printf, 2, 3))) void trace_row(FILE *trace, const char *format, ...);
