/* PNG and JPEG. The decoders check the size before they allocate, and refuse a file that is
 * damaged or cut short. Nothing here prints. */
#pragma once

#include <stdio.h>

#include "image/bitmap.h"

/* Gives RD_FORMAT_XRGB or RD_FORMAT_ARGB, upright. `most_bytes` bounds the bitmap. */
bool codec_decode(FILE *file, uint64_t most_bytes, struct bitmap *bitmap, struct failure *failure);

bool codec_write_png(FILE *file, const struct bitmap *bitmap, struct failure *failure);
