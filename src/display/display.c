/* Lays the heads out on the screen, hands each its share of the damage, and sums them up. */
#include "display/display.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "display/config.h"
#include "display/head.h"
#include "display/nodes.h"

struct display {
    struct display_config config;
    struct display_listener listener;
    struct head_owner owner;
    struct display_info info;
    struct session session; /* unused with the virtual display */
    bool created;
    struct timer changed_timer; /* defers listener.changed to the event loop */
    uint64_t issued, shown;     /* the last tickets */
    bool off;                   /* by display_set_power */
    unsigned outputs_off;       /* a bit for each, by display_set_output_power */
    int pacer;                  /* the head that completes tickets */
    int count;
    struct head heads[];
};

static bool is_virtual(const struct display *display)
{
    return display->config.backend == DISPLAY_VIRTUAL;
}

static void lay_out(struct display *display)
{
    struct box before = {0}, all = {0};
    for (int i = 0; i < display->count; i++) {
        struct head *head = &display->heads[i];
        const struct output_config *config = &display->config.outputs[i];
        struct point at = config->has_place ? config->at : (struct point){before.x1, before.y0};
        struct viewport viewport =
            viewport_fit(at, config->area, head->presenter.screen, config->margin);
        struct box panel = viewport.panel;
        if (2 * config->margin >= min32(panel.x1, panel.y1) &&
            memcmp(&head->viewport.panel, &panel, sizeof panel) != 0)
            log_warning("%s: margin=%d leaves nothing of the panel's %dx%d", config->name,
                        config->margin, panel.x1, panel.y1);
        head_set_viewport(head, &viewport);
        before = viewport.box;
        all = box_union(all, before);
    }
    int32_t width = min32(all.x1, OUTPUT_SIDE_MAX), height = min32(all.y1, OUTPUT_SIDE_MAX);
    bool resized = width != display->info.width || height != display->info.height;
    if (resized && (width < all.x1 || height < all.y1))
        log_warning("the outputs reach to %dx%d, and what is past %d stays black", all.x1, all.y1,
                    OUTPUT_SIDE_MAX);
    display->info.width = width;
    display->info.height = height;
}

/* Higher is better. A panel's rate means little if it is sent its pixels over a slow link. */
static int64_t pace_rank(const struct head *head)
{
    const struct output *output = head->presenter.output;
    if (!output || !head->panel.powered)
        return 0;
    int64_t kind = output->uploads ? 2 - output->blocks : 3;
    return kind << 32 | head->panel.millihertz;
}

static void sum_up(struct display *display)
{
    struct display_info info = display->heads[0].panel;
    display->pacer = 0;
    for (int i = 1; i < display->count; i++) {
        const struct head *head = &display->heads[i];
        if (pace_rank(head) > pace_rank(&display->heads[display->pacer]))
            display->pacer = i;
        info.rotate = 0;
        info.connected |= head->panel.connected;
        info.powered |= head->panel.powered;
        info.damage.frugal |= head->panel.damage.frugal;
        info.damage.refresh |= head->panel.damage.refresh;
        info.brightness = info.brightness < 0 ? head->panel.brightness : info.brightness;
    }
    info.millihertz = display->heads[display->pacer].panel.millihertz;
    info.foreground = !display->session.vt_inactive;
    info.width = display->info.width;
    info.height = display->info.height;
    display->info = info;
}

static void notify_listener(void *data)
{
    struct display *display = data;
    display->listener.changed(display->listener.data);
}

static void on_head_changed(void *data, bool urgent)
{
    struct display *display = data;
    if (!display->created)
        return;
    lay_out(display);
    sum_up(display);
    if (urgent)
        notify_listener(display);
    else
        loop_arm(display->owner.loop, &display->changed_timer, 0);
}

static void on_frame_starts(void *data, const struct head *head, uint64_t time)
{
    const struct display *display = data;
    if (head == &display->heads[display->pacer] && display->listener.frame_starts)
        display->listener.frame_starts(display->listener.data, time);
}

/* A new pacer may be ahead of the old one, and then has nothing left to report itself. */
static void on_head_shown(void *data, uint64_t time)
{
    struct display *display = data;
    uint64_t ticket = display->heads[display->pacer].presenter.completed;
    if (ticket > display->shown) {
        display->shown = ticket;
        display->listener.shown(display->listener.data, ticket, time);
    } else if (display->listener.output_shown) {
        display->listener.output_shown(display->listener.data);
    }
}

static bool check_devices(const struct display_config *config, struct fault *fault)
{
    for (int i = 0; config->backend != DISPLAY_VIRTUAL && i < config_count_outputs(config); i++) {
        struct display_config own = config_for_output(config, i);
        if (own.device && !nodes_check(own.backend, own.device, fault))
            return false;
    }
    return true;
}

static bool start_heads(struct display *display, struct fault *fault)
{
    const struct display_config *config = &display->config;
    for (int i = 0; i < display->count; i++) {
        struct display_config own = config_for_output(config, i);
        head_init(&display->heads[i], &display->owner, &own, config->outputs[i].name,
                  config_has_backlight(config, i));
    }
    if (!is_virtual(display))
        session_init(&display->session, display->owner.loop, config->tty, config->lock_vt);
    for (int i = 0; i < display->count; i++)
        if (!head_start(&display->heads[i], fault))
            return false;
    lay_out(display);
    sum_up(display);
    return true;
}

