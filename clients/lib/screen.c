/* Creating and closing a screen, waiting for its daemon, and reading its status. */
#include "screen.h"

#include <stdlib.h>

#include "dispatch.h"
#include "draw/frame.h"
#include "image/cache.h"
#include "link/connect.h"
#include "link/private_daemon.h"
#include "text/text.h"

static rd_screen *screen_create(void)
{
    rd_screen *screen = calloc(1, sizeof *screen);
    if (!screen)
        return NULL;
    link_init(&screen->link, &dispatch_listener, screen);
    screen->pending = FRAME_EMPTY;
    screen->frame = 1;
    state_init(&screen->state);
    failure_set(&screen->picture_failure, RD_ERROR_INVALID, "the picture is NULL");
    return screen;
}

static rd_screen *screen_create_for_socket(const char *socket_path)
{
    rd_screen *screen = screen_create();
    if (!socket_path || !socket_path[0])
        socket_path = secure_getenv("RASTERD_SOCKET");
    if (!screen || !socket_path || !socket_path[0])
        return screen;
    screen->link.chosen_path = strdup(socket_path);
    if (screen->link.chosen_path)
        return screen;
    free(screen);
    return NULL;
}

rd_screen *rd_connect(const char *socket_path)
{
    rd_screen *screen = screen_create_for_socket(socket_path);
    if (screen && !link_connect(&screen->link))
        screen_report(screen, &screen->link.failure);
    return screen;
}

rd_screen *rd_connect_timeout(const char *socket_path, int timeout_ms)
{
    rd_screen *screen = screen_create_for_socket(socket_path);
    if (screen && !link_connect_by(&screen->link, deadline_after(timeout_ms)))
        screen_report(screen, &screen->link.failure);
    return screen;
}

rd_screen *rd_connect_virtual(int width, int height, const char *program,
                              const char *const *options)
{
    rd_screen *screen = screen_create();
    if (!screen)
        return NULL;
    screen->private_daemon = private_daemon_start(&screen->link, width, height, program, options);
    if (!screen->private_daemon) {
        rd_close(screen);
        return NULL;
    }
    if (!link_is_up(&screen->link))
        screen_report(screen, &screen->link.failure);
    return screen;
}

void rd_close(rd_screen *screen)
{
    if (!screen)
        return;
    /* The link goes first, so that freeing the pictures and paths sends nothing. */
    link_finish(&screen->link);
    private_daemon_stop(screen->private_daemon);
    typesetter_destroy(screen->typesetter);
    cache_finish(screen);
    free(screen->measured_delays);
    while (screen->pictures)
        rd_picture_free(screen->pictures);
    path_data_finish(&screen->path_data);
    clips_finish(&screen->clips);
    kept_paths_finish(&screen->paths);
    query_results_finish(&screen->results);
    subscriptions_finish(&screen->subscriptions);
    pressed_finish(&screen->pressed);
    queue_finish(&screen->queue);
    free(screen->saved);
    free(screen);
}

int rd_wait(rd_screen *screen, int timeout_ms)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    if (!link_wait_until_up(&screen->link, deadline_after(timeout_ms)))
        return screen_report(screen, &screen->link.failure);
    return screen_succeed(screen);
}

void rd_on_signal(rd_screen *screen, bool (*stop)(void *data), void *data)
{
    if (!screen)
        return;
    screen->link.stop = stop;
    screen->link.stop_data = data;
}

int rd_status(const rd_screen *screen)
{
    return screen_status(screen);
}

const char *rd_error(const rd_screen *screen)
{
    return screen ? screen->failure.text : "out of memory";
}

uint32_t rd_error_mark(const rd_screen *screen)
{
    return screen ? screen->failure.mark : 0;
}

const char *rd_socket_path(const rd_screen *screen)
{
    return screen ? link_path(&screen->link) : "";
}

const char *rd_version(void)
{
    return RASTERD_VERSION;
}

int rd_screen_width(const rd_screen *screen)
{
    return screen ? screen->output.fields.width : 0;
}

int rd_screen_height(const rd_screen *screen)
{
    return screen ? screen->output.fields.height : 0;
}
