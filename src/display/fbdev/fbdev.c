/* The fbdev back end. If the framebuffer has room for two pages, it double-buffers by panning
 * between them. Otherwise it writes the damage straight into the visible page. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "display/fbdev/layout.h"
#include "display/fbdev/mapping.h"

/* If a pan takes longer than this, the driver has already waited for the vertical blank. */
#define QUICK_PAN (2 * MILLISECOND)

struct fbdev {
    struct output output;
    int fd;
    struct layout layout, original;
    struct mapping mapping;
    bool has_vsync, needs_flush; /* assumed until the driver rejects the call */
    bool blanked;
};

static void wait_for_vsync(struct fbdev *fbdev)
{
    uint32_t screen = 0;
    if (fbdev->has_vsync && ioctl(fbdev->fd, FBIO_WAITFORVSYNC, &screen) != 0 && errno != EINTR)
        fbdev->has_vsync = false;
}

static bool pan(struct fbdev *fbdev, int page)
{
    struct fb_var_screeninfo request = fbdev->layout.variable;
    request.xoffset = 0;
    request.yoffset = page * request.yres;
    request.activate = FB_ACTIVATE_VBL;
    return ioctl(fbdev->fd, FBIOPAN_DISPLAY, &request) == 0;
}

/* With a single page, the only way to reduce tearing is to write just after the vertical blank. */
static void fbdev_prepare(struct output *output)
{
    struct fbdev *fbdev = (struct fbdev *)output;
    wait_for_vsync(fbdev);
    output->needs_prepare = fbdev->has_vsync;
}

static enum flip_result fbdev_flip(struct output *output, int buffer, const struct clips *damage)
{
    (void)damage; /* deferred I/O sends the pages that were written to */
    struct fbdev *fbdev = (struct fbdev *)output;
    if (fbdev->mapping.faulted) {
        errno = ENODEV;
        return FLIP_DEVICE_LOST;
    }
    if (output->buffer_count == 2) {
        uint64_t start = clock_now();
        if (!pan(fbdev, buffer))
            return errno == ENODEV ? FLIP_DEVICE_LOST : FLIP_FAILED;
        if (clock_now() - start < QUICK_PAN)
            wait_for_vsync(fbdev);
    }
    if (fbdev->needs_flush && fsync(fbdev->fd) != 0 && errno == EINVAL)
        fbdev->needs_flush = false;
    return FLIP_DONE;
}

static void fbdev_show_black(struct output *output)
{
    output_fill_black(output);
    (void)fsync(((struct fbdev *)output)->fd);
}

/* Many drivers cannot blank. That is no failure, because the picture is already black. */
static bool fbdev_set_power(struct output *output, bool on)
{
    struct fbdev *fbdev = (struct fbdev *)output;
    (void)ioctl(fbdev->fd, FBIOBLANK, on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN);
    fbdev->blanked = !on;
    return true;
}

static bool fbdev_is_current(struct output *output)
{
    struct layout now;
    return layout_read(&now, ((struct fbdev *)output)->fd) &&
           (int32_t)now.variable.xres == output->width &&
           (int32_t)now.variable.yres == output->height && layout_pitch(&now) == output->pitch &&
           layout_format(&now) == output->format;
}

static void fbdev_close(struct output *output)
{
    struct fbdev *fbdev = (struct fbdev *)output;
    if (fbdev->blanked)
        fbdev_set_power(output, true);
    if (output->buffer_count)
        mapping_close(&fbdev->mapping);
    /* This also pans back to the console's page. */
    struct fb_var_screeninfo *original = &fbdev->original.variable;
    if (output->buffer_count == 2 ||
        memcmp(original, &fbdev->layout.variable, sizeof *original) != 0) {
        original->activate = FB_ACTIVATE_NOW;
        (void)ioctl(fbdev->fd, FBIOPUT_VSCREENINFO, original);
    }
    close(fbdev->fd);
    free(fbdev);
}

/* Returns whether fbcon is mapped to this framebuffer, or true if that is unknown. On a secondary
 * panel the daemon must not take a VT, since a desktop may be running there. */
static bool shows_console(int fd)
{
    struct fb_con2fbmap map = {.console = 1};
    struct stat status;
    return ioctl(fd, FBIOGET_CON2FBMAP, &map) != 0 || fstat(fd, &status) != 0 ||
           map.framebuffer >= FB_MAX || map.framebuffer == minor(status.st_rdev);
}

static bool map_pages(struct fbdev *fbdev)
{
    struct output *output = &fbdev->output;
    int pages = layout_pages(&fbdev->layout) == 2 && pan(fbdev, 1) ? 2 : 1;
    if (pages == 1 && (fbdev->layout.variable.xoffset || fbdev->layout.variable.yoffset))
        (void)pan(fbdev, 0);
    /* mmap starts at the page boundary below smem_start, so the pixels may begin at an offset. */
    size_t skip = fbdev->layout.fixed.smem_start % (size_t)sysconf(_SC_PAGESIZE);
    size_t size = output->pitch * output->height;
    uint8_t *memory = mapping_open(&fbdev->mapping, fbdev->fd, skip + pages * size);
    if (!memory)
        return false;
    for (; output->buffer_count < pages; output->buffer_count++)
        output->buffers[output->buffer_count] = memory + skip + output->buffer_count * size;
    output->method = pages == 2 ? "panning" : "one page";
    return true;
}

