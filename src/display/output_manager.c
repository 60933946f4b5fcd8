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

static void log_if_changed(const struct output_manager *manager, struct fault *logged, int priority,
                           const struct fault *line)
{
    bool is_new = line->text[0] && strcmp(logged->text, line->text) != 0;
    if (is_new && manager->name)
        log_line(priority, "output %s: %s", manager->name, line->text);
    else if (is_new)
        log_line(priority, "%s", line->text);
    *logged = *line;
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

void output_manager_close(struct output_manager *manager)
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
        (void)console_take(&manager->session->console, &line);
    log_if_changed(manager, &manager->logged_console, LOG_WARNING, &line);
    log_if_changed(manager, &manager->logged_warning, LOG_WARNING, &search->warning);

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
    log_if_changed(manager, &manager->logged_state, LOG_INFO, &line);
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
        return failure >= SEARCH_DENIED || manager->session->no_hotplug ||
               (failure == SEARCH_NO_DEVICE && manager->presenter->config->device && is_recent);
    if ((failure == SEARCH_BUSY && output->rank >= RANK_FRAMEBUFFER) ||
        (manager->session->no_hotplug && output->rank >= RANK_FIRMWARE_CARD))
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

/* For a configured output that is not there, says what is. */
static void explain_unknown_name(struct search *search)
{
    const struct display_config *config = search->config;
    if (search->failure == SEARCH_NO_CONNECTOR) {
        fault_set(&search->reason, FAULT_NOT_FOUND,
                  "no card has that connector; waiting for it. The connectors are %s",
                  search->connectors);
    } else if (search->failure == SEARCH_NO_DEVICE && config->backend == DISPLAY_FBDEV) {
        struct nodes nodes;
        char names[200] = "";
        nodes_find(&nodes, DISPLAY_FBDEV, NULL);
        for (int i = 0; i < nodes.count; i++)
            comma_list_append(names, sizeof names, "%s", nodes.paths[i]);
        fault_set(&search->reason, FAULT_NOT_FOUND,
                  "there is no framebuffer %s; waiting for it. The framebuffers are %s",
                  config->device, *names ? names : "none");
    }
}

static void log_failure(struct output_manager *manager, struct search *search)
{
    const struct output *output = manager->presenter->output;
    if (!output) {
        if (manager->name)
            explain_unknown_name(search);
        search_fail(search, SEARCH_NO_DEVICE,
                    "found no display; waiting for one (rasterd --list shows what is there, and "
                    "--backend virtual needs none)");
        log_if_changed(manager, &manager->logged_state, LOG_WARNING, &search->reason);
    } else if (output->rank >= RANK_FIRMWARE_CARD && search->failure >= SEARCH_DENIED &&
               !(search->failure == SEARCH_DENIED && search->expects_udev)) {
        /* The firmware's framebuffer may be dead, and then this is why the screen is black. */
        log_if_changed(manager, &manager->logged_failure, LOG_WARNING, &search->reason);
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
        .cards = &manager->session->cards,
        .expects_udev = manager->failure != SEARCH_DENIED || manager->failed_for < UDEV_DELAY_MAX,
    };
    struct nodes cards;
    nodes_find(&cards, DISPLAY_DRM, search.config->device);
    bool is_connected = current && current->rank < RANK_UNKNOWN_STATUS;
    struct output *output =
        search_best_output(&search, current, is_connected ? &manager->known_cards : NULL);
    if (output) {
        output_manager_close(manager);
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

/* Another output may have been waiting for the CRTC that this one has given up. */
static void offer_crtc(const struct output_manager *manager)
{
    for (struct output_manager *other = manager->session->managers; other; other = other->next)
        if (other != manager && other->failure == SEARCH_NO_CRTC)
            schedule_rescan(other, DEBOUNCE_DELAY);
}

void output_manager_rescan(struct output_manager *manager)
{
    struct output *output = manager->presenter->output;
    if (manager->session->vt_inactive)
        return;
    /* Some monitors report a disconnect in standby. A new modeset would wake them, so the rescan
     * waits until the power is on again. */
    bool in_standby =
        output && output->rank < RANK_FIRMWARE_CARD && manager->blanked && blanks_by_power(manager);
    if (!in_standby) {
        flusher_wait(manager->presenter->flusher);
        if (output && (manager->needs_reopen ||
                       (manager->hotplug_pending && !output->ops->is_current(output)))) {
            output_manager_close(manager);
            offer_crtc(manager);
        }
        manager->hotplug_pending = false;
        find_output(manager);
    }
    manager->changed(manager->data);
}

static void on_timer(void *data)
{
    output_manager_rescan(data);
}

void output_manager_note_hotplug(struct output_manager *manager)
{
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
    log_if_changed(manager, &manager->logged_failure, LOG_WARNING, &line);
    output_manager_close(manager);
    schedule_rescan(manager, DEBOUNCE_DELAY);
    manager->changed(manager->data);
}

void output_manager_init(struct output_manager *manager)
{
    manager->presenter->failed = on_output_failed;
    manager->presenter->data = manager;
    manager->timer = (struct timer){.fire = on_timer, .data = manager};
    struct output_manager **link = &manager->session->managers;
    while (*link)
        link = &(*link)->next;
    *link = manager;
    output_manager_rescan(manager);
}

bool output_manager_set_power(struct output_manager *manager, bool on, struct fault *fault)
{
    struct output *output = manager->presenter->output;
    flusher_wait(manager->presenter->flusher);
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
