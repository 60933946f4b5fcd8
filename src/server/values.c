#include "server/values.h"

#include <ctype.h>
#include <grp.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "input/calibration_matrix.h"
#include "wire.h"

static bool expected(const char *what, const char *text, struct fault *fault)
{
    return fault_set(fault, FAULT_INVALID, "expected %s, not '%s'", what, text);
}

static int index_of(const char *text, const char *const *words)
{
    for (int i = 0; words[i]; i++)
        if (strcasecmp(text, words[i]) == 0)
            return i;
    return -1;
}

/* Reads digits and moves past them. */
static bool read_number(const char **text, int base, long low, long high, int *number)
{
    if (!isdigit((unsigned char)**text))
        return false;
    char *end;
    long value = strtol(*text, &end, base);
    *text = end;
    *number = (int)value;
    return value >= low && value <= high;
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t");
}

static bool read_size(const char **text, int32_t *width, int32_t *height)
{
    if (!read_number(text, 10, 1, WIRE_SIDE_MAX, width))
        return false;
    *text = skip_spaces(*text);
    if (tolower((unsigned char)**text) != 'x')
        return false;
    *text = skip_spaces(*text + 1);
    return read_number(text, 10, 1, WIRE_SIDE_MAX, height);
}

bool value_switch(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    (void)setting;
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1", NULL};
    int index = index_of(text, words);
    *(bool *)to = index % 2 == 1;
    return index >= 0 || expected("yes or no", text, fault);
}

bool value_text(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    *(const char **)to = text;
    return *text || fault_set(fault, FAULT_INVALID, "expected %s, not nothing", setting->value);
}

bool value_integer(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    const char *rest = text;
    return (read_number(&rest, 10, setting->low, setting->high, to) && !*rest) ||
           fault_set(fault, FAULT_INVALID, "expected a whole number from %d to %d, not '%s'",
                     setting->low, setting->high, text);
}

bool value_permissions(const struct setting *setting, const char *text, void *to,
                       struct fault *fault)
{
    (void)setting;
    const char *rest = text;
    return (read_number(&rest, 8, 0, 0777, to) && !*rest) ||
           expected("octal permissions such as 0660", text, fault);
}

bool value_memory(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    (void)setting;
    static const char *const units[] = {"M", "G", "MB", "GB", "MiB", "GiB", NULL};
    const char *rest = text;
    int number;
    int unit =
        read_number(&rest, 10, 1, 1 << 20, &number) ? index_of(skip_spaces(rest), units) : -1;
    if (unit < 0)
        return expected("a whole number with M or G, such as 256M", text, fault);
    uint64_t bytes = (uint64_t)number << (unit % 2 ? 30 : 20);
    *(size_t *)to = bytes > SIZE_MAX ? SIZE_MAX : (size_t)bytes;
    return true;
}

bool value_pattern(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    struct patterns *patterns = to;
    if (patterns->count == SETTINGS_PATTERNS)
        return fault_set(fault, FAULT_LIMIT, "more than %d patterns", SETTINGS_PATTERNS);
    return value_text(setting, text, &patterns->items[patterns->count++], fault);
}

bool value_backend(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    (void)setting;
    static const char *const names[] = {[DISPLAY_AUTO] = "auto",
                                        [DISPLAY_DRM] = "drm",
                                        [DISPLAY_FBDEV] = "fbdev",
                                        [DISPLAY_VIRTUAL] = "virtual",
                                        NULL};
    int index = index_of(text, names);
    if (index < 0)
        return expected("auto, drm, fbdev or virtual", text, fault);
    *(enum display_backend *)to = index;
    return true;
}

/* Returns 0 for auto, 1 for on, 2 for off, or -1. */
static int auto_on_or_off(const struct setting *setting, const char *text, struct fault *fault)
{
    bool on;
    if (strcasecmp(text, "auto") == 0)
        return 0;
    if (value_switch(setting, text, &on, fault))
        return on ? 1 : 2;
    expected("auto, on or off", text, fault);
    return -1;
}

bool value_skip_mode(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    static const enum display_skip_mode modes[] = {DISPLAY_SKIP_AUTO, DISPLAY_SKIP_ON,
                                                   DISPLAY_SKIP_OFF};
    int index = auto_on_or_off(setting, text, fault);
    if (index >= 0)
        *(enum display_skip_mode *)to = modes[index];
    return index >= 0;
}

