#include "display/session.h"

#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "display/output_manager.h"

static void on_hotplug(void *data)
{
    const struct session *session = data;
    for (struct output_manager *manager = session->managers; manager; manager = manager->next)
        output_manager_note_hotplug(manager);
}

/* Closing a card drops DRM master. We reopen it on return, because drmSetMaster may need root,
 * whereas opening a card that has no master makes any user its master. */
static void on_vt_switch(void *data, bool active)
{
    struct session *session = data;
    session->vt_inactive = !active;
    for (struct output_manager *manager = session->managers; manager; manager = manager->next) {
        if (active) {
            output_manager_rescan(manager);
        } else {
            output_manager_close(manager);
            manager->changed(manager->data);
        }
    }
}

void session_init(struct session *session, struct loop *loop, const char *tty, bool lock_vt)
{
    session->console = (struct console){
        .loop = loop, .locked = lock_vt, .switched = on_vt_switch, .data = session};
    /* display_check_config has already validated the name. */
    struct fault ignored;
    (void)console_parse(tty, &session->console.number, &ignored);
    console_init(&session->console);

    session->hotplug = (struct hotplug){.loop = loop, .changed = on_hotplug, .data = session};
    session->no_hotplug = !hotplug_init(&session->hotplug);
    if (session->no_hotplug)
        log_warning("cannot listen for hotplug events (%s), so a change of monitor will go "
                    "unnoticed; allow rasterd AF_NETLINK sockets",
                    strerror(errno));
}

/* The order matters. A DRM card is closed before the console returns to text mode, because fbcon
 * cannot take over a card that has a master. A framebuffer is closed afterwards, because fbcon
 * notices the restored video mode only while it is in text mode. */
void session_finish(struct session *session)
{
    for (struct output_manager *manager = session->managers; manager; manager = manager->next)
        if (manager->presenter->output && manager->presenter->output->connector[0])
            output_manager_close(manager);
    console_finish(&session->console);
    for (struct output_manager *manager = session->managers; manager; manager = manager->next) {
        output_manager_close(manager);
        loop_disarm(manager->presenter->loop, &manager->timer);
    }
    hotplug_finish(&session->hotplug);
}
