/* The tools that look at the screen: screenshot and expect. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tools.h"

bool screenshot_check_name(const char *file)
{
    static const char *const others[] = {".avif", ".bmp", ".gif", ".heic", ".ico",  ".jpeg", ".jpg",
                                         ".jxl",  ".pam", ".pbm", ".pdf",  ".pgm",  ".pnm",  ".ppm",
                                         ".qoi",  ".svg", ".tga", ".tif",  ".tiff", ".webp"};
    const char *extension = strrchr(file, '.');
    for (size_t i = 0; extension && i < sizeof others / sizeof *others; i++)
        if (strcasecmp(extension, others[i]) == 0) {
            tool_fail(STATUS_USAGE, "pictures are written as PNG: end the name in .png, not %s",
                      extension);
            return false;
        }
    if (strcmp(file, "-") != 0 || !isatty(STDOUT_FILENO))
        return true;
    tool_fail(STATUS_USAGE, "standard output is a terminal: send the picture to a file or a pipe");
    return false;
}

/* The library saves only to a path, so save to a memfd and copy that out. Opening /dev/stdout
 * instead would truncate a file that is being appended to, and would fail for a socket or for
 * another user's pipe. */
static int save_to_stdout(rd_screen *screen, const rd_picture *picture)
{
    int fd = memfd_create("screenshot", MFD_CLOEXEC);
    if (fd < 0)
        return tool_fail(STATUS_FAILED, "cannot hold the picture: %s", strerror(errno));
    char name[32], bytes[1 << 14];
    snprintf(name, sizeof name, "/proc/self/fd/%d", fd);
    int status = rd_picture_save(picture, name) == 0 ? STATUS_OK : tool_library_error(screen);
    /* main reports a failed write. */
    for (ssize_t got; status == STATUS_OK && (got = read(fd, bytes, sizeof bytes)) != 0;) {
        if (got < 0)
            status = tool_fail(STATUS_FAILED, "cannot read the picture: %s", strerror(errno));
        else if (fwrite(bytes, 1, got, stdout) != (size_t)got)
            break;
    }
    close(fd);
    return status;
}

int screenshot_save(rd_screen *screen, const char *output, const char *file)
{
    rd_picture *picture = rd_output_screenshot(screen, output);
    if (!picture)
        return tool_library_error(screen);
    int status = STATUS_OK;
    if (strcmp(file, "-") == 0)
        status = save_to_stdout(screen, picture);
    else if (rd_picture_save(picture, file) < 0)
        status = tool_library_error(screen);
    rd_picture_free(picture);
    return status;
}

/* In release 1.0 `--output` was the long form of `-o`, and it still is when it stands alone. */
static void warn_if_named_like_an_output(rd_screen *screen, const char *file)
{
    const rd_display_info *info = rd_info(screen);
    for (size_t i = 0; info && i < info->output_count; i++)
        if (strcmp(info->outputs[i]->name, file) == 0)
            tool_fail(STATUS_OK,
                      "warning: this saves the whole screen in a file named %s; for that output "
                      "alone, use screenshot FILE --output %s",
                      file, file);
}

TOOL(tool_screenshot, "screenshot [FILE]",
     "Save the screen as a PNG file, or for - to standard output", .options = "[-o] [--output]",
     .details = "The picture is the screen as clients see it, not rotated. Name it with either "
                "FILE or `-o`. With `--output NAME` it is what that output's panel shows; but if "
                "the picture has no other name, `--output` stands for `-o`.")
{
    const char *const *given = call->options->text;
    const char *file = call->count ? call->args[0].text : given[OPTION_PICTURE];
    if (!file)
        return tool_fail(STATUS_USAGE, "screenshot: FILE is missing; - is standard output");
    if (call->count && given[OPTION_PICTURE])
        return tool_fail(STATUS_USAGE, "screenshot: give FILE or -o FILE, not both");
    if (!call->count && !given[OPTION_OUTPUT])
        warn_if_named_like_an_output(call->screen, file);
    return screenshot_check_name(file) ? screenshot_save(call->screen, given[OPTION_OUTPUT], file)
                                       : STATUS_USAGE;
}

struct view {
    unsigned char *bytes;
    size_t stride;
    int width, height;
    enum rd_format format;
};

static struct view view_of(rd_picture *picture)
{
    struct view view = {NULL, 0, rd_picture_width(picture), rd_picture_height(picture),
                        rd_picture_format(picture)};
    view.bytes = rd_picture_pixels(picture, &view.stride);
    return view;
}

static unsigned char *view_address(const struct view *view, int x, int y)
{
    return view->bytes + y * view->stride + (size_t)x * (view->format == RD_FORMAT_RGB ? 3 : 4);
}

