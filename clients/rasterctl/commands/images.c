/* Script commands that draw image files and QR codes. */
#include <string.h>

#include "image_input.h"
#include "script.h"

/* The path for the command's FILE, or NULL if the script has failed. */
static const char *image_path(const struct call *call)
{
    const char *file = call->args[2].text;
    if (strcmp(file, "-") != 0)
        return script_path(call->script, file);
    const char *cause, *path = image_input_path(&cause);
    if (!path)
        script_fail(call->script, cause);
    return path;
}

SCRIPT_COMMAND(do_image, "image X Y FILE [W H]",
               "An image file, or for - standard input. A W or H of 0 keeps the proportions",
               .details = "It may be PNG, JPEG, GIF, WebP, BMP, HEIC, AVIF or SVG.")
{
    const char *path = image_path(call);
    bool sized = call->count > 3;
    if (path)
        rd_image(call->screen, call->args[0].whole, call->args[1].whole, path,
                 sized ? call->args[3].whole : 0, sized ? call->args[4].whole : 0);
}

SCRIPT_COMMAND(
    do_image_fit, "image X Y FILE W H contain|cover",
    "Centred in the box with its proportions: all of it, or filling the box and cut to it")
{
    const char *path = image_path(call);
    if (path)
        rd_image_fit(call->screen, call->args[0].whole, call->args[1].whole, path,
                     call->args[3].whole, call->args[4].whole, call->args[5].whole);
}

/* The last four arguments are the part of the image to draw. */
static void draw_image_part(const struct call *call, int width, int height)
{
    const char *path = image_path(call);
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

SCRIPT_COMMAND(do_qr, "qr X Y SIZE TEXT",
               "A QR code, black on white, in a square of that size with its quiet zone",
               .whole = "SIZE")
{
    rd_qr(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
          call->args[3].text);
}
