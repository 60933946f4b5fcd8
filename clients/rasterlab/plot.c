#include "plot.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    COLUMN_WIDTH = 12
};

void plot_finish(struct plot *plot)
{
    free(plot->pixels);
    *plot = (struct plot){0};
}

void plot_pixel(struct plot *plot, int x, int y)
{
    if (plot->count == plot->capacity) {
        size_t capacity = plot->capacity ? plot->capacity * 2 : 1024;
        struct pixel *pixels =
            plot->out_of_memory ? NULL : realloc(plot->pixels, capacity * sizeof *pixels);
        if (!pixels) {
            plot->out_of_memory = true;
            return;
        }
        plot->pixels = pixels;
        plot->capacity = capacity;
    }
    plot->pixels[plot->count++] = (struct pixel){x, y};
}

void plot_four_ways(struct plot *plot, struct pixel centre, int x, int y)
{
    plot_pixel(plot, centre.x + x, centre.y + y);
    if (x != 0)
        plot_pixel(plot, centre.x - x, centre.y + y);
    if (y != 0)
        plot_pixel(plot, centre.x + x, centre.y - y);
    if (x != 0 && y != 0)
        plot_pixel(plot, centre.x - x, centre.y - y);
}

void plot_eight_ways(struct plot *plot, struct pixel centre, int x, int y)
{
    plot_four_ways(plot, centre, x, y);
    if (x != y)
        plot_four_ways(plot, centre, y, x);
}

void trace_row(FILE *trace, const char *format, ...)
{
    char row[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row, sizeof row, format, arguments);
    va_end(arguments);

    char *rest = row;
    for (const char *cell = strsep(&rest, "\t"); cell; cell = strsep(&rest, "\t"))
        if (rest)
            fprintf(trace, "%-*s ", COLUMN_WIDTH - 1, cell);
        else
            fprintf(trace, "%s\n", cell);
}
