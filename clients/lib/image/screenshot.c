/* Reading the screen back into a picture. */
#include "image/picture.h"
#include "query/outputs.h"
#include "query/request.h"

static bool screenshot_take_rows(void *data, const struct wire_event *answer)
{
    struct bitmap *bitmap = data;
    const struct wire_rows *rows = &answer->rows;
    struct failure failure;
    if (answer->opcode != WIRE_ROWS)
        return true;
    /* A new size means that the screen changed, and that the rows start over. */
    if (!bitmap->pixels || bitmap->width != rows->width || bitmap->height != rows->height) {
        bitmap_finish(bitmap);
        if (!bitmap_init(bitmap, rows->width, rows->height, RD_FORMAT_XRGB, &failure))
            return false;
    }
    if (rows->y >= 0 && rows->y < bitmap->height &&
        rows->pixels_count <= bitmap->stride * (size_t)(bitmap->height - rows->y))
        memcpy(bitmap_row(bitmap, rows->y), rows->pixels, rows->pixels_count);
    return true;
}

static rd_picture *screenshot_take(rd_screen *screen, const char *output)
{
    struct wire_screenshot query;
    query.serial = outputs_find(screen, output, &query.output) ? query_begin(screen) : 0;
    if (!query.serial)
        return NULL;
    struct bitmap bitmap = {0};
    screen->request.take = screenshot_take_rows;
    screen->request.data = &bitmap;
    int status = query_finish(screen, wire_put_screenshot(&screen->link.out, &query));
    screen->request.data = NULL;
    if (status == RD_OK && bitmap.pixels)
        return picture_adopt(screen, &bitmap, &screen->failure);
    if (status == RD_OK)
        screen_fail(screen, RD_ERROR_PROTOCOL, "screenshot: rasterd sent no pixels");
    bitmap_finish(&bitmap);
    return NULL;
}

rd_picture *rd_output_screenshot(rd_screen *screen, const char *output)
{
    return screen ? picture_result(screen, screenshot_take(screen, output), &screen->failure)
                  : NULL;
}

rd_picture *rd_screenshot(rd_screen *screen)
{
    return rd_output_screenshot(screen, NULL);
}
