#include "image/decoding.h"

#include <inttypes.h>
#include <string.h>

#include "wire.h"

bool decoding_allocate(struct decoding *decoding, uint32_t width, uint32_t height,
                       enum rd_format format)
{
    uint64_t bytes = (uint64_t)width * height * 4;
    if (width <= WIRE_SIDE_MAX && height <= WIRE_SIDE_MAX && bytes > decoding->most_bytes)
        return failure_set(decoding->failure, RD_ERROR_LIMIT,
                           "%" PRIu32 "x%" PRIu32 " pixels take %" PRIu64
                           " KiB, over a client's memory limit of %" PRIu64 " KiB",
                           width, height, bytes >> 10, decoding->most_bytes >> 10);
    return bitmap_init(decoding->bitmap, width, height, format, decoding->failure);
}

static uint32_t tiff_number(const uint8_t *tiff, size_t at, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | tiff[at + (tiff[0] == 'M' ? i : size - 1 - i)];
    return value;
}

/* One field of the first directory is all that is needed, which is too little to link a library
 * for: a directory is a count, then entries of a tag, a type, a count and a value. */
void decoding_read_exif(struct decoding *decoding, const uint8_t *tiff, size_t size)
{
    enum {
        HEADER_SIZE = 8,
        ENTRY_SIZE = 12,
        ORIENTATION = 0x112
    };
    if (size < HEADER_SIZE || (memcmp(tiff, "II*\0", 4) != 0 && memcmp(tiff, "MM\0*", 4) != 0))
        return;
    size_t at = tiff_number(tiff, 4, 4);
    if (at > size - 2)
        return;
    uint32_t entries = tiff_number(tiff, at, 2);
    for (at += 2; entries > 0 && size - at >= ENTRY_SIZE; entries--, at += ENTRY_SIZE) {
        uint32_t value = tiff_number(tiff, at + 8, 2);
        if (tiff_number(tiff, at, 2) == ORIENTATION && value >= 1 && value <= 8)
            decoding->orientation = (int)value;
    }
}
