/* The callbacks that libpng needs for both reading and writing. Its error and memory pointers must
 * be a struct failure, whose status starts as RD_OK. */
#pragma once

#include <png.h>
#include <stdlib.h>

#include "util/failure.h"

static inline void png_fail(png_structp png, png_const_charp why)
{
    struct failure *failure = png_get_error_ptr(png);
    if (failure->status == RD_OK)
        failure_set(failure, RD_ERROR_INVALID, "damaged PNG: %s", why);
    png_longjmp(png, 1);
}

static inline void png_ignore_warning(png_structp png, png_const_charp warning)
{
    (void)png;
    (void)warning;
}

/* Tells a lack of memory from damage, which libpng reports alike. */
static inline png_voidp png_allocate(png_structp png, png_alloc_size_t size)
{
    void *memory = malloc(size);
    if (!memory)
        failure_no_memory(png_get_mem_ptr(png));
    return memory;
}

static inline void png_release(png_structp png, png_voidp memory)
{
    (void)png;
    free(memory);
}