/* No call reveals deferred I/O: fsync succeeds with or without it. The drivers that use it, such as
 * fbtft, udlfb and DRM's emulation, offer one page. A wrong yes costs only memory and time. */
static bool may_defer_io(const struct fbdev *fbdev)
{
    return fbdev->layout.emulated ||
           (fbdev->output.buffer_count == 1 && !layout_is_firmware(&fbdev->layout));
}

static void warn_if_not_as_configured(struct search *search, const struct output *output)
{
    const struct display_config *config = search->config;
    if (config->mode_width &&
        (config->mode_width != output->width || config->mode_height != output->height))
        fault_set(&search->warning, FAULT_UNSUPPORTED, "%s has no mode %dx%d; using its own, %dx%d",
                  output->device, config->mode_width, config->mode_height, output->width,
                  output->height);
    else if (config->format && format_named(config->format) != output->format)
        fault_set(&search->warning, FAULT_UNSUPPORTED, "%s has no format %s; using %s",
                  output->device, config->format, output->format->name);
}

static bool fbdev_enable(struct output *output, struct search *search)
{
    struct fbdev *fbdev = (struct fbdev *)output;
    const struct layout *layout = &fbdev->layout;
    layout_negotiate(&fbdev->layout, fbdev->fd, search->config);
    output->width = (int32_t)layout->variable.xres;
    output->height = (int32_t)layout->variable.yres;
    output->millihertz = layout_millihertz(layout);
    output->format = layout_format(layout);
    output->pitch = layout_pitch(layout);
    output->may_fault = true;
    output->shows_console = output->shared_with_console = shows_console(fbdev->fd);
    if (!output->format || layout_pages(layout) == 0)
        return search_fail(
            search, SEARCH_NO_MONITOR,
            "%s offers only %ux%u at %u bits a pixel in a layout that rasterd cannot "
            "draw; it needs true colour in 16 (5-6-5), 24 or 32 bits",
            output->device, layout->variable.xres, layout->variable.yres,
            layout->variable.bits_per_pixel);
    if (!map_pages(fbdev))
        return search_fail(search, SEARCH_ERROR, "cannot map %s: %s; trying again", output->device,
                           strerror(errno));
    output->uploads = may_defer_io(fbdev);
    output->blocks = true;
    output->needs_prepare = output->buffer_count == 1;
    fbdev->has_vsync = fbdev->needs_flush = true;
    fbdev_set_power(output, true);
    warn_if_not_as_configured(search, output);
    return true;
}

static const struct output_ops fbdev_ops = {
    .name = "fbdev",
    .enable = fbdev_enable,
    .prepare = fbdev_prepare,
    .flip = fbdev_flip,
    .show_black = fbdev_show_black,
    .set_power = fbdev_set_power,
    .is_current = fbdev_is_current,
    .close = fbdev_close,
};

struct output *fbdev_probe(struct search *search, const char *path)
{
    int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (fd < 0) {
        search_fail_to_open(search, path);
        return NULL;
    }
    struct layout layout;
    if (!layout_read(&layout, fd)) {
        close(fd);
        return NULL;
    }
    struct fbdev *fbdev = malloc(sizeof *fbdev);
    if (!fbdev) {
        close(fd);
        search_fail(search, SEARCH_ERROR, "no memory for %s; trying again", path);
        return NULL;
    }
    *fbdev = (struct fbdev){.fd = fd, .layout = layout, .original = layout};
    struct output *output = &fbdev->output;
    output->ops = &fbdev_ops;
    output->rank = layout_is_firmware(&layout) ? RANK_FIRMWARE_FRAMEBUFFER : RANK_FRAMEBUFFER;
    output->emulated = layout.emulated;
    (void)snprintf(output->device, sizeof output->device, "%s", path);
    return output;
}

void fbdev_describe(FILE *out, const char *path)
{
    struct search search = {0};
    struct layout layout;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd >= 0 && layout_read(&layout, fd)) {
        const struct format *format = layout_format(&layout);
        char id[sizeof layout.fixed.id + 1] = "";
        memcpy(id, layout.fixed.id, sizeof layout.fixed.id);
        (void)fprintf(out, "%s: framebuffer, ", path);
        log_print_escaped(out, id);
        (void)fprintf(out, "%s%s\n  %ux%u, %u bits a pixel%s%s\n",
                      layout.emulated ? ", emulated by a card" : "",
                      layout_is_firmware(&layout) ? ", from the firmware" : "",
                      layout.variable.xres, layout.variable.yres, layout.variable.bits_per_pixel,
                      format ? ", " : "", format ? format->name : "");
    } else {
        search_fail_to_open(&search, path);
        (void)fprintf(out, "%s\n", search.reason.text);
    }
    if (fd >= 0)
        close(fd);
}
