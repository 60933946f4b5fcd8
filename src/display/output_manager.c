#include "display/output_manager.h"

#include <errno.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "display/search.h"

/* Hotplug events come in bursts, and a connector's status bounces as the plug goes in. */
#define DEBOUNCE_DELAY (100 * MILLISECOND)
/* These limit the polling interval. We must poll because no event reports that a DRM master has
 * left, nor, without udevd, that the permissions of a device node have changed. */
#define BUSY_DELAY_MAX (400 * MILLISECOND)
#define RETRY_DELAY_MAX (5 * SECOND)
/* How long udev may take to give a new device its permissions and its links. */
#define UDEV_DELAY_MAX (6 * SECOND)

static void log_if_changed(struct fault *logged, int priority, const struct fault *line)
{
    if (line->text[0] && strcmp(logged->text, line->text) != 0)
        log_line(priority, "%s", line->text);
    *logged = *line;
}

static bool is_on_framebuffer(const struct output_manager *manager)
{
    const struct output *output = manager->presenter->output;
    return output && !output->connector[0];
}

static bool blanks_by_power(const struct output_manager *manager)
{
    return manager->presenter->config->blank_mode == DISPLAY_BLANK_POWER;
}

/* Black comes first in every mode, because some drivers, such as cirrus and simpledrm, report
 * success in turning off and go on showing the last picture. */
static bool blank(const struct output_manager *manager, struct output *output)
{
    output->ops->show_black(output);
    return !blanks_by_power(manager) || output->ops->set_power(output, false);
}

static void schedule_rescan(struct output_manager *manager, uint64_t delay)
{
    loop_arm(manager->presenter->loop, &manager->timer, clock_now() + delay);
}

static void close_output(struct output_manager *manager)
{
    struct output *output = manager->presenter->output;
    if (output) {
        presenter_detach(manager->presenter);
        output->ops->close(output);
    }
    manager->needs_reopen = false;
}

/* Closes the output if it cannot be attached. */
static bool attach_output(struct output_manager *manager, struct output *output,
                          struct search *search)
{
    const struct display_config *config = search->config;
    struct fault line = {0};
    if (output->shows_console || config->tty)
        (void)console_take(&manager->console, &line);
    log_if_changed(&manager->logged_console, LOG_WARNING, &line);
    log_if_changed(&manager->logged_warning, LOG_WARNING, &search->warning);

    int rotate = config->rotate == DISPLAY_ROTATE_AUTO ? output->rotate : config->rotate;
    if (!presenter_attach(manager->presenter, output, rotate)) {
        search_fail(search, SEARCH_ERROR, "no memory for %s; trying again", output->device);
        output->ops->close(output);
        return false;
    }
    if (manager->blanked)
        (void)blank(manager, output); /* it is black even if it stays on */
    fault_set(&line, FAULT_NONE, "showing on %s%s%s: %dx%d, %s, %s, rotation %d", output->device,
              output->connector[0] ? " " : "", output->connector, output->width, output->height,
              output->format->name, output->method, rotate);
    log_if_changed(&manager->logged_state, LOG_INFO, &line);
    return true;
}

/* Returns whether to search again without waiting for an event. While a card shows the picture,
 * polling soon ends, because another card may stay busy or forbidden for good. */
static bool needs_polling(const struct output_manager *manager)
{
    const struct output *output = manager->presenter->output;
    enum search_failure failure = manager->failure;
    bool is_recent = manager->failed_for < UDEV_DELAY_MAX;
    if (!output)
        return failure >= SEARCH_DENIED || manager->no_hotplug ||
               (failure == SEARCH_NO_DEVICE && manager->presenter->config->device && is_recent);
    if ((failure == SEARCH_BUSY && output->rank >= RANK_FRAMEBUFFER) ||
        (manager->no_hotplug && output->rank >= RANK_FIRMWARE_CARD))
        return true;
    if (failure == SEARCH_ERROR)
        return output->rank >= RANK_FIRMWARE_CARD && is_recent;
    return failure >= SEARCH_DENIED && output->rank > RANK_MONITOR && is_recent;
}

static void schedule_retry(struct output_manager *manager)
{
    uint64_t limit = manager->failure == SEARCH_BUSY ? BUSY_DELAY_MAX : RETRY_DELAY_MAX;
    manager->retry_delay = manager->retry_delay ? 2 * manager->retry_delay : DEBOUNCE_DELAY;
    if (manager->retry_delay > limit)
        manager->retry_delay = limit;
    manager->failed_for += manager->retry_delay;
    schedule_rescan(manager, manager->retry_delay);
}

static void log_failure(struct output_manager *manager, struct search *search)
{
    const struct output *output = manager->presenter->output;
    if (!output) {
        search_fail(search, SEARCH_NO_DEVICE,
                    "found no display; waiting for one (rasterd --list shows what is there, and "
                    "--backend virtual needs none)");
        log_if_changed(&manager->logged_state, LOG_WARNING, &search->reason);
    } else if (output->rank >= RANK_FIRMWARE_CARD && search->failure >= SEARCH_DENIED &&
               !(search->failure == SEARCH_DENIED && search->expects_udev)) {
        /* The firmware's framebuffer may be dead, and then this is why the screen is black. */
        log_if_changed(&manager->logged_failure, LOG_WARNING, &search->reason);
    }
}

/* Opens the best output, or moves to a better one, so that the final choice does not depend on
 * which driver loads first. A connected monitor gives way only to a card that is new: plugging a
 * second monitor in does not move the picture. */
