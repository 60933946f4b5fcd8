#include "display/console.h"
#include "display/output.h"

static bool check_size(const char *what, int32_t width, int32_t height, struct fault *fault)
{
    if (width == 0 && height == 0)
        return true;
    if (min32(width, height) < 1 || max32(width, height) > OUTPUT_SIDE_MAX)
        return fault_set(fault, FAULT_LIMIT, "the %s %dx%d must have sides from 1 to %d", what,
                         width, height, OUTPUT_SIDE_MAX);
    return true;
}

bool display_check_config(const struct display_config *config, struct fault *fault)
{
    int rotate = config->rotate;
    if (rotate != DISPLAY_ROTATE_AUTO && (rotate < 0 || rotate > 270 || rotate % 90))
        return fault_set(fault, FAULT_INVALID, "the rotation %d is not one of 0, 90, 180, 270",
                         rotate);
    int32_t rate = config->mode_millihertz;
    if (rate != 0 && (rate < 1000 || rate > 1000000))
        return fault_set(fault, FAULT_INVALID, "the refresh rate must be from 1 to 1000 Hz");
    if (config->backend == DISPLAY_DRM && !HAVE_DRM)
        return fault_set(fault, FAULT_UNSUPPORTED,
                         "this build has no DRM; use --backend fbdev, or build with libdrm");
    int console;
    return console_parse(config->tty, &console, fault) &&
           (!config->format || format_check_name(config->format, fault)) &&
           check_size("size", config->width, config->height, fault) &&
           check_size("mode", config->mode_width, config->mode_height, fault);
}
