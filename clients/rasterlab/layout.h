/* The layout of a picture. Each method gets a panel with a grid, in which one cell stands for one
 * pixel of the figure. */
#pragma once

#include "figure.h"

struct layout {
    struct pixel first; /* the figure's pixel in a grid's top left cell */
    int columns, rows;  /* of cells */
    double cell;        /* its side in screen pixels: a whole number, or less than 1 */
    int grid_width, grid_height;
    bool labelled;
    struct pixel inset; /* from a panel's corner to its grid's */
    int panel_width, panel_height;
    int across;        /* panels side by side */
    int width, height; /* of the whole picture */
};

enum {
    LAYOUT_DIGIT = 7, /* the width allowed for a digit of an axis number */
    LAYOUT_LEGEND = 30,
};

/* Cells are `cell` pixels wide if that fits width x height, or else as wide as fits. Labels are
 * left out where they would leave no room for the grids. */
struct layout layout_choose(const struct figure *figure, int panels, int cell, int width,
                            int height);

/* The characters in the longest of the numbers from `first` to `last`. */
int layout_digits(int first, int last);
