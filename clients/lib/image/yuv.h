/* Frames of YUV: the shapes of their planes, and their conversion to XRGB. */
#pragma once

#include "image/bitmap.h"
#include "image/yuv_kernels.h"

enum {
    PLANES_MAX = 3
};

struct yuv_source {
    enum rd_yuv_format format;
    enum rd_colorspace colorspace;
};

/* The planes that make up one frame. */
struct frame_shape {
    const char *format; /* its name, for errors */
    size_t count;
    struct plane_shape {
        const char *name;
        size_t row_bytes, rows;
    } planes[PLANES_MAX]; /* zeros from `count` on */
};

bool yuv_check(struct yuv_source source, struct failure *failure);
struct frame_shape yuv_shape(enum rd_yuv_format format, int width, int height);

/* The tiers that this CPU runs, fastest first. The last is the portable one, and NULL follows. */
yuv_kernel *const *yuv_kernels(void);

/* Fills an XRGB bitmap. The planes must fit its shape, and have strides that are not 0. */
void yuv_convert(const struct bitmap *bitmap, struct yuv_source source, const rd_plane *planes,
                 yuv_kernel *kernel);
