#include "image/decoder.h"

#include <inttypes.h>
#include <sys/sysinfo.h>

#include "util/array.h"

enum {
    SIDE_MAX = 1000000,
    FRAMES_MAX = 10000,
    DEFAULT_DELAY_MS = 100
};

bool decoding_check_size(struct decoding *decoding, int64_t width, int64_t height,
                         int64_t most_pixels)
{
    if (width < 1 || height < 1)
        return decoding_fail(decoding, "it has no pixels");
    /* A client with a raised memory limit may load whatever fits that at full size. */
    uint64_t fitting = decoding->memory_limit / 4;
    if (most_pixels < PIXELS_MAX_BY_ROW && (uint64_t)most_pixels < fitting)
        most_pixels = fitting < PIXELS_MAX_BY_ROW ? (int64_t)fitting : PIXELS_MAX_BY_ROW;
    bool too_long = width > SIDE_MAX || height > SIDE_MAX;
    if (!too_long && width * height <= most_pixels)
        return true;
    return failure_set(decoding->failure, RD_ERROR_LIMIT,
                       "the size is %" PRId64 "x%" PRId64 ", over the limit of %" PRId64
                       " pixels%s",
                       width, height, too_long ? SIDE_MAX : most_pixels, too_long ? " a side" : "");
}

bool decoding_set_size(struct decoding *decoding, int64_t width, int64_t height,
                       int64_t most_pixels)
{
    if (!decoding_check_size(decoding, width, height, most_pixels))
        return false;
    struct image_header *header = &decoding->header;
    bool sideways = header->orientation >= 5;
    header->width = (int)(sideways ? height : width);
    header->height = (int)(sideways ? width : height);
    header->aspect = (double)header->width / header->height;
    return true;
}

bool decoding_check_memory(struct decoding *decoding, uint64_t bytes)
{
    struct sysinfo machine;
    if (sysinfo(&machine) < 0 || bytes <= (uint64_t)machine.totalram * machine.mem_unit / 2)
        return true;
    return failure_set(decoding->failure, RD_ERROR_LIMIT,
                       "decoding it takes %" PRIu64 " MiB, over half of this machine's memory",
                       bytes >> 20);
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
void decoding_read_exif(struct decoding *decoding, const uint8_t *exif, size_t size)
{
    enum {
        HEADER_SIZE = 8,
        ENTRY_SIZE = 12,
        ORIENTATION = 0x112
    };
    /* A JPEG file has this label before the TIFF header. Other formats sometimes do. */
    size_t label = size >= 6 && memcmp(exif, "Exif\0", 6) == 0 ? 6 : 0;
    const uint8_t *tiff = exif + label;
    size -= label;
    if (size < HEADER_SIZE || (memcmp(tiff, "II*\0", 4) != 0 && memcmp(tiff, "MM\0*", 4) != 0))
        return;
    size_t at = tiff_number(tiff, 4, 4);
    if (at > size - 2)
        return;
    uint32_t entries = tiff_number(tiff, at, 2);
    for (at += 2; entries > 0 && size - at >= ENTRY_SIZE; entries--, at += ENTRY_SIZE) {
        uint32_t value = tiff_number(tiff, at + 8, 2);
        if (tiff_number(tiff, at, 2) == ORIENTATION && value >= 1 && value <= 8)
            decoding->header.orientation = (int)value;
    }
}

bool decoding_add_frame(struct decoding *decoding, int delay_ms)
{
    int *frames = &decoding->header.frames;
    if (*frames == FRAMES_MAX)
        return failure_set(decoding->failure, RD_ERROR_LIMIT, "it is over the limit of %d frames",
                           FRAMES_MAX);
    if (!array_reserve(&decoding->delays, &decoding->delay_capacity, (size_t)*frames + 1,
                       sizeof *decoding->delays))
        return failure_no_memory(decoding->failure);
    /* Files with no delay are made for browsers, which then wait this long. */
    decoding->delays[(*frames)++] = (delay_ms > 0 ? delay_ms : DEFAULT_DELAY_MS) / 1000.0;
    return true;
}

bool decoding_fail(struct decoding *decoding, const char *damage)
{
    return failure_set(decoding->failure, RD_ERROR_INVALID, "damaged %s: %s", decoding->title,
                       damage);
}

bool decoding_fail_cut_short(struct decoding *decoding)
{
    return decoding_fail(decoding, "it is cut short");
}
