#include "draw/kept_path.h"

#include <stdlib.h>

#include "draw/frame.h"
#include "link/transport.h"

enum {
    KEPT_SINCE = 2,     /* the protocol version */
    LARGE_POINTS = 4096 /* enough memory in the daemon to be worth a system call */
};

rd_path_t *kept_path_create(rd_screen *screen)
{
    struct kept_paths *paths = &screen->paths;
    rd_path_t *reused = paths->freed, *path = reused ? reused : malloc(sizeof *path);
    if (!path)
        return NULL;
    if (reused)
        paths->freed = reused->next;
    uint32_t id = reused ? reused->id : ++paths->last_id;
    *path = (rd_path_t){.screen = screen, .next = paths->live, .link = &paths->live, .id = id};
    if (path->next)
        path->next->link = &path->next;
    paths->live = path;
    return path;
}

rd_path_t *rd_path_create(rd_screen *screen)
{
    if (!screen)
        return NULL;
    rd_path_t *path = kept_path_create(screen);
    if (path)
        screen_succeed(screen);
    else
        screen_fail(screen, RD_ERROR_MEMORY, "out of memory");
    return path;
}

static enum wire_put kept_path_put_destroy(const rd_path_t *path)
{
    return wire_put_path_destroy(&path->screen->link.out, &(struct wire_path_destroy){path->id});
}

void rd_path_free(rd_path_t *path)
{
    if (!path)
        return;
    struct link *link = &path->screen->link;
    /* Sending now gives the memory back even if no frame follows. */
    if (path->ever_sent && link_is_up(link) && link->peer.version >= KEPT_SINCE &&
        kept_path_put_destroy(path) == WIRE_PUT_OK && path->outline.capacity >= LARGE_POINTS)
        transport_send(link, -1);
    path_finish(&path->outline);
    *path->link = path->next;
    if (path->next)
        path->next->link = path->link;
    path->next = path->screen->paths.freed;
    path->screen->paths.freed = path;
}

void kept_paths_invalidate(struct kept_paths *paths, uint32_t frame)
{
    for (rd_path_t *path = paths->live; path; path = path->next)
        if (frame == 0 || path->sent_in == frame)
            path->sent_in = 0;
}

void kept_paths_finish(struct kept_paths *paths)
{
    while (paths->live)
        rd_path_free(paths->live);
    for (rd_path_t *path = paths->freed, *next; path; path = next) {
        next = path->next;
        free(path);
    }
}

void path_draw_once(rd_screen *screen, const struct path *outline, bool fill)
{
    if (outline->verb_count > 0 && fill)
        FRAME_COMMAND(screen, fill_path, outline->verbs, outline->verb_count, outline->points,
                      outline->point_count);
    else if (outline->verb_count > 0)
        FRAME_COMMAND(screen, path, outline->verbs, outline->verb_count, outline->points,
                      outline->point_count);
}

static bool kept_path_send(rd_screen *screen, rd_path_t *path)
{
    if (path->sent_in)
        return true;
    /* The old version goes first. If the daemon then has no room for the new one, frames that are
     * already on their way are refused, and do not draw the old. */
    if (path->ever_sent && !frame_add(screen, kept_path_put_destroy(path)))
        return false;
    const struct path *outline = &path->outline;
    struct wire_path_create create = {path->id, outline->verbs, outline->verb_count,
                                      outline->points, outline->point_count};
    path->ever_sent = true;
    if (!frame_add(screen, wire_put_path_create(&screen->link.out, &create)))
        return false;
    path->sent_in = screen->frame;
    return true;
}

static bool kept_path_check(rd_screen *screen, const char *command, const rd_path_t *path)
{
    if (!path)
        return frame_fail(screen, RD_ERROR_INVALID, "%s: the path is NULL", command);
    if (path->screen != screen)
        return frame_fail(screen, RD_ERROR_INVALID, "%s: the path is another screen's", command);
    return path->status == RD_OK ||
           frame_fail(screen, path->status, "%s: %s", command, path->problem);
}

static void kept_path_draw(rd_screen *screen, rd_path_t *path, bool fill)
{
    /* frame_ready may connect, and only then is the daemon's version known. */
    if (!screen || !kept_path_check(screen, fill ? "fill-path" : "path", path) ||
        path->outline.verb_count == 0 || !frame_ready(screen))
        return;
    if (screen->link.peer.version < KEPT_SINCE)
        path_draw_once(screen, &path->outline, fill);
    else if (!kept_path_send(screen, path))
        return;
    else if (fill)
        FRAME_COMMAND(screen, fill_kept_path, path->id);
    else
        FRAME_COMMAND(screen, kept_path, path->id);
}

void rd_stroke_kept_path(rd_screen *screen, const rd_path_t *path)
{
    kept_path_draw(screen, (rd_path_t *)path, false);
}

void rd_fill_kept_path(rd_screen *screen, const rd_path_t *path)
{
    kept_path_draw(screen, (rd_path_t *)path, true);
}

void rd_clip_kept_path(rd_screen *screen, const rd_path_t *path)
{
    if (screen && kept_path_check(screen, "clip-path", path))
        clips_add_path(screen, &path->outline);
}