struct display *display_create(struct loop *loop, const struct display_config *config,
                               const struct display_listener *listener, struct fault *fault)
{
    if (!display_check_config(config, fault) || !check_devices(config, fault))
        return NULL;
    int count = config_count_outputs(config);
    struct display *display = calloc(1, sizeof *display + count * sizeof(struct head));
    if (!display) {
        fault_set(fault, FAULT_MEMORY, "no memory for the display");
        return NULL;
    }
    display->config = *config;
    display->listener = *listener;
    display->count = count;
    display->changed_timer = (struct timer){.fire = notify_listener, .data = display};
    display->owner = (struct head_owner){
        .loop = loop,
        .session = &display->session,
        .screen = &display->listener,
        .changed = on_head_changed,
        .frame_starts = on_frame_starts,
        .shown = on_head_shown,
        .data = display,
    };
    display->created = start_heads(display, fault);
    if (display->created)
        return display;
    display_destroy(display);
    return NULL;
}

void display_destroy(struct display *display)
{
    if (!display)
        return;
    if (!is_virtual(display)) {
        if (display->off || display->outputs_off)
            display_restore_backlight(&display->config);
        session_finish(&display->session);
    }
    for (int i = 0; i < display->count; i++)
        head_finish(&display->heads[i]);
    loop_disarm(display->owner.loop, &display->changed_timer);
    free(display);
}

const struct display_info *display_info(const struct display *display)
{
    return &display->info;
}

int display_count_outputs(const struct display *display)
{
    return display->count;
}

struct output_info display_output(const struct display *display, int index)
{
    const struct head *head = &display->heads[index];
    const char *name = display->config.outputs[index].name;
    const char *found = *head->connector ? head->connector
                        : *head->device  ? head->device
                                         : head->panel.backend;
    return (struct output_info){
        .name = name ? name : found,
        .box = head->viewport.box,
        .view = head->viewport.view,
        .panel = &head->panel,
        .stats = &head->presenter.stats,
        .paces = index == display->pacer,
        .shown_ticket = head->presenter.completed,
    };
}

static uint64_t issue_ticket(struct display *display)
{
    display->issued++;
    for (int i = 0; i < display->count; i++)
        presenter_request(&display->heads[i].presenter, display->issued);
    return display->issued;
}

uint64_t display_show(struct display *display, const struct region *damage)
{
    for (int i = 0; i < display->count; i++)
        for (int box = 0; box < damage->count; box++)
            head_add_damage(&display->heads[i], damage->boxes[box]);
    return issue_ticket(display);
}

uint64_t display_show_tiles(struct display *display, const struct damage *damage,
                            struct point origin)
{
    for (int i = 0; i < display->count; i++)
        head_add_tiles(&display->heads[i], damage, origin);
    return issue_ticket(display);
}

void display_read(struct display *display, int32_t y, int32_t rows, uint32_t *out)
{
    struct box box = box_at(0, y, display->info.width, rows);
    if (display->config.output_count == 0)
        presenter_read(&display->heads[0].presenter, box, out);
    else
        presenter_read_fetched(&display->listener, box, out);
}

void display_read_output(struct display *display, int index, int32_t y, int32_t rows, uint32_t *out)
{
    struct head *head = &display->heads[index];
    presenter_read(&head->presenter, box_at(0, y, head->panel.width, rows), out);
}

/* Goes on after a failure, so that one bad output does not keep the others dark or lit. */
static bool apply_power(struct display *display, struct fault *fault)
{
    bool done = true;
    for (int i = 0; i < display->count; i++)
        done &= head_set_power(&display->heads[i],
                               !display->off && !(display->outputs_off >> i & 1), fault);
    return done;
}

bool display_set_power(struct display *display, bool on, struct fault *fault)
{
    display->off = !on;
    if (apply_power(display, fault))
        return true;
    struct fault ignored; /* only turning off can fail */
    display->off = false;
    (void)apply_power(display, &ignored);
    return false;
}

bool display_set_output_power(struct display *display, int index, bool on, struct fault *fault)
{
    if (!head_set_power(&display->heads[index], on && !display->off, fault))
        return false;
    display->outputs_off = (display->outputs_off & ~(1U << index)) | (unsigned)!on << index;
    return true;
}

bool display_set_brightness(struct display *display, int index, int percent, struct fault *fault)
{
    if (percent < 0 || percent > 100)
        return fault_set(fault, FAULT_INVALID, "the brightness %d is not from 0 to 100", percent);
    if (index != DISPLAY_ALL)
        return head_set_brightness(&display->heads[index], percent, fault);
    bool any = false;
    for (int i = 0; i < display->count; i++) {
        struct head *head = &display->heads[i];
        if (!is_virtual(display) && !head->has_backlight)
            continue;
        if (!head_set_brightness(head, percent, fault))
            return false;
        any = true;
    }
    return any || head_set_brightness(&display->heads[0], percent, fault);
}

void display_restore_backlight(const struct display_config *config)
{
    struct fault ignored; /* most displays have no backlight */
    for (int i = 0; i < config_count_outputs(config); i++) {
        struct backlight backlight = {BACKLIGHT_CLASS, config_for_output(config, i).backlight};
        if (config_has_backlight(config, i))
            (void)backlight_set_power(&backlight, true, &ignored);
    }
}

void display_switch_console(struct display *display, int number)
{
    console_switch(&display->session.console, number);
}

void display_keep_console(struct display *display)
{
    display->session.console.keep = true;
}
