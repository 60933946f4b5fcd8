#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "display/backlight.h"
#include "display/nodes.h"
#include "fake.h"
#include "unit.h"

struct fake fake;

void log_line(int priority, const char *format, ...)
{
    (void)priority;
    size_t length = strlen(fake.log);
    va_list args;
    va_start(args, format);
    (void)vsnprintf(fake.log + length, sizeof fake.log - length, format, args);
    va_end(args);
}

int fake_logged(const char *words)
{
    int count = 0;
    for (const char *at = fake.log; (at = strstr(at, words)); at++)
        count++;
    return count;
}

void nodes_find(struct nodes *nodes, enum display_backend kind, const char *device)
{
    nodes->count = 0;
    for (int i = 0; i < (kind == DISPLAY_DRM ? FAKE_CARDS : 2); i++) {
        char *path = nodes->paths[nodes->count];
        (void)snprintf(path, OUTPUT_PATH_MAX, "%s%d", kind == DISPLAY_DRM ? "card" : "fb", i);
        bool present = kind == DISPLAY_DRM ? fake.cards[i].present : fake.framebuffers[i].present;
        nodes->count += device ? strcmp(device, path) == 0 : present;
    }
}

void nodes_bus_address(const char *path, char address[OUTPUT_PATH_MAX])
{
    (void)snprintf(address, OUTPUT_PATH_MAX, "%s", fake.cards[path[4] - '0'].bus_address);
}

bool nodes_check(enum display_backend backend, const char *device, struct fault *fault)
{
    (void)backend, (void)device, (void)fault;
    return true;
}

static bool framebuffer_enable(struct output *output, struct search *search)
{
    (void)search;
    output->method = "fake";
    return true;
}

static bool framebuffer_is_current(struct output *output)
{
    return fake.framebuffers[output->device[2] - '0'].present;
}

struct output *fbdev_probe(struct search *search, const char *path)
{
    static struct output_ops ops;
    struct output *output = virtual_open(search->config, &search->reason);
    ops = *output->ops;
    ops.name = "fbdev";
    ops.enable = framebuffer_enable;
    ops.is_current = framebuffer_is_current;
    output->ops = &ops;
    int number = path[2] - '0';
    output->emulated = fake.framebuffers[number].emulated;
    output->rank =
        fake.framebuffers[number].from_firmware ? RANK_FIRMWARE_FRAMEBUFFER : RANK_FRAMEBUFFER;
    (void)snprintf(output->device, sizeof output->device, "%s", path);
    return output;
}

bool hotplug_init(struct hotplug *hotplug)
{
    fake.hotplug = hotplug;
    errno = EAFNOSUPPORT;
    return !fake.no_hotplug;
}

void hotplug_finish(struct hotplug *hotplug)
{
    assert_ptr_equal(hotplug, fake.hotplug);
}

bool console_parse(const char *tty, int *number, struct fault *fault)
{
    (void)tty, (void)fault;
    *number = CONSOLE_DEFAULT;
    return true;
}

void console_init(struct console *console)
{
    fake.console = console;
}

void console_finish(struct console *console)
{
    assert_ptr_equal(console, fake.console);
}

bool console_take(struct console *console, struct fault *fault)
{
    (void)console, (void)fault;
    fake.console_takes++;
    return true;
}

void console_switch(struct console *console, int number)
{
    (void)console;
    fail_msg("unexpected switch to console %d", number);
}

int backlight_get(const struct backlight *backlight)
{
    (void)backlight;
    return fake.backlight.present ? fake.backlight.percent : -1;
}

static bool write_backlight(struct fault *fault)
{
    if (!fake.backlight.present)
        return fault_set(fault, FAULT_UNSUPPORTED, "there is none");
    return !fake.backlight.denied || fault_set(fault, FAULT_DENIED, "no permission");
}

bool backlight_set(const struct backlight *backlight, int percent, struct fault *fault)
{
    (void)backlight;
    if (!write_backlight(fault))
        return false;
    fake.backlight.percent = percent;
    return true;
}

bool backlight_set_power(const struct backlight *backlight, bool on, struct fault *fault)
{
    (void)backlight;
    if (fake.backlight.present && fake.backlight.on == on)
        return true;
    if (!write_backlight(fault))
        return false;
    fake.backlight.on = on;
    return true;
}