/* A pixel as 0xRRGGBB, as it would look over black. */
static uint32_t view_pixel(const struct view *view, int x, int y)
{
    const unsigned char *at = view_address(view, x, y);
    uint32_t pixel = 0;
    if (view->format == RD_FORMAT_ARGB || view->format == RD_FORMAT_XRGB) {
        memcpy(&pixel, at, sizeof pixel);
        return pixel & 0xffffff;
    }
    unsigned alpha = view->format == RD_FORMAT_RGBA ? at[3] : 255;
    for (int i = 0; i < 3; i++)
        pixel = pixel << 8 | (at[i] * alpha + 127) / 255;
    return pixel;
}

static int pixel_distance(uint32_t a, uint32_t b)
{
    int largest = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int distance = abs((int)(a >> shift & 255) - (int)(b >> shift & 255));
        largest = distance > largest ? distance : largest;
    }
    return largest;
}

struct difference {
    long count;
    int largest;
    int left, top, right, bottom; /* inclusive */
    int first_x;                  /* of the first differing pixel, which is in row `top` */
    uint32_t seen, wanted;        /* the colours of that pixel */
};

static void difference_add(struct difference *d, int x, int y, uint32_t seen, uint32_t wanted)
{
    if (d->count == 0)
        *d = (struct difference){0, 0, x, y, x, y, x, seen, wanted};
    int distance = pixel_distance(seen, wanted);
    d->count++;
    d->largest = distance > d->largest ? distance : d->largest;
    d->left = x < d->left ? x : d->left;
    d->right = x > d->right ? x : d->right;
    d->bottom = y;
}

/* Compares the pictures. It also overwrites the screenshot with the picture for --diff: the
 * differing pixels in red, on a dim grey copy. */
static struct difference compare(const struct view *shot, const struct view *golden, int tolerance)
{
    struct difference difference = {0};
    for (int y = 0; y < shot->height; y++) {
        for (int x = 0; x < shot->width; x++) {
            uint32_t seen = view_pixel(shot, x, y), wanted = view_pixel(golden, x, y);
            uint32_t marked = ((seen >> 16) + (seen >> 8 & 255) + (seen & 255)) / 9 * 0x010101;
            if (seen != wanted && pixel_distance(seen, wanted) > tolerance) {
                difference_add(&difference, x, y, seen, wanted);
                marked = 0xff0000;
            }
            memcpy(view_address(shot, x, y), &marked, sizeof marked);
        }
    }
    return difference;
}

static void explain(const struct difference *d, const char *file)
{
    tool_fail(STATUS_FAILED,
              "%ld %s from %s, by up to %d, within the box %d %d %d %d; the first, at %d %d, is "
              "#%06x and should be #%06x",
              d->count, d->count == 1 ? "pixel differs" : "pixels differ", file, d->largest,
              d->left, d->top, d->right - d->left + 1, d->bottom - d->top + 1, d->first_x, d->top,
              (unsigned)d->seen, (unsigned)d->wanted);
}

/* A mismatch is reported only on the `last` attempt. */
static bool matches(const struct call *call, rd_picture *screenshot, rd_picture *expected,
                    bool last)
{
    const char *file = call->args[0].text, *diff = call->options->text[OPTION_DIFF];
    struct view shot = view_of(screenshot), golden = view_of(expected);
    if (shot.width != golden.width || shot.height != golden.height) {
        if (last)
            tool_fail(STATUS_FAILED, "the screen is %dx%d, but %s is %dx%d", shot.width,
                      shot.height, file, golden.width, golden.height);
        return false;
    }
    struct difference difference =
        compare(&shot, &golden, (int)options_number(call->options, OPTION_TOLERANCE, 0));
    if (difference.count > 0 && last) {
        explain(&difference, file);
        if (diff && rd_picture_save(screenshot, diff) < 0)
            tool_library_error(call->screen);
    }
    return difference.count == 0;
}

static int compare_until(const struct call *call, rd_picture *expected, double deadline)
{
    for (;;) {
        bool last = tool_now() >= deadline;
        rd_picture *screenshot = rd_screenshot(call->screen);
        if (!screenshot)
            return tool_library_error(call->screen);
        bool same = matches(call, screenshot, expected, last);
        rd_picture_free(screenshot);
        if (same || last)
            return same ? STATUS_OK : STATUS_FAILED;
        rd_sleep(call->screen, 0.02);
    }
}

TOOL(tool_expect, "expect FILE", "Fail unless the screen looks like that picture",
     .options = "[--tolerance] [--diff] [--wait] [--timeout]",
     .details =
         "A failure says how many pixels differ and where. `--timeout` is the same as `--wait`.")
{
    const struct options *options = call->options;
    if (options->text[OPTION_WAIT] && options->text[OPTION_TIMEOUT])
        return tool_fail(STATUS_USAGE, "expect: give --wait or --timeout, not both");
    double deadline = tool_now() + options_number(options, OPTION_WAIT,
                                                  options_number(options, OPTION_TIMEOUT, 0));
    rd_picture *expected = rd_picture_load(call->screen, call->args[0].text);
    int status =
        expected ? compare_until(call, expected, deadline) : tool_library_error(call->screen);
    rd_picture_free(expected);
    return status;
}
