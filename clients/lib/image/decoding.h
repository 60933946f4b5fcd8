/* What the decoders of the two formats share. */
#pragma once

#include "image/codec.h"

struct decoding {
    FILE *file; /* past the first two bytes, which told the format */
    uint64_t most_bytes;
    struct bitmap *bitmap;
    struct failure *failure;
    int orientation; /* EXIF's, 1 to 8 */
};

bool png_decode(struct decoding *decoding);
bool jpeg_decode(struct decoding *decoding);

/* Checks the size that a file claims, and makes the bitmap. */
bool decoding_allocate(struct decoding *decoding, uint32_t width, uint32_t height,
                       enum rd_format format);

/* Takes the orientation from EXIF data that starts at its TIFF header, if it has one. */
void decoding_read_exif(struct decoding *decoding, const uint8_t *tiff, size_t size);
