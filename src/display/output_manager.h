/* Opens a DRM or fbdev output and attaches it to the presenter. The manager waits while there is no
 * usable device, follows hotplug events, and closes the output while another virtual terminal is
 * active. It recovers from every failure in the same way: it closes the output and searches
 * again. */
#pragma once

#include "display/console.h"
#include "display/hotplug.h"
#include "display/nodes.h"
#include "display/presenter.h"

/* The caller sets the first three fields and zeroes the rest. */
struct output_manager {
    struct presenter *presenter;
    /* Called when the output, the backlights or `vt_inactive` may have changed, from the event
     * loop and from output_manager_init. */
    void (*changed)(void *data);
    void *data;

    struct console console;
    struct hotplug hotplug;
    bool no_hotplug;      /* the uevent socket failed, so we poll for devices */
    bool vt_inactive;     /* another virtual terminal is active */
    bool hotplug_pending; /* a hotplug event is waiting for a rescan */
    bool blanked;         /* the caller has turned the display off */
    bool needs_reopen;    /* the output failed to power on again */
    struct timer timer;
    enum search_failure failure; /* of the last search */
    uint64_t failed_for;         /* how long searches have failed in that way */
    uint64_t retry_delay;        /* doubles with each search that fails */
    struct nodes known_cards;    /* those that have had their chance to be chosen */

    /* The last message of each kind that was logged, so that retries do not repeat it. */
    struct fault logged_state, logged_warning, logged_console, logged_failure;
};

void output_manager_init(struct output_manager *manager);
void output_manager_finish(struct output_manager *manager);

/* Darkens the output as the blank mode says, or undoes that. The caller must repaint after this,
 * unless it has succeeded in turning the output off. */
bool output_manager_set_power(struct output_manager *manager, bool on, struct fault *fault);
