#include "display/output_manager.h"

#include <errno.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "display/nodes.h"

/* Hotplug events come in bursts, and a connector's status bounces as the plug goes in. */
#define DEBOUNCE_DELAY (100 * MILLISECOND)
/* These limit the polling interval. We must poll because no event reports that a DRM master has
 * left, nor, without udevd, that the permissions of a device node have changed. */
#define BUSY_DELAY_MAX (400 * MILLISECOND)
#define RETRY_DELAY_MAX (5 * SECOND)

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

static struct output *find_card(struct search *search)
{
    struct output *output = NULL;
#if HAVE_DRM
    struct nodes nodes = {0};
    if (search->config->backend != DISPLAY_FBDEV)
        nodes_find(&nodes, DISPLAY_DRM, search->config->device);
    for (int i = 0; i < nodes.count && !output; i++)
        output = drm_open(search, nodes.paths[i]);
#else
    (void)search;
#endif
    return output;
}

/* Call this after find_card has failed. A card's fbdev emulation is used only if the user asked for
 * fbdev or if the card failed with an error. If the card is only busy or has no monitor, we wait
 * for it instead. */
static struct output *find_framebuffer(struct search *search)
{
    const struct display_config *config = search->config;
    bool fbdev_requested = config->backend == DISPLAY_FBDEV || config->device || !HAVE_DRM;
    if (config->backend == DISPLAY_DRM || search->failure == SEARCH_BUSY ||
        (config->connector && !fbdev_requested))
        return NULL;
    bool emulated_too = fbdev_requested || search->failure == SEARCH_ERROR;
    struct nodes nodes;
    nodes_find(&nodes, DISPLAY_FBDEV, config->device);
    struct output *output = NULL;
    for (int i = 0; i < nodes.count && !output; i++)
        output = fbdev_open(search, nodes.paths[i], emulated_too);
    return output;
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

static void attach_output(struct output_manager *manager, struct output *output,
                          const struct search *search)
{
    const struct display_config *config = search->config;
    struct fault line = {0};
    if (output->shows_console || config->tty)
        (void)console_take(&manager->console, &line);
    log_if_changed(&manager->logged_console, LOG_WARNING, &line);
    log_if_changed(&manager->logged_warning, LOG_WARNING, &search->warning);

    int rotate = config->rotate == DISPLAY_ROTATE_AUTO ? output->rotate : config->rotate;
    presenter_attach(manager->presenter, output, rotate);
    if (manager->blanked)
        (void)blank(manager, output); /* it is black even if it stays on */
    fault_set(&line, FAULT_NONE, "showing on %s%s%s: %dx%d, %s, %s, rotation %d", output->device,
              output->connector[0] ? " " : "", output->connector, output->width, output->height,
              output->format->name, output->method, rotate);
    log_if_changed(&manager->logged_state, LOG_INFO, &line);
}

static void retry_if_no_event_will_come(struct output_manager *manager, enum search_failure failure)
{
    if (failure < SEARCH_DENIED && !manager->no_hotplug)
        return;
    uint64_t limit = failure == SEARCH_BUSY ? BUSY_DELAY_MAX : RETRY_DELAY_MAX;
    manager->retry_delay = manager->retry_delay ? 2 * manager->retry_delay : DEBOUNCE_DELAY;
    if (manager->retry_delay > limit)
        manager->retry_delay = limit;
    schedule_rescan(manager, manager->retry_delay);
}

static void open_best_output(struct output_manager *manager)
{
    struct search search = {.loop = manager->presenter->loop, .config = manager->presenter->config};
    struct output *output = find_card(&search);
    if (!output)
        output = find_framebuffer(&search);
    if (output) {
        attach_output(manager, output, &search);
        manager->retry_delay = 0;
        return;
    }
    search_fail(&search, SEARCH_NO_DEVICE,
                "found no display; waiting for one (rasterd --list shows what is there, and "
                "--backend virtual needs none)");
    log_if_changed(&manager->logged_state, LOG_WARNING, &search.reason);
    retry_if_no_event_will_come(manager, search.failure);
}

/* Moves from fbdev to a DRM card as soon as one is usable, so that the final choice does not depend
 * on which driver loads first. */
static void prefer_card(struct output_manager *manager)
{
    struct search search = {.loop = manager->presenter->loop, .config = manager->presenter->config};
    struct output *output = find_card(&search);
    if (output) {
        close_output(manager);
        attach_output(manager, output, &search);
    } else if (search.failure == SEARCH_BUSY) {
        manager->hotplug_pending = true;
        retry_if_no_event_will_come(manager, search.failure);
    }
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
    if (output && manager->blanked && blanks_by_power(manager)) {
        manager->changed(manager->data);
        return;
    }
    manager->hotplug_pending = false;
    if (output && (manager->needs_reopen || !output->ops->is_current(output)))
        close_output(manager);
    if (!manager->presenter->output)
        open_best_output(manager);
    else if (is_on_framebuffer(manager))
        prefer_card(manager);
    manager->changed(manager->data);
}

static void on_hotplug(void *data)
{
    struct output_manager *manager = data;
    if (manager->hotplug_pending && manager->timer.armed)
        return;
    manager->hotplug_pending = true;
    manager->retry_delay = 0;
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
    if (on && (manager->hotplug_pending || manager->needs_reopen))
        loop_arm(manager->presenter->loop, &manager->timer, 0); /* rescan before the next frame */
    return true;
}
