/* Takes an image from a decoder one row at a time, and writes a view of it to a bitmap. Each row is
 * cropped, converted to sRGB, premultiplied, shrunk and turned upright, in that order. Only a few
 * rows are held, so the memory follows the size of the view and not that of the file. */
#pragma once

#include "image/bitmap.h"
#include "image/color_profile.h"
#include "image/header.h"

/* The rows that a decoder gives. A pixel is the bytes B, G, R, A, or for that model C, M, Y, K. */
struct row_format {
    int width, height; /* in the file's order, not upright */
    /* How many of the file's pixels one of these spans, if the decoder has shrunk the image itself.
     * 0 stands for 1. */
    double pixel_width, pixel_height;
    bool red_first; /* the bytes are R, G, B, A */
    bool premultiplied;
    struct color_profile color;
};

/* The input pixels that one output pixel averages, along one axis. */
struct resample_span {
    int first, last;
    float first_weight, last_weight; /* those between have a weight of 1 */
    float scale;                     /* 1 over the sum of the weights */
};

struct resample_axis {
    int from, size; /* the view's region, in the file's pixels and order */
    int count;      /* of output pixels */
    bool reversed;
    ptrdiff_t step; /* between output pixels, in the bitmap's words */
    struct resample_span *spans;
};

struct resampler {
    struct view view;
    struct bitmap *bitmap;

    struct resample_axis x, y;
    uint32_t *origin; /* where the first pixel of the first row goes */
    struct row_format format;
    struct color_transform *transform;
    uint8_t *row;     /* the part of the input row that is needed */
    float *sums;      /* of those parts, for the output row so far */
    uint32_t *shrunk; /* the output row */
    int rows_in, rows_out;
};

void resampler_init(struct resampler *resampler, const struct image_header *header,
                    const struct view *view, struct bitmap *bitmap);
void resampler_finish(struct resampler *resampler);

/* By how much a decoder may shrink the image itself, at least 1. This leaves two pixels for each
 * one of the view, so that the average stays close to that of the file's own pixels. */
double resampler_allowed_reduction(const struct resampler *resampler);

/* A decoder calls this once, and then resampler_put_row with each row in the file's order. */
bool resampler_begin(struct resampler *resampler, const struct row_format *format,
                     struct failure *failure);
void resampler_put_row(struct resampler *resampler, const uint8_t *row);

/* Does both, for a decoder that has the whole image in memory. */
bool resampler_put_image(struct resampler *resampler, const struct row_format *format,
                         const uint8_t *pixels, size_t stride, struct failure *failure);
