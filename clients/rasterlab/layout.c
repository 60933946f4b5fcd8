#include "layout.h"

enum {
    MARGIN = 16,
    HEADING = 70,         /* the method's name, its counts and the column numbers */
    TEXT_WIDTH_MIN = 250, /* the width that a heading or the legend needs */
    GRID_SIDE_MIN = 60,
};

int layout_digits(int first, int last)
{
    return (int)fmax(snprintf(NULL, 0, "%d", first), snprintf(NULL, 0, "%d", last));
}

/* Fills in the sizes of a layout whose `across` and `labelled` are already set. It sets `cell` to 0
 * if the panels do not fit. */
static void arrange(struct layout *layout, int panels, int cell, int width, int height)
{
    bool labelled = layout->labelled;
    int down = panels / layout->across, margin = labelled ? MARGIN : 2;
    int numbers = layout_digits(layout->first.y, layout->first.y + layout->rows) * LAYOUT_DIGIT;
    int legend = labelled ? LAYOUT_LEGEND : 0, least = labelled ? GRID_SIDE_MIN : 1;
    int least_width = labelled ? TEXT_WIDTH_MIN : 1;
    layout->inset =
        labelled ? (struct pixel){margin + numbers, HEADING} : (struct pixel){margin, margin};

    int room_x = width / layout->across - layout->inset.x - margin;
    int room_y = (height - legend) / down - layout->inset.y - margin;
    double fit = fmin((double)room_x / layout->columns, (double)room_y / layout->rows);
    layout->cell = room_x < least_width || room_y < least ? 0
                   : fit < 1                              ? fit
                                                          : fmin(floor(fit), cell);

    layout->grid_width = (int)fmax(round(layout->columns * layout->cell), 1);
    layout->grid_height = (int)fmax(round(layout->rows * layout->cell), 1);
    layout->panel_width = layout->inset.x + (int)fmax(layout->grid_width, least_width) + margin;
    layout->panel_height = layout->inset.y + layout->grid_height + margin;
    layout->width = layout->across * layout->panel_width;
    layout->height = down * layout->panel_height + legend;
}

/* How far the picture is from the preferred aspect ratio of 2:1. */
static double aspect_error(const struct layout *layout)
{
    return fabs(log((double)layout->width / layout->height / 2));
}

struct layout layout_choose(const struct figure *figure, int panels, int cell, int width,
                            int height)
{
    struct extent box = figure_extent(figure);
    struct layout trial = {
        .first = {box.low.x - 1, box.low.y - 1},
        .columns = box.high.x - box.low.x + 3,
        .rows = box.high.y - box.low.y + 3,
    };
    struct layout best = trial;
    for (int pass = 0; pass < 2 && best.cell == 0; pass++) {
        trial.labelled = pass == 0;
        for (trial.across = 1; trial.across <= panels; trial.across++) {
            if (panels % trial.across)
                continue;
            arrange(&trial, panels, cell, width, height);
            if (best.cell == 0 || trial.cell > best.cell ||
                (trial.cell == best.cell && aspect_error(&trial) < aspect_error(&best)))
                best = trial;
        }
    }
    return best;
}
