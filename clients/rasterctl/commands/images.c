/* Script commands that draw image files. */
#include "script.h"

SCRIPT_COMMAND(do_image, "image X Y FILE [W H]",
               "A PNG or JPEG file. A W or H of 0 keeps the proportions")
{
    const char *path = script_path(call->script, call->args[2].text);
    bool sized = call->count > 3;
    if (path)
        rd_image(call->screen, call->args[0].whole, call->args[1].whole, path,
                 sized ? call->args[3].whole : 0, sized ? call->args[4].whole : 0);
}

/* The last four arguments are the part of the image to draw. */
static void draw_image_part(const struct call *call, int width, int height)
{
    const char *path = script_path(call->script, call->args[2].text);
    const union value *crop = &call->args[call->count - 4];
    if (path)
        rd_image_part(call->screen, call->args[0].whole, call->args[1].whole, path, width, height,
                      crop[0].whole, crop[1].whole, crop[2].whole, crop[3].whole);
}

SCRIPT_COMMAND(do_image_crop, "image X Y FILE crop LEFT TOP WIDTH HEIGHT", "A part of it")
{
    draw_image_part(call, 0, 0);
}

SCRIPT_COMMAND(do_image_scaled_crop, "image X Y FILE W H crop LEFT TOP WIDTH HEIGHT",
               "A part of it, scaled")
{
    draw_image_part(call, call->args[3].whole, call->args[4].whole);
}

SCRIPT_COMMAND(do_image_filter, "image-filter smooth|nearest", "How images are scaled")
{
    rd_image_filter(call->screen, call->args[0].whole);
}

SCRIPT_COMMAND(do_image_opacity, "image-opacity OPACITY", "Fade images, from 0 to 1")
{
    rd_image_opacity(call->screen, call->args[0].real);
}
