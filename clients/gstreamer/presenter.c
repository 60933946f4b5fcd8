#include "presenter.h"

#include <errno.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
    FRAME_WAIT_MS = 250,
    STATE_WAIT_MS = 1000
};

/* How far the thread has come with all that it was given. */
enum progress {
    PROGRESS_CONNECTING,
    PROGRESS_BUSY,
    PROGRESS_SENT,
    PROGRESS_IDLE, /* it is on the screen, or there is no daemon to show it */
    PROGRESS_ENDED
};

/* The element and the thread each hold a reference, since a thread that is stuck is left behind. */
struct presenter {
    char *socket, *layer;
    int wake_fd;

    GMutex lock; /* guards the rest, and is never held across a call of librasterd */
    GCond changed;
    enum progress progress;
    GError *error;
    bool flushing;

    struct orders {
        GstBuffer *buffer; /* NULL if there is no new frame */
        GstVideoInfo info;
        struct layout layout;
        bool layout_changed, stop, keep;
    } orders;
};

static void presenter_clear(gpointer data)
{
    struct presenter *presenter = data;
    g_free(presenter->socket);
    g_free(presenter->layer);
    if (presenter->wake_fd >= 0)
        close(presenter->wake_fd);
    g_mutex_clear(&presenter->lock);
    g_cond_clear(&presenter->changed);
    g_clear_error(&presenter->error);
    gst_clear_buffer(&presenter->orders.buffer);
}

static void presenter_release(struct presenter *presenter)
{
    g_atomic_rc_box_release_full(presenter, presenter_clear);
}

static struct orders presenter_take_orders(struct presenter *presenter)
{
    eventfd_t count;
    (void)eventfd_read(presenter->wake_fd, &count); /* fails if nothing has woken the thread */
    g_mutex_lock(&presenter->lock);
    struct orders orders = presenter->orders;
    presenter->orders.buffer = NULL;
    presenter->orders.layout_changed = false;
    g_mutex_unlock(&presenter->lock);
    return orders;
}

static void presenter_report(struct presenter *presenter, enum progress progress,
                             const GError *error)
{
    g_mutex_lock(&presenter->lock);
    bool overtaken = presenter->orders.buffer && progress != PROGRESS_ENDED;
    presenter->progress = overtaken ? PROGRESS_BUSY : progress;
    if (error && !presenter->error)
        presenter->error = g_error_copy(error);
    g_mutex_unlock(&presenter->lock);
    g_cond_broadcast(&presenter->changed);
}

static enum progress presenter_progress_of(const struct surface *surface)
{
    return !surface->pending ? PROGRESS_IDLE : surface->stale ? PROGRESS_BUSY : PROGRESS_SENT;
}

/* Runs until it is stopped or fails, and returns whether to keep the layer. */
static bool presenter_serve(struct presenter *presenter, struct surface *surface, int screen_fd)
{
    while (!surface->error) {
        struct orders orders = presenter_take_orders(presenter);
        if (orders.layout_changed)
            surface_set_layout(surface, orders.layout);
        if (orders.buffer)
            surface_write(surface, &orders.info, orders.buffer);
        gst_clear_buffer(&orders.buffer);
        surface_update(surface);
        if (orders.stop || surface->error)
            return orders.keep;
        presenter_report(presenter, presenter_progress_of(surface), NULL);
        struct pollfd fds[] = {{presenter->wake_fd, POLLIN, 0}, {screen_fd, POLLIN, 0}};
        if (poll(fds, G_N_ELEMENTS(fds), -1) < 0 && errno != EINTR)
            g_set_error(&surface->error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_FAILED,
                        "Cannot wait for rasterd: %s", g_strerror(errno));
    }
    return false;
}

static gpointer presenter_run(gpointer data)
{
    struct presenter *presenter = data;
    struct surface surface = {.screen = rd_connect(presenter->socket), .layer = presenter->layer};
    int screen_fd = rd_status(surface.screen) < 0 ? -1 : rd_fd(surface.screen);
    if (screen_fd < 0)
        g_set_error(&surface.error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_OPEN_WRITE,
                    "Cannot show video: %s", rd_error(surface.screen));
    bool keep = presenter_serve(presenter, &surface, screen_fd);
    g_autoptr(GError) error = surface.error ? g_error_copy(surface.error) : NULL;
    surface_finish(&surface, keep);
    presenter_report(presenter, PROGRESS_ENDED, error);
    presenter_release(presenter);
    return NULL;
}

