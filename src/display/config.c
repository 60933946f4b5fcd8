#include "display/config.h"

#include <string.h>
#include <strings.h>

#include "display/console.h"
#include "display/output.h"

static bool starts_with(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

static bool is_framebuffer(const char *name)
{
    return starts_with(name, "fb") || name[0] == '/';
}

static bool is_built_in(const char *name)
{
    static const char *const types[] = {"eDP-", "LVDS-", "DSI-", "DPI-", "SPI-"};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (starts_with(name, types[i]))
            return true;
    return is_framebuffer(name);
}

struct display_config config_for_output(const struct display_config *config, int index)
{
    struct display_config own = *config;
    own.output_count = 0;
    if (config->output_count == 0)
        return own;
    const struct output_config *output = &config->outputs[index];
    if (config->backend != DISPLAY_VIRTUAL) {
        bool framebuffer = is_framebuffer(output->name);
        own.backend = framebuffer ? DISPLAY_FBDEV : DISPLAY_DRM;
        own.connector = framebuffer ? NULL : output->name;
        own.device = output->device ? output->device : framebuffer ? output->name : own.device;
    }
    own.format = output->format ? output->format : own.format;
    own.backlight = output->backlight ? output->backlight : own.backlight;
    own.rotate = output->has_rotate ? output->rotate : own.rotate;
    if (output->mode_width) {
        own.mode_width = output->mode_width;
        own.mode_height = output->mode_height;
        own.mode_millihertz = output->mode_millihertz;
    }
    if (output->width || output->mode_width) {
        own.width = output->width;
        own.height = output->height;
    }
    return own;
}

/* The kernel does not tell which panel a backlight is behind. So once any output names one, the
 * others have none. Until then it is taken to be the first built-in panel's. */
bool config_has_backlight(const struct display_config *config, int index)
{
    if (config->output_count <= 1 || config->outputs[index].backlight)
        return true;
    for (int i = 0; i < config->output_count; i++)
        if (config->outputs[i].backlight || (i < index && is_built_in(config->outputs[i].name)))
            return false;
    return is_built_in(config->outputs[index].name);
}

static bool check_size(const char *what, int32_t width, int32_t height, struct fault *fault)
{
    if (width == 0 && height == 0)
        return true;
    if (min32(width, height) < 1 || max32(width, height) > OUTPUT_SIDE_MAX)
        return fault_set(fault, FAULT_LIMIT, "the %s %dx%d must have sides from 1 to %d", what,
                         width, height, OUTPUT_SIDE_MAX);
    return true;
}

static bool check_one(const struct display_config *config, struct fault *fault)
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

static bool check_output(const struct display_config *config, int index, struct fault *fault)
{
    const struct output_config *output = &config->outputs[index];
    for (int i = 0; i < index; i++)
        if (strcasecmp(config->outputs[i].name, output->name) == 0)
            return fault_set(fault, FAULT_INVALID, "it is given twice");
    struct display_config own = config_for_output(config, index);
    if (config->backend != DISPLAY_AUTO && config->backend != own.backend)
        return fault_set(fault, FAULT_INVALID, "it is a %s, which --backend rules out",
                         own.connector ? "DRM connector" : "framebuffer");
    if (output->width && config->backend != DISPLAY_VIRTUAL)
        return fault_set(fault, FAULT_INVALID,
                         "size= is for the virtual display; mode= or area= may be meant");
    if (max32(output->at.x + max32(output->area.x, 1), output->at.y + max32(output->area.y, 1)) >
        OUTPUT_SIDE_MAX)
        return fault_set(fault, FAULT_LIMIT, "it reaches past %d pixels", OUTPUT_SIDE_MAX);
    return check_one(&own, fault);
}

bool display_check_config(const struct display_config *config, struct fault *fault)
{
    if (config->output_count > 0 && config->connector)
        return fault_set(fault, FAULT_INVALID, "--connector does not go with --output");
    if (!check_one(config, fault))
        return false;
    struct fault cause;
    for (int i = 0; i < config->output_count; i++)
        if (!check_output(config, i, &cause))
            return fault_set(fault, cause.kind, "output %s: %s", config->outputs[i].name,
                             cause.text);
    return true;
}
