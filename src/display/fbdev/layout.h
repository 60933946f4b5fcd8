/* What a framebuffer driver says about its memory, and asking it for something else. */
#pragma once

#include <linux/fb.h>

#include "display/output.h"

struct layout {
    struct fb_fix_screeninfo fixed;
    struct fb_var_screeninfo variable;
    bool emulated; /* a DRM card stands behind it */
};

bool layout_read(struct layout *layout, int fd);

/* NULL if the bit fields make none of our formats. */
const struct format *layout_format(const struct layout *layout);
size_t layout_pitch(const struct layout *layout);
int32_t layout_millihertz(const struct layout *layout);

/* How many whole screens can be panned to: 0 (not even one fits the memory), 1 or 2. */
int layout_pages(const struct layout *layout);

/* Asks for the configured mode and format, else for any format of ours, and for a second page.
 * The driver may refuse or bend each; `layout` ends up as what it did. */
void layout_negotiate(struct layout *layout, int fd, const struct display_config *config);