static void find_output(struct output_manager *manager)
{
    const struct output *current = manager->presenter->output;
    struct search search = {
        .loop = manager->presenter->loop,
        .config = manager->presenter->config,
        .expects_udev = manager->failure != SEARCH_DENIED || manager->failed_for < UDEV_DELAY_MAX,
    };
    struct nodes cards;
    nodes_find(&cards, DISPLAY_DRM, search.config->device);
    bool is_connected = current && current->rank < RANK_UNKNOWN_STATUS;
    struct output *output =
        search_best_output(&search, current, is_connected ? &manager->known_cards : NULL);
    if (output) {
        close_output(manager);
        if (!attach_output(manager, output, &search))
            output = NULL;
    }
    if (search.failure != SEARCH_BUSY && search.failure != SEARCH_DENIED)
        manager->known_cards = cards;
    else if (output)
        manager->known_cards.count = 0; /* a card that we could not use may yet be the best */
    log_failure(manager, &search);

    if (output || search.failure != manager->failure)
        manager->failed_for = 0;
    if (output)
        manager->retry_delay = 0;
    manager->failure = search.failure;
    if (needs_polling(manager))
        schedule_retry(manager);
}

/* Closes the output if it no longer matches the hardware, and opens the best one available. */
static void rescan(void *data)
{
    struct output_manager *manager = data;
    struct output *output = manager->presenter->output;
    if (manager->vt_inactive)
        return;
    /* Some monitors report a disconnect in standby. A new modeset would wake them, so the rescan
     * waits until the power is on again. */
    bool in_standby =
        output && output->rank < RANK_FIRMWARE_CARD && manager->blanked && blanks_by_power(manager);
    if (!in_standby) {
        if (output && (manager->needs_reopen ||
                       (manager->hotplug_pending && !output->ops->is_current(output))))
            close_output(manager);
        manager->hotplug_pending = false;
        find_output(manager);
    }
    manager->changed(manager->data);
}

static void on_hotplug(void *data)
{
    struct output_manager *manager = data;
    if (manager->hotplug_pending && manager->timer.armed)
        return;
    manager->hotplug_pending = true;
    manager->retry_delay = 0;
    if (manager->failure != SEARCH_DENIED)
        manager->failed_for = 0;
    schedule_rescan(manager, DEBOUNCE_DELAY);
}

static void on_output_failed(void *data, int cause)
{
    struct output_manager *manager = data;
    struct fault line;
    fault_set(&line, FAULT_SYSTEM, "lost %s (%s); looking for a display again",
              manager->presenter->output->device, strerror(cause));
    log_if_changed(&manager->logged_failure, LOG_WARNING, &line);
    close_output(manager);
    schedule_rescan(manager, DEBOUNCE_DELAY);
    manager->changed(manager->data);
}

/* Closing the card drops DRM master. We reopen it on return, because drmSetMaster may need root,
 * whereas opening a card that has no master makes any user its master. */
static void on_vt_switch(void *data, bool active)
{
    struct output_manager *manager = data;
    manager->vt_inactive = !active;
    if (active) {
        rescan(manager);
    } else {
        close_output(manager);
        manager->changed(manager->data);
    }
}

void output_manager_init(struct output_manager *manager)
{
    struct presenter *presenter = manager->presenter;
    presenter->failed = on_output_failed;
    presenter->data = manager;
    manager->timer = (struct timer){.fire = rescan, .data = manager};
    manager->console = (struct console){.loop = presenter->loop,
                                        .locked = presenter->config->lock_vt,
                                        .switched = on_vt_switch,
                                        .data = manager};
    /* display_check_config has already validated the name. */
    struct fault ignored;
    (void)console_parse(presenter->config->tty, &manager->console.number, &ignored);
    console_init(&manager->console);

    manager->hotplug =
        (struct hotplug){.loop = presenter->loop, .changed = on_hotplug, .data = manager};
    manager->no_hotplug = !hotplug_init(&manager->hotplug);
    if (manager->no_hotplug)
        log_warning("cannot listen for hotplug events (%s), so a change of monitor will go "
                    "unnoticed; allow rasterd AF_NETLINK sockets",
                    strerror(errno));
    rescan(manager);
}

void output_manager_finish(struct output_manager *manager)
{
    /* The order matters. A DRM card is closed before the console returns to text mode, because
     * fbcon cannot take over a card that has a master. A framebuffer is closed afterwards, because
     * fbcon notices the restored video mode only while it is in text mode. */
    if (!is_on_framebuffer(manager))
        close_output(manager);
    console_finish(&manager->console);
    close_output(manager);
    hotplug_finish(&manager->hotplug);
    loop_disarm(manager->presenter->loop, &manager->timer);
}

bool output_manager_set_power(struct output_manager *manager, bool on, struct fault *fault)
{
    struct output *output = manager->presenter->output;
    if (output && !on && !blank(manager, output))
        return fault_set(fault, FAULT_SYSTEM, "%s would not turn off: %s", output->device,
                         strerror(errno));
    if (output && on && blanks_by_power(manager) && !output->ops->set_power(output, true))
        manager->needs_reopen = true;
    manager->blanked = !on;
    if (on && (manager->hotplug_pending || manager->needs_reopen || needs_polling(manager)))
        loop_arm(manager->presenter->loop, &manager->timer, 0); /* rescan before the next frame */
    return true;
}
