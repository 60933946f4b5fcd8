#include <errno.h>
#include <string.h>

#include "display/backlight.h"
#include "display/nodes.h"

static int describe_all(FILE *out, enum display_backend kind,
                        void (*describe)(FILE *out, const char *path))
{
    struct nodes nodes;
    nodes_find(&nodes, kind, NULL);
    for (int i = 0; i < nodes.count; i++)
        describe(out, nodes.paths[i]);
    return nodes.count;
}

bool display_list(FILE *out, struct fault *fault)
{
    int count = 0;
#if HAVE_DRM
    count += describe_all(out, DISPLAY_DRM, drm_describe);
#endif
    count += describe_all(out, DISPLAY_FBDEV, fbdev_describe);
    if (count == 0)
        (void)fputs("No DRM card and no framebuffer. --backend virtual needs neither.\n", out);
    backlight_describe(out, &(struct backlight){BACKLIGHT_CLASS, NULL});
    if (fflush(out) != 0 || ferror(out))
        return fault_set(fault, FAULT_SYSTEM, "cannot write the list: %s", strerror(errno));
    return true;
}
