/* What all outputs share: the virtual terminal, hotplug events, and the cards that are open. */
#pragma once

#include "display/console.h"
#include "display/hotplug.h"

struct card;
struct output_manager;

struct session {
    struct console console;
    struct hotplug hotplug;
    bool no_hotplug;  /* the uevent socket failed, so the managers poll for devices */
    bool vt_inactive; /* another virtual terminal is active */
    struct output_manager *managers; /* in the order of the config */
    struct card *cards;              /* see drm_probe */
};

/* The session starts as zeros. Its managers are added afterwards, by output_manager_init. */
void session_init(struct session *session, struct loop *loop, const char *tty, bool lock_vt);

/* Closes the outputs, and ends the managers too. */
void session_finish(struct session *session);
