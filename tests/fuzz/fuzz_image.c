/* An image file of any format, decoded whole, shrunk and cropped, and through its first frames. */
#include "fuzz.h"
#include "image/reader.h"

enum {
    MEMORY_LIMIT = 16 << 20,
    PIXELS_MAX = 1 << 18, /* a larger image only takes longer */
    FRAMES_MAX = 4
};

static void check_pixels(const struct bitmap *bitmap, const struct view *view)
{
    REQUIRE(bitmap->width == view->width && bitmap->height == view->height);
    for (size_t at = 0; bitmap->format == RD_FORMAT_ARGB && at < bitmap_bytes(bitmap); at += 4) {
        const uint8_t *pixel = bitmap->pixels + at;
        REQUIRE(pixel[0] <= pixel[3] && pixel[1] <= pixel[3] && pixel[2] <= pixel[3]);
    }
}

static void decode(struct reader *reader, int frame, const struct view *view)
{
    struct bitmap bitmap;
    struct failure failure = {0};
    if (!reader_decode(reader, frame, view, &bitmap, &failure)) {
        REQUIRE(failure.status < 0 && failure.text[0]);
        return;
    }
    check_pixels(&bitmap, view);
    bitmap_finish(&bitmap);
}

/* The file's length picks the crop and the size. */
static struct view smaller_view(const struct image_header *header, size_t variety)
{
    int x = (int)(variety % 7) % header->width, y = (int)(variety % 5) % header->height;
    struct area region = {x, y, header->width - x, header->height - y};
    int divisor = 1 + (int)(variety % 19);
    return (struct view){region, (region.width + divisor - 1) / divisor,
                         (region.height + divisor - 1) / divisor, variety % 4 == 0};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (int shrunk = 0; shrunk < 2; shrunk++) {
        struct failure failure = {0};
        struct reader *reader = reader_open_memory(data, size, MEMORY_LIMIT, &failure);
        if (!reader) {
            REQUIRE(failure.status < 0 && failure.text[0]);
            return 0;
        }
        const struct image_header *header = &reader->decoding.header;
        REQUIRE(header->width > 0 && header->height > 0 && header->frames > 0);
        if ((int64_t)header->width * header->height <= PIXELS_MAX) {
            struct view view = shrunk ? smaller_view(header, size) : view_of_whole(header);
            for (int frame = (header->frames < FRAMES_MAX ? header->frames : FRAMES_MAX) - 1;
                 frame >= 0; frame -= 2)
                decode(reader, frame, &view);
        }
        reader_close(reader);
    }
    return 0;
}
