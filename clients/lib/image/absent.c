/* Stands in for the codecs in a build without them. */
#include "image/codec.h"

static bool codec_absent(struct failure *failure)
{
    return failure_set(failure, RD_ERROR_UNSUPPORTED,
                       "librasterd was built without image files (meson option \"images\")");
}

bool codec_decode(FILE *file, uint64_t most_bytes, struct bitmap *bitmap, struct failure *failure)
{
    (void)file;
    (void)most_bytes;
    (void)bitmap;
    return codec_absent(failure);
}

bool codec_write_png(FILE *file, const struct bitmap *bitmap, struct failure *failure)
{
    (void)file;
    (void)bitmap;
    return codec_absent(failure);
}
