#include "display/output_manager.h"

#include <errno.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "display/nodes.h"

/* Events come in bursts, and a connector bounces as it is plugged. */
#define SETTLE_TIME (100 * MILLISECOND)
/* No event tells when a master leaves, nor, without udevd, when a node gets its permissions. */
#define BUSY_DELAY_MAX (400 * MILLISECOND)
#define RETRY_DELAY_MAX (5 * SECOND)

static void say_once(struct fault *said, int priority, const struct fault *line)
{
    if (line->text[0] && strcmp(said->text, line->text) != 0)
        log_line(priority, "%s", line->text);
    *said = *line;
}

static bool is_on_framebuffer(const struct keeper *keeper)
{
    const struct output *output = keeper->presenter->output;
    return output && !output->connector[0];
}

static void look_in(struct keeper *keeper, uint64_t delay)
{
    loop_arm(keeper->presenter->loop, &keeper->timer, clock_now() + delay);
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

/* Follows find_card. A card that is worth waiting for is not drawn on through its emulation. */
static struct output *find_framebuffer(struct search *search)
{
    const struct display_config *config = search->config;
    bool chosen = config->backend == DISPLAY_FBDEV || config->device || !HAVE_DRM;
    if (config->backend == DISPLAY_DRM || search->obstacle == OBSTACLE_BUSY ||
        (config->connector && !chosen))
        return NULL;
    bool emulated_too = chosen || search->obstacle == OBSTACLE_FAILED;
    struct nodes nodes;
    nodes_find(&nodes, DISPLAY_FBDEV, config->device);
    struct output *output = NULL;
    for (int i = 0; i < nodes.count && !output; i++)
        output = fbdev_open(search, nodes.paths[i], emulated_too);
    return output;
}

static void let_go(struct keeper *keeper)
{
    struct output *output = keeper->presenter->output;
    if (output) {
        presenter_detach(keeper->presenter);
        output->ops->close(output);
    }
    keeper->doubted = false;
}

static void adopt(struct keeper *keeper, struct output *output, const struct search *search)
{
    const struct display_config *config = search->config;
    struct fault line = {0};
    if (output->shows_console || config->tty)
        (void)console_take(&keeper->console, &line);
    say_once(&keeper->said_console, LOG_WARNING, &line);
    say_once(&keeper->said_caveat, LOG_WARNING, &search->caveat);

    int rotate = config->rotate == DISPLAY_ROTATE_AUTO ? output->rotate : config->rotate;
    presenter_attach(keeper->presenter, output, rotate);
    if (keeper->dark)
        (void)output->ops->set_power(output, false); /* if it fails, the buffer is black */
    fault_set(&line, FAULT_NONE, "showing on %s%s%s: %dx%d, %s, %s, rotation %d", output->device,
              output->connector[0] ? " " : "", output->connector, output->width, output->height,
              output->format->name, output->method, rotate);
    say_once(&keeper->said_state, LOG_INFO, &line);
}

static void retry_if_no_event_will_come(struct keeper *keeper, enum obstacle obstacle)
{
    if (obstacle < OBSTACLE_DENIED && !keeper->deaf)
        return;
    uint64_t most = obstacle == OBSTACLE_BUSY ? BUSY_DELAY_MAX : RETRY_DELAY_MAX;
    keeper->delay = keeper->delay ? 2 * keeper->delay : SETTLE_TIME;
    if (keeper->delay > most)
        keeper->delay = most;
    look_in(keeper, keeper->delay);
}

static void search_all(struct keeper *keeper)
{
    struct search search = {.loop = keeper->presenter->loop, .config = keeper->presenter->config};
    struct output *output = find_card(&search);
    if (!output)
        output = find_framebuffer(&search);
    if (output) {
        adopt(keeper, output, &search);
        keeper->delay = 0;
        return;
    }
    search_fail(&search, OBSTACLE_ABSENT,
                "found no display; waiting for one (rasterd --list shows what is there, and "
                "--backend virtual needs none)");
    say_once(&keeper->said_state, LOG_WARNING, &search.reason);
    retry_if_no_event_will_come(keeper, search.obstacle);
}

/* A framebuffer is only second best, so the choice does not depend on which driver loads first. */
static void prefer_card(struct keeper *keeper)
{
    struct search search = {.loop = keeper->presenter->loop, .config = keeper->presenter->config};
    struct output *output = find_card(&search);
    if (output) {
        let_go(keeper);
        adopt(keeper, output, &search);
    } else if (search.obstacle == OBSTACLE_BUSY) {
        keeper->news = true;
        retry_if_no_event_will_come(keeper, search.obstacle);
    }
}

static void look(void *data)
{
    struct keeper *keeper = data;
    struct output *output = keeper->presenter->output;
    /* Some monitors drop off the connector in standby. Lighting them again would wake them. */
    if (keeper->away || (output && keeper->dark))
        return;
    keeper->news = false;
    if (output && (keeper->doubted || !output->ops->is_current(output)))
        let_go(keeper);
    if (!keeper->presenter->output)
        search_all(keeper);
    else if (is_on_framebuffer(keeper))
        prefer_card(keeper);
    keeper->changed(keeper->data);
}

static void on_hotplug(void *data)
{
    struct keeper *keeper = data;
    if (keeper->news && keeper->timer.armed)
        return;
    keeper->news = true;
    keeper->delay = 0;
    look_in(keeper, SETTLE_TIME);
}

static void on_output_failed(void *data, int cause)
{
    struct keeper *keeper = data;
    struct fault line;
    fault_set(&line, FAULT_SYSTEM, "lost %s (%s); looking for a display again",
              keeper->presenter->output->device, strerror(cause));
    say_once(&keeper->said_failure, LOG_WARNING, &line);
    let_go(keeper);
    look_in(keeper, SETTLE_TIME);
    keeper->changed(keeper->data);
}

/* Closing the card gives up master, and opening it again is the one way back that needs no root. */
static void on_switch(void *data, bool to_us)
{
    struct keeper *keeper = data;
    keeper->away = !to_us;
    if (to_us) {
        look(keeper);
    } else {
        let_go(keeper);
        keeper->changed(keeper->data);
    }
}

void keeper_init(struct keeper *keeper)
{
    struct presenter *presenter = keeper->presenter;
    presenter->failed = on_output_failed;
    presenter->data = keeper;
    keeper->timer = (struct timer){.fire = look, .data = keeper};
    keeper->console = (struct console){.loop = presenter->loop,
                                       .locked = presenter->config->lock_vt,
                                       .switched = on_switch,
                                       .data = keeper};
    struct fault checked_before;
    (void)console_parse(presenter->config->tty, &keeper->console.number, &checked_before);
    console_init(&keeper->console);

    keeper->hotplug =
        (struct hotplug){.loop = presenter->loop, .changed = on_hotplug, .data = keeper};
    keeper->deaf = !hotplug_init(&keeper->hotplug);
    if (keeper->deaf)
        log_warning("cannot listen for hotplug events (%s), so a change of monitor will go "
                    "unnoticed; allow rasterd AF_NETLINK sockets",
                    strerror(errno));
    look(keeper);
}

void keeper_finish(struct keeper *keeper)
{
    /* The console cannot take back a card that has a master. It takes note of a framebuffer's old
     * mode only if that is restored in text mode. */
    if (!is_on_framebuffer(keeper))
        let_go(keeper);
    console_finish(&keeper->console);
    let_go(keeper);
    hotplug_finish(&keeper->hotplug);
    loop_disarm(keeper->presenter->loop, &keeper->timer);
}

bool keeper_set_power(struct keeper *keeper, bool on, struct fault *fault)
{
    struct output *output = keeper->presenter->output;
    if (output && !output->ops->set_power(output, on)) {
        if (!on)
            return fault_set(fault, FAULT_SYSTEM, "%s would not turn off: %s", output->device,
                             strerror(errno));
        keeper->doubted = true;
    }
    keeper->dark = !on;
    if (on && (keeper->news || keeper->doubted))
        loop_arm(keeper->presenter->loop, &keeper->timer, 0); /* ahead of the next frame */
    return true;
}
