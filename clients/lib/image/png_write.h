/* Encoding a bitmap of any format as PNG. */
#pragma once

#include <stdio.h>

#include "image/bitmap.h"

bool png_write_bitmap(FILE *file, const struct bitmap *bitmap, struct failure *failure);
