#include "screen.h"

#include <stdlib.h>
#include <unistd.h>

#include "draw/frame.h"
#include "image/picture.h"
#include "text/text.h"

rd_screen *screen_create(void)
{
    rd_screen *screen = calloc(1, sizeof *screen);
    if (!screen)
        return NULL;
    screen->socket = screen->poll_fd = screen->timer_fd = -1;
    screen->pending = FRAME_EMPTY;
    screen->frame = 1;
    state_init(&screen->state);
    failure_set(&screen->picture_failure, RD_ERROR_INVALID, "the picture is NULL");
    return screen;
}

rd_screen *rd_connect(const char *socket_path)
{
    rd_screen *screen = screen_create();
    if (!screen)
        return NULL;
    if (!socket_path || !socket_path[0])
        socket_path = secure_getenv("RASTERD_SOCKET");
    if (socket_path && socket_path[0]) {
        screen->chosen_path = strdup(socket_path);
        if (!screen->chosen_path) {
            free(screen);
            return NULL;
        }
    }
    if (!connection_open(screen, deadline_after(CONNECTION_PATIENCE_MS)))
        screen_report(screen, &screen->link_failure);
    return screen;
}

void rd_close(rd_screen *screen)
{
    if (!screen)
        return;
    if (screen->socket >= 0)
        close(screen->socket);
    screen->link = LINK_DOWN;
    private_daemon_stop(screen->private_daemon);
    typesetter_destroy(screen->typesetter);
    image_files_finish(screen);
    while (screen->pictures)
        rd_picture_free(screen->pictures);
    queries_finish(screen);
    events_finish(screen);
    wire_buffer_finish(&screen->out);
    wire_buffer_finish(&screen->in);
    free(screen->saved);
    free(screen->chosen_path);
    free(screen);
}

int screen_fail(rd_screen *screen, int status, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    failure_set_list(&screen->failure, status, format, args);
    va_end(args);
    return status;
}

int screen_report(rd_screen *screen, const struct failure *failure)
{
    screen->failure = *failure;
    return failure->status;
}

void rd_on_signal(rd_screen *screen, bool (*stop)(void *data), void *data)
{
    if (!screen)
        return;
    screen->stop = stop;
    screen->stop_data = data;
}

int rd_status(const rd_screen *screen)
{
    return screen ? screen->failure.status : RD_ERROR_MEMORY;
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
    if (!screen)
        return "";
    return screen->chosen_path ? screen->chosen_path : screen->default_path;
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
