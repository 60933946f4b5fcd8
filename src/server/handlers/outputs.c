/* Queries that name an output: 0 is the whole screen, and the outputs count from 1. */
#include "handlers.h"

#include "server/client.h"
#include "server/screenshot.h"

_Static_assert(DISPLAY_ALL == -1, "an id less 1 is an index");

static bool check_id(const struct client *client, uint32_t output, struct fault *fault)
{
    /* The first release had no ids but 0. */
    uint32_t count = client->version >= 2 ? display_count_outputs(client->server->display) : 0;
    return output <= count || server_check_output(output, fault);
}

bool handle_screenshot(struct client *client, const struct wire_screenshot *m, struct fault *fault)
{
    if (!check_id(client, m->output, fault))
        return false;
    screenshot_request(client, m->serial, (int)m->output - 1);
    return true;
}

/* Turning one output on lights the screen, but no other output that a client has turned off. */
bool handle_power(struct client *client, const struct wire_power *m, struct fault *fault)
{
    struct server *server = client->server;
    if (!check_id(client, m->output, fault))
        return false;
    int index = (int)m->output - 1;
    if (!m->on)
        return index == DISPLAY_ALL
                   ? idle_set_power(server, false, fault)
                   : display_set_output_power(server->display, index, false, fault);
    for (int i = 0; i < display_count_outputs(server->display); i++) {
        bool named = index == DISPLAY_ALL || index == i;
        if ((named || server->idle.off) &&
            !display_set_output_power(server->display, i, named, fault))
            return false;
    }
    return idle_set_power(server, true, fault);
}

bool handle_power_sleep(struct client *client, const struct wire_power_sleep *m,
                        struct fault *fault)
{
    return server_check_output(m->output, fault) && idle_sleep(client->server, fault);
}

bool handle_brightness(struct client *client, const struct wire_brightness *m, struct fault *fault)
{
    return check_id(client, m->output, fault) &&
           display_set_brightness(client->server->display, (int)m->output - 1, m->percent, fault);
}
