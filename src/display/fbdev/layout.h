/* Reads and negotiates the resolution, pixel format and memory layout of a framebuffer. */
#pragma once

#include <linux/fb.h>

#include "display/output.h"

struct layout {
    struct fb_fix_screeninfo fixed;
    struct fb_var_screeninfo variable;
    bool emulated; /* this is the fbdev emulation of a DRM card */
};

bool layout_read(struct layout *layout, int fd);

/* Returns whether this only shows the framebuffer that the boot firmware set up. */
bool layout_is_firmware(const struct layout *layout);

/* Returns NULL if the bit fields match none of our formats. */
const struct format *layout_format(const struct layout *layout);
size_t layout_pitch(const struct layout *layout);
int32_t layout_millihertz(const struct layout *layout);

/* Returns the number of usable pages: 2 if panning is possible, else 1, or 0 if the layout is
 * invalid or does not fit the memory. */
int layout_pages(const struct layout *layout);

/* Requests the configured mode and format, or failing that any format that we support, and then a
 * second page. The driver may reject or adjust each request. `layout` receives the result. */
void layout_negotiate(struct layout *layout, int fd, const struct display_config *config);
