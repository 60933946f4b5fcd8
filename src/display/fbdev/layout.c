#include "display/fbdev/layout.h"

#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* DRM's fbdev emulation sets the id to the driver's name followed by "drmfb". The id is cut to 15
 * characters, which can lose that suffix, so sysfs is checked too. */
static bool is_emulated(int fd, const struct fb_fix_screeninfo *fixed)
{
    if (memmem(fixed->id, strnlen(fixed->id, sizeof fixed->id), "drm", 3))
        return true;
    struct stat status;
    char path[64];
    return fstat(fd, &status) == 0 &&
           snprintf(path, sizeof path, "/sys/class/graphics/fb%u/device/drm",
                    minor(status.st_rdev)) > 0 &&
           access(path, F_OK) == 0;
}

bool layout_read(struct layout *layout, int fd)
{
    if (ioctl(fd, FBIOGET_FSCREENINFO, &layout->fixed) != 0 ||
        ioctl(fd, FBIOGET_VSCREENINFO, &layout->variable) != 0)
        return false;
    layout->emulated = is_emulated(fd, &layout->fixed);
    return true;
}

bool layout_is_firmware(const struct layout *layout)
{
    /* The ids of simplefb, efifb, vesafb and offb, and of the firmware cards' fbdev emulation. */
    static const char *const prefixes[] = {"simple", "EFI VGA", "VESA VGA", "OFfb",
                                           "ofdrm",  "efidrm",  "vesadrm",  "corebootdrm"};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
        if (strncmp(layout->fixed.id, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return false;
}

static void set_fields(struct fb_var_screeninfo *variable, const struct format *format)
{
    uint32_t side = format->bytes == 2 ? 5 : 8, middle = format->bytes == 2 ? 6 : 8;
    struct fb_bitfield low = {0, side, 0}, high = {side + middle, side, 0};
    variable->bits_per_pixel = 8 * format->bytes;
    variable->red = format->swapped ? low : high;
    variable->green = (struct fb_bitfield){side, middle, 0};
    variable->blue = format->swapped ? high : low;
    variable->transp = (struct fb_bitfield){format->alpha ? 24 : 0, format->alpha ? 8 : 0, 0};
}

static bool same_field(struct fb_bitfield a, struct fb_bitfield b)
{
    return a.offset == b.offset && a.length == b.length;
}

const struct format *layout_format(const struct layout *layout)
{
    const struct fb_var_screeninfo *actual = &layout->variable;
    if (layout->fixed.type != FB_TYPE_PACKED_PIXELS || layout->fixed.visual != FB_VISUAL_TRUECOLOR)
        return NULL;
    for (const struct format *format = formats; format < formats + FORMAT_COUNT; format++) {
        struct fb_var_screeninfo model;
        set_fields(&model, format);
        if (model.bits_per_pixel == actual->bits_per_pixel && same_field(model.red, actual->red) &&
            same_field(model.green, actual->green) && same_field(model.blue, actual->blue) &&
            (format->bytes < 4 || format->alpha == (actual->transp.length > 0)))
            return format;
    }
    return NULL;
}

size_t layout_pitch(const struct layout *layout)
{
    if (layout->fixed.line_length)
        return layout->fixed.line_length;
    return (size_t)layout->variable.xres_virtual * layout->variable.bits_per_pixel / 8;
}

int32_t layout_millihertz(const struct layout *layout)
{
    const struct fb_var_screeninfo *v = &layout->variable;
    double picoseconds = (double)v->pixclock *
                         (v->xres + v->left_margin + v->right_margin + v->hsync_len) *
                         (v->yres + v->upper_margin + v->lower_margin + v->vsync_len);
    return picoseconds >= 1e9 ? (int32_t)(1e15 / picoseconds + 0.5) : 0;
}

static uint64_t page_size(const struct layout *layout)
{
    return (uint64_t)layout_pitch(layout) * layout->variable.yres;
}

int layout_pages(const struct layout *layout)
{
    const struct fb_var_screeninfo *v = &layout->variable;
    if (v->xres < 1 || v->xres > OUTPUT_SIDE_MAX || v->yres < 1 || v->yres > OUTPUT_SIDE_MAX ||
        layout_pitch(layout) < (size_t)v->xres * v->bits_per_pixel / 8 ||
        layout->fixed.smem_len < page_size(layout))
        return 0;
    bool can_pan = layout->fixed.ypanstep && v->yres % layout->fixed.ypanstep == 0;
    bool has_room =
        v->yres_virtual >= 2 * v->yres && layout->fixed.smem_len >= 2 * page_size(layout);
    return can_pan && has_room ? 2 : 1;
}

static void request_screeninfo(struct layout *layout, int fd, struct fb_var_screeninfo request)
{
    request.xoffset = request.yoffset = 0;
    request.activate = FB_ACTIVATE_NOW | (request.activate & FB_ACTIVATE_FORCE);
    if (ioctl(fd, FBIOPUT_VSCREENINFO, &request) == 0)
        (void)layout_read(layout, fd);
}

static void request_format(struct layout *layout, int fd, const struct format *format)
{
    struct fb_var_screeninfo request = layout->variable;
    set_fields(&request, format);
    request.grayscale = request.nonstd = 0;
    request_screeninfo(layout, fd, request);
}

/* Either a pan step or spare memory is reason to ask: bcm2708_fb allocates the memory on request,
 * and s3c-fb reports a pan step only once there is something to pan over. An attempt that fails is
 * undone, because it may have cost the driver its first page. */
static void request_second_page(struct layout *layout, int fd)
{
    if (!layout->fixed.ypanstep && layout->fixed.smem_len < 2 * page_size(layout))
        return;
    struct fb_var_screeninfo one_page = layout->variable, request = one_page;
    request.yres_virtual = 2 * request.yres;
    request_screeninfo(layout, fd, request);
    one_page.activate = FB_ACTIVATE_FORCE;
    if (layout_pages(layout) != 2)
        request_screeninfo(layout, fd, one_page);
}

void layout_negotiate(struct layout *layout, int fd, const struct display_config *config)
{
    /* DRM's fbdev emulation would accept a smaller size without changing the video mode. */
    if (layout->emulated)
        return;
    struct fb_var_screeninfo request = layout->variable;
    if (config->mode_width && ((int32_t)request.xres != config->mode_width ||
                               (int32_t)request.yres != config->mode_height)) {
        request.xres = request.xres_virtual = config->mode_width;
        request.yres = request.yres_virtual = config->mode_height;
        request_screeninfo(layout, fd, request);
    }
    const struct format *wanted = format_named(config->format);
    if (wanted && wanted != layout_format(layout))
        request_format(layout, fd, wanted);
    for (int i = 0; i < FORMAT_COUNT && !layout_format(layout); i++)
        request_format(layout, fd, &formats[i]);
    if (layout_format(layout) && layout_pages(layout) == 1)
        request_second_page(layout, fd);
}
