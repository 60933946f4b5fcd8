/* Where a method puts its pixels and, if asked, the table of its steps. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

struct pixel {
    int x, y;
};

/* Starts as zeros, but for `trace`. */
struct plot {
    struct pixel *pixels; /* in the order plotted, with any repeats */
    size_t count, room;
    bool out_of_memory;
    FILE *trace; /* or NULL */
};

void plot_finish(struct plot *plot);
void plot_pixel(struct plot *plot, int x, int y);

/* The offset (x, y) from the centre and its mirror images, each once: in both axes, and also in the
 * diagonals. */
void plot_four_ways(struct plot *plot, struct pixel centre, int x, int y);
void plot_eight_ways(struct plot *plot, struct pixel centre, int x, int y);

/* A row of the trace. Tabs separate its columns. Without a trace the arguments are not worked out,
 * so that they do not count in a method's time. */
#define plot_trace(plot, ...) ((plot)->trace ? trace_row((plot)->trace, __VA_ARGS__) : (void)0)

/* The heading and a row for the methods that choose between two moves by a decision value. */
#define DECISION_COLUMNS "point\tdecision\tmove\tincrement"
#define plot_decision(plot, x, y, decision, move, increment)                       \
    plot_trace(plot, "(%d,%d)\t%lld\t%s\t%lld", x, y, (long long)(decision), move, \
               (long long)(increment))

__attribute__((format(printf, 2, 3))) void trace_row(FILE *trace, const char *format, ...);
