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
    for (int i = 0; i < 2; i++) {
        char *path = nodes->paths[nodes->count];
        (void)snprintf(path, OUTPUT_PATH_MAX, "%s%d", kind == DISPLAY_DRM ? "card" : "fb", i);
        bool present = kind == DISPLAY_DRM ? fake.cards[i].present : i == 0 && fake.has_framebuffer;
        nodes->count += device ? strcmp(device, path) == 0 : present;
    }
}

bool nodes_check(enum display_backend backend, const char *device, struct fault *fault)
{
    (void)backend, (void)device, (void)fault;
    return true;
}

static bool framebuffer_is_current(struct output *output)
{
    (void)output;
    return fake.has_framebuffer;
}

struct output *fbdev_open(struct search *search, const char *path, bool emulated_too)
{
    static struct output_ops ops;
    (void)path;
    if (fake.framebuffer_is_emulated && !emulated_too)
        return NULL;
    struct output *output = virtual_open(search->config, &search->reason);
    ops = *output->ops;
    ops.name = "fbdev";
    ops.is_current = framebuffer_is_current;
    output->ops = &ops;
    output->method = "fake";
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
