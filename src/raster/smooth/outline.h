/* Outlines that several kinds of shape share, for the functions of a struct shape_type. */
#pragma once

#include "raster/smooth/trace.h"

/* The point that whole coordinates name: the centre of the pixel. */
static inline struct vec pixel_centre(struct point point)
{
    return (struct vec){point.x + 0.5, point.y + 0.5};
}

/* The stroke that a style asks for, to pass to trace_use_stroke. */
static inline struct stroke_style stroke_of(const struct style *style)
{
    return (struct stroke_style){style->half_width, style->miter_limit, style->cap, style->join};
}

static inline double round_box_shorter_side(const struct round_box *round)
{
    return min32(round->box.x1 - round->box.x0, round->box.y1 - round->box.y0);
}

/* Moves every side of a box with circular corners inwards by that distance. */
static inline struct round_box round_box_inset(struct round_box round, double by)
{
    double radius = greater(round.rx - by, 0);
    return (struct round_box){round.box, round.inset + by, radius, radius};
}

/* Makes boxes[0] a ring of that width, by storing its hole in boxes[1]. Returns the number of
 * boxes, which is 1 if the ring is so wide that it has no hole. */
static inline int round_box_hollow(struct round_box boxes[2], double width)
{
    boxes[1] = round_box_inset(boxes[0], width);
    return 2 * boxes[1].inset < round_box_shorter_side(&boxes[1]) ? 2 : 1;
}

/* Traces a rounded box. If `count` is 2, the second box is a hole in the first. */
void outline_round_boxes(struct tracer *tracer, const struct round_box *boxes, int count);

/* Strokes part of an upright ellipse, or all of it if `sweep` is 360 degrees. */
void outline_stroke_arc(struct tracer *tracer, struct point centre, struct vec radii, double from,
                        double sweep);

enum outline_form {
    OUTLINE_OPEN,   /* a stroked polyline */
    OUTLINE_CLOSED, /* a stroked polygon */
    OUTLINE_FILLED, /* a filled polygon */
};

/* Traces straight lines through the centres of those pixels. An open line with butt caps includes
 * both of its end pixels, as an exact line does. */
void outline_points(struct tracer *tracer, const struct point *points, uint32_t count,
                    enum outline_form form);