/* Waits for that much progress, or for the time limit. False if the thread has failed. */
static bool presenter_wait(struct presenter *presenter, enum progress wanted, int limit_ms,
                           GError **error)
{
    gint64 deadline = g_get_monotonic_time() + limit_ms * G_TIME_SPAN_MILLISECOND;
    g_mutex_lock(&presenter->lock);
    while (presenter->progress < wanted && (!presenter->flushing || wanted == PROGRESS_ENDED) &&
           g_cond_wait_until(&presenter->changed, &presenter->lock, deadline))
        ;
    bool failed = presenter->error != NULL;
    if (failed)
        g_propagate_error(error, g_error_copy(presenter->error));
    g_mutex_unlock(&presenter->lock);
    return !failed;
}

static void presenter_unlock_and_wake(struct presenter *presenter)
{
    g_mutex_unlock(&presenter->lock);
    (void)eventfd_write(presenter->wake_fd, 1); /* fails only if it is awake already */
}

struct presenter *presenter_start(const char *socket, const char *layer, struct layout layout,
                                  GError **error)
{
    struct presenter *presenter = g_atomic_rc_box_new0(struct presenter);
    presenter->socket = g_strdup(socket);
    presenter->layer = g_strdup(layer);
    presenter->orders = (struct orders){.layout = layout, .layout_changed = true};
    g_mutex_init(&presenter->lock);
    g_cond_init(&presenter->changed);
    presenter->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (presenter->wake_fd < 0) {
        g_set_error(error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_FAILED,
                    "Cannot make an eventfd: %s", g_strerror(errno));
        presenter_release(presenter);
        return NULL;
    }
    GThread *thread =
        g_thread_try_new("rasterdsink", presenter_run, g_atomic_rc_box_acquire(presenter), error);
    if (thread)
        g_thread_unref(thread);
    else
        presenter_release(presenter);
    if (thread && presenter_wait(presenter, PROGRESS_BUSY, STATE_WAIT_MS, error))
        return presenter;
    presenter_release(presenter);
    return NULL;
}

void presenter_stop(struct presenter *presenter, bool keep)
{
    g_mutex_lock(&presenter->lock);
    presenter->orders.stop = true;
    presenter->orders.keep = keep;
    presenter_unlock_and_wake(presenter);
    presenter_wait(presenter, PROGRESS_ENDED, STATE_WAIT_MS, NULL);
    presenter_release(presenter);
}

void presenter_set_layout(struct presenter *presenter, struct layout layout)
{
    g_mutex_lock(&presenter->lock);
    presenter->orders.layout = layout;
    presenter->orders.layout_changed = true;
    presenter_unlock_and_wake(presenter);
}

bool presenter_show(struct presenter *presenter, const GstVideoInfo *info, GstBuffer *buffer,
                    GError **error)
{
    g_mutex_lock(&presenter->lock);
    GstBuffer *replaced = presenter->orders.buffer;
    bool was_idle = presenter->progress == PROGRESS_IDLE;
    presenter->orders.buffer = gst_buffer_ref(buffer);
    presenter->orders.info = *info;
    if (presenter->progress != PROGRESS_ENDED)
        presenter->progress = PROGRESS_BUSY;
    presenter_unlock_and_wake(presenter);
    gst_clear_buffer(&replaced);
    return was_idle || presenter_wait(presenter, PROGRESS_SENT, FRAME_WAIT_MS, error);
}

bool presenter_drain(struct presenter *presenter, GError **error)
{
    return presenter_wait(presenter, PROGRESS_IDLE, STATE_WAIT_MS, error);
}

void presenter_set_flushing(struct presenter *presenter, bool flushing)
{
    g_mutex_lock(&presenter->lock);
    presenter->flushing = flushing;
    g_mutex_unlock(&presenter->lock);
    g_cond_broadcast(&presenter->changed);
}
