/* Opens a DRM or fbdev output and attaches it to the presenter. The manager waits while there is no
 * usable device, follows hotplug events, and closes the output while another virtual terminal is
 * active. It recovers from every failure in the same way: it closes the output and searches
 * again. */
#pragma once

#include "display/nodes.h"
#include "display/presenter.h"
#include "display/session.h"

/* The caller sets the first five fields and zeroes the rest. */
struct output_manager {
    struct session *session;
    struct presenter *presenter;
    const char *name; /* of the configured output, for the log; or NULL */
    /* Called when the output, the backlights or the session's `vt_inactive` may have changed, from
     * the event loop and from output_manager_init. */
    void (*changed)(void *data);
    void *data;

    struct output_manager *next; /* in the session */
    bool hotplug_pending;        /* a hotplug event is waiting for a rescan */
    bool blanked;                /* the caller has turned the display off */
    bool needs_reopen;           /* the output failed to power on again */
    struct timer timer;
    enum search_failure failure; /* of the last search */
    uint64_t failed_for;         /* how long searches have failed in that way */
    uint64_t retry_delay;        /* doubles with each search that fails */
    struct nodes known_cards;    /* those that have had their chance to be chosen */

    /* The last message of each kind that was logged, so that retries do not repeat it. */
    struct fault logged_state, logged_warning, logged_console, logged_failure;
};

/* Joins the session, which ends it, and looks for an output. */
void output_manager_init(struct output_manager *manager);

/* For the session. A rescan closes the output if it no longer matches the hardware, and opens the
 * best one available. */
void output_manager_note_hotplug(struct output_manager *manager);
void output_manager_rescan(struct output_manager *manager);
void output_manager_close(struct output_manager *manager);

/* Darkens the output as the blank mode says, or undoes that. The caller must repaint after this,
 * unless it has succeeded in turning the output off. */
bool output_manager_set_power(struct output_manager *manager, bool on, struct fault *fault);
