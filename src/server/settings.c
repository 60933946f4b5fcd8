#include "server/settings.h"

#include <string.h>

#include "server/values.h"

#define MIB ((uint64_t)1 << 20)

#define FIELD(parser, member) .parse = (parser), .offset = offsetof(struct settings, member)
#define INTEGER(member, least, most) FIELD(value_integer, member), .low = (least), .high = (most)

const struct setting settings_table[] = {
    {"backend", "NAME", "auto (DRM, then fbdev), drm, fbdev or virtual",
     FIELD(value_backend, display.backend)},
    {"device", "PATH", "such as /dev/fb1, or a card's link in /dev/dri/by-path",
     FIELD(value_text, display.device)},
    {"connector", "NAME", "such as HDMI-A-1; see --list", FIELD(value_text, display.connector)},
    {"output", "'NAME ...'", "with at=X,Y area=WxH margin=N mode= rotate= touch= ...; repeatable",
     .parse = value_output},
    {"mode", "WxH[@HZ]", "default: the monitor's preferred one", FIELD(value_mode, display)},
    {"size", "WxH", "of the virtual display; default 1280x720", FIELD(value_size, display)},
    {"format", "NAME", "xrgb8888, xbgr8888, rgb888, rgb565, ...",
     FIELD(value_format, display.format)},
    {"rotate", "DEGREES", "0, 90, 180 or 270, clockwise; default: the panel's own",
     FIELD(value_rotation, display.rotate)},
    {"dither", NULL, "ordered dithering on 16-bit displays", FIELD(value_switch, display.dither)},
    {"skip-unchanged", "MODE",
     "leave out unchanged pixels: auto (the default: SPI, USB, VMs), on or off",
     FIELD(value_skip_mode, display.skip_unchanged)},
    {"legacy", NULL, "do not use atomic mode setting", FIELD(value_switch, display.legacy)},
    {"unpaced", NULL, "show frames at once, whatever the refresh rate",
     FIELD(value_switch, display.unpaced)},
    {"manual-clock", NULL, "for tests on the virtual display: only sleep and settle move layers on",
     FIELD(value_switch, manual_clock)},
    {"backlight", "NAME", "a device under /sys/class/backlight",
     FIELD(value_text, display.backlight)},
    {"blank-mode", "MODE", "how the screen goes dark: power (the default), backlight or black",
     FIELD(value_blank_mode, display.blank_mode)},
    {"cec", "ADAPTER", "control a TV by HDMI-CEC: off (the default), auto or a /dev/cec path",
     FIELD(value_cec, cec)},
    {"tty", "PATH", "the console to take, or none; default: the active one",
     FIELD(value_text, display.tty)},
    {"lock-vt", NULL, "refuse to switch consoles", FIELD(value_switch, display.lock_vt)},
    {"splash", "FILE", "a script to show until the first program draws", FIELD(value_text, splash)},

    {"input", "PATTERN", "use only devices whose name or path matches; repeatable",
     FIELD(value_pattern, only)},
    {"ignore-input", "PATTERN", "leave these devices alone; repeatable",
     FIELD(value_pattern, ignore)},
    {"no-input", NULL, "open no input devices", FIELD(value_switch, no_input)},
    {"no-grab", NULL, "let other programs read the devices too", FIELD(value_switch, no_grab)},
    {"calibration", "MATRIX", "six numbers from 'rasterctl calibrate' [for PATTERN]; repeatable",
     FIELD(value_calibration, input)},
    {"touch-filter", "MODE", "auto (the default: resistive screens), on or off",
     FIELD(value_filter_mode, input.filter.mode)},
    {"touch-debounce", "MS", "the filter ignores a shorter lift; default 30",
     INTEGER(input.filter.debounce_ms, 0, 500)},
    {"touch-max-jump", "PERCENT", "the filter doubts a sample that jumps farther; default 5",
     INTEGER(input.filter.max_jump, 0, 100)},
    {"touch-min-pressure", "N", "the filter ignores a lighter touch; default 1",
     INTEGER(input.filter.min_pressure, 0, 1 << 24)},
    {"keyboard-layout", "NAME", "such as de; default us", FIELD(value_layout, input.layout)},
    {"keyboard-variant", "NAME", "such as nodeadkeys", FIELD(value_text, input.variant)},
    {"keyboard-options", "LIST", "such as caps:none", FIELD(value_text, input.options)},
    {"repeat-delay", "MS", "before a held key repeats; default 500",
     INTEGER(input.repeat_delay_ms, 1, 10000)},
    {"repeat-rate", "N", "repeats a second, or 0 for none; default 25",
     INTEGER(input.repeat_rate, 0, 1000)},
    {"blank-after", "SECONDS", "without input; default 0, never", INTEGER(blank_after, 0, 1000000)},

    {"socket", "PATH", "default: $RASTERD_SOCKET, then the user's or the system's",
     FIELD(value_text, socket)},
    {"socket-mode", "OCTAL", "who may connect; default 0660",
     FIELD(value_permissions, socket_mode)},
    {"socket-group", "GROUP", "the socket's group", FIELD(value_group, socket_group)},
    {"control-group", "GROUP", "may inject, watch all input and take screenshots",
     FIELD(value_group, control_group)},
    {"threads", "N", "that draw a heavy frame; default 0, one a core", INTEGER(threads, 0, 16)},
    {"max-clients", "N", "default 256", INTEGER(max_clients, 1, 65536)},
    {"client-memory", "SIZE", "for one client; default 256M, less on a small machine",
     FIELD(value_memory, client_memory)},
    {"total-memory", "SIZE", "for all clients and layers; default half the RAM, up to 1G",
     FIELD(value_memory, total_memory)},
    {0},
};