bool value_blank_mode(const struct setting *setting, const char *text, void *to,
                      struct fault *fault)
{
    (void)setting;
    static const char *const names[] = {[DISPLAY_BLANK_POWER] = "power",
                                        [DISPLAY_BLANK_BACKLIGHT] = "backlight",
                                        [DISPLAY_BLANK_BLACK] = "black",
                                        NULL};
    int index = index_of(text, names);
    if (index < 0)
        return expected("power, backlight or black", text, fault);
    *(enum display_blank_mode *)to = index;
    return true;
}

bool value_cec(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    (void)setting;
    static const char *const names[] = {"off", "auto", NULL};
    int index = index_of(text, names);
    if (index < 0 && text[0] != '/')
        return expected("off, auto or a path such as /dev/cec0", text, fault);
    *(const char **)to = index < 0 ? text : index == 0 ? NULL : names[index];
    return true;
}

bool value_format(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    return value_text(setting, text, to, fault) &&
           display_check_config(&(struct display_config){.format = text}, fault);
}

bool value_rotation(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    (void)setting;
    static const char *const names[] = {"auto", "0", "90", "180", "270", NULL};
    int index = index_of(text, names);
    *(int *)to = index > 0 ? (index - 1) * 90 : DISPLAY_ROTATE_AUTO;
    return index >= 0 || expected("0, 90, 180, 270 or auto", text, fault);
}

bool value_size(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    (void)setting;
    struct display_config *display = to;
    const char *rest = text;
    return (read_size(&rest, &display->width, &display->height) && !*rest) ||
           expected("a size such as 800x480, with sides from 1 to 16384", text, fault);
}

bool value_mode(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    (void)setting;
    struct display_config *display = to;
    const char *rest = text;
    bool valid = read_size(&rest, &display->mode_width, &display->mode_height);
    display->mode_millihertz = 0;
    if (valid && *rest == '@') {
        char *end;
        double hertz = strtod(rest + 1, &end);
        valid = hertz >= 1 && hertz <= 1000;
        display->mode_millihertz = valid ? (int32_t)lround(hertz * 1000) : 0;
        rest = end;
    }
    return (valid && !*rest) ||
           expected("a mode such as 1920x1080 or 1920x1080@59.94", text, fault);
}

bool value_layout(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    struct input_config config = {.layout = text, .calibration = {1, 0, 0, 0, 1, 0}};
    return value_text(setting, text, to, fault) && input_check_config(&config, fault);
}

bool value_group(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    return value_text(setting, text, to, fault) &&
           (getgrnam(text) || fault_set(fault, FAULT_NOT_FOUND, "there is no group '%s'", text));
}

/* "a b c d e f" for all devices, or "a b c d e f for PATTERN". */
bool value_calibration(const struct setting *setting, const char *text, void *to,
                       struct fault *fault)
{
    (void)setting;
    struct input_config *input = to;
    struct input_calibration calibration = {0};
    const char *rest = text;
    bool valid = calibration_matrix_read(&rest, calibration.matrix);
    rest = skip_spaces(rest);
    if (strncasecmp(rest, "for", 3) == 0 && isblank((unsigned char)rest[3]))
        calibration.pattern = skip_spaces(rest + 3);
    if (!valid || (calibration.pattern ? !*calibration.pattern : *rest))
        return expected("six numbers with decimal points and spaces between them, then perhaps "
                        "'for' and a device, as 'rasterctl calibrate' prints",
                        text, fault);
    if (calibration_matrix_is_singular(calibration.matrix))
        return fault_set(fault, FAULT_INVALID, "'%s' puts every touch on one line", text);

    if (!calibration.pattern) {
        memcpy(input->calibration, calibration.matrix, sizeof input->calibration);
        input->has_calibration = true;
        return true;
    }
    if (strchr("\"'", *calibration.pattern))
        return expected("the device's name or path without quotes", calibration.pattern, fault);
    if (input->device_calibration_count == INPUT_CALIBRATIONS)
        return fault_set(fault, FAULT_LIMIT, "more than %d patterns", INPUT_CALIBRATIONS);
    input->device_calibrations[input->device_calibration_count++] = calibration;
    return true;
}

bool value_filter_mode(const struct setting *setting, const char *text, void *to,
                       struct fault *fault)
{
    static const enum input_filter_mode modes[] = {INPUT_FILTER_AUTO, INPUT_FILTER_ON,
                                                   INPUT_FILTER_OFF};
    int index = auto_on_or_off(setting, text, fault);
    if (index >= 0)
        *(enum input_filter_mode *)to = modes[index];
    return index >= 0;
}
