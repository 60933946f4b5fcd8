/* Stands in for the formats and the PNG encoder in a build without image files. */
#include "image/formats.h"
#include "image/png_write.h"

static bool images_absent(struct failure *failure)
{
    return failure_set(failure, RD_ERROR_UNSUPPORTED,
                       "librasterd was built without image files (meson option \"images\")");
}

const struct file_format *format_identify(FILE *file, struct failure *failure)
{
    (void)file;
    images_absent(failure);
    return NULL;
}

bool png_write_bitmap(FILE *file, const struct bitmap *bitmap, struct failure *failure)
{
    (void)file;
    (void)bitmap;
    return images_absent(failure);
}