void settings_init(struct settings *settings)
{
    *settings = (struct settings){
        .display = {.rotate = DISPLAY_ROTATE_AUTO},
        .input = {.calibration = {1, 0, 0, 0, 1, 0},
                  .filter = {.debounce_ms = 30, .max_jump = 5, .min_pressure = 1},
                  .repeat_delay_ms = 500,
                  .repeat_rate = 25},
        .socket_mode = 0660,
        .max_clients = 256,
    };
}

static uint64_t clamp(uint64_t value, uint64_t low, uint64_t high)
{
    return value < low ? low : value > high ? high : value;
}

void settings_fit_memory(struct settings *settings, uint64_t available)
{
    /* The least total holds base at 3840x2160, so that no limit gives a black screen. */
    uint64_t least = clamp(2 * (uint64_t)settings->client_memory, 64 * MIB, 1024 * MIB);
    uint64_t total = clamp(available / 2, least, 1024 * MIB);
    if (settings->client_memory == 0)
        settings->client_memory = clamp(
            (settings->total_memory > total ? settings->total_memory : total) / 2, 0, 256 * MIB);
    if (settings->total_memory == 0)
        settings->total_memory = total;
}

bool settings_check(const struct settings *settings, struct fault *fault)
{
    return !settings->manual_clock || settings->display.backend == DISPLAY_VIRTUAL ||
           fault_set(fault, FAULT_INVALID, "--manual-clock needs --backend virtual");
}

size_t settings_reserve(const struct settings *settings)
{
    return clamp(settings->total_memory / 4, 0, 48 * MIB);
}

/* The share always holds one client at its limit, beside the half reserve that each user has. */
size_t settings_user_share(const struct settings *settings)
{
    uint64_t one_client = (uint64_t)settings->client_memory + settings_reserve(settings) / 2;
    return clamp(one_client, settings->total_memory / 4 * 3, settings->total_memory);
}

void settings_finish(struct settings *settings)
{
    arena_finish(&settings->strings);
}

/* From 0 to about 1: the share of pairs of neighbouring letters that the two names have in common.
 */
static double likeness(const char *a, const char *b)
{
    int shared = 0;
    for (size_t i = 0; a[i] && a[i + 1]; i++)
        shared += strstr(b, (char[]){a[i], a[i + 1], '\0'}) != NULL;
    return 2.0 * shared / (double)(strlen(a) + strlen(b));
}

const struct setting *settings_find(const char *name, struct fault *fault)
{
    const char *nearest = "";
    for (const struct setting *setting = settings_table; setting->name; setting++) {
        if (strcmp(setting->name, name) == 0)
            return setting;
        if (likeness(name, setting->name) > likeness(name, nearest))
            nearest = setting->name;
    }
    if (likeness(name, nearest) > 0.3)
        fault_set(fault, FAULT_INVALID, "no such setting; did you mean '%s'?", nearest);
    else
        fault_set(fault, FAULT_INVALID, "no such setting; 'rasterd --help' lists them");
    return NULL;
}

bool settings_set(struct settings *settings, const struct setting *setting, const char *text,
                  struct fault *fault)
{
    size_t size = strlen(text) + 1;
    char *copy = arena_alloc(&settings->strings, size, fault);
    return copy && setting->parse(setting, memcpy(copy, text, size),
                                  (char *)settings + setting->offset, fault);
}

struct input_config settings_input(const struct settings *settings)
{
    struct input_config input = settings->input;
    /* A test on a virtual display must not take the keyboard from the person who runs it. */
    bool leave_alone = settings->display.backend == DISPLAY_VIRTUAL && settings->only.count == 0;
    input.devices = !settings->no_input && !leave_alone;
    input.grab = !settings->no_grab;
    input.only = settings->only.items;
    input.only_count = settings->only.count;
    input.ignore = settings->ignore.items;
    input.ignore_count = settings->ignore.count;
    return input;
}
