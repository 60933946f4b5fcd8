#include "server/watcher.h"

#include "server/client.h"

enum {
    SLICE_PIXELS = 16 * 1024, /* a slice ends with the row of tiles that reaches this */
    PATCH_WIDTH = 2048,
};

static void tell(struct client *client)
{
    struct watcher *watcher = &client->watcher;
    if (watcher->stale && !watcher->told)
        outbox_queued(client, wire_put_changed(&client->outbox.bytes));
    watcher->told |= watcher->stale;
}

static void forget_damage(struct client *client)
{
    struct watcher *watcher = &client->watcher;
    if (watcher->memory)
        budget_free(painter_budget(client->painter), watcher->memory, watcher->bytes);
    watcher->memory = NULL;
    watcher->fresh = watcher->passing = (struct damage){0};
    watcher->row = 0;
}

void watcher_turn(struct client *client, bool on)
{
    client->server->watcher_count += on - client->watcher.on;
    forget_damage(client);
    client->watcher = (struct watcher){.on = on, .stale = on};
    tell(client);
}

/* At first, and after the screen has been resized, all of it is new to the watcher. */
static bool fit_screen(struct client *client, struct fault *fault)
{
    struct watcher *watcher = &client->watcher;
    struct box screen = box_at(0, 0, client->server->width, client->server->height);
    if (watcher->fresh.area.x1 == screen.x1 && watcher->fresh.area.y1 == screen.y1)
        return true;
    forget_damage(client);
    watcher->bytes = 2 * damage_bytes(screen);
    watcher->memory = budget_alloc(painter_budget(client->painter), watcher->bytes, fault);
    if (!watcher->memory)
        return false;
    damage_init(&watcher->fresh, screen, watcher->memory);
    damage_init(&watcher->passing, screen, (char *)watcher->memory + watcher->bytes / 2);
    damage_add(&watcher->fresh, screen);
    return true;
}

static void start_pass(struct watcher *watcher)
{
    struct damage read = watcher->passing;
    damage_clear(&read);
    watcher->passing = watcher->fresh;
    watcher->fresh = read;
    watcher->row = watcher->passing.top;
    watcher->stale = false;
}

static void send_patch(struct client *client, uint32_t serial, struct box box)
{
    const struct server *server = client->server;
    uint32_t pixels[PATCH_WIDTH * DAMAGE_TILE];
    struct plane patch = plane_over(pixels, box.x1 - box.x0, box);
    ptrdiff_t stride;
    const uint32_t *fetched = scene_fetch(server->scene, box, pixels, &stride);
    if (fetched != pixels)
        plane_copy(patch, plane_over((uint32_t *)fetched, stride, box), box);
    CLIENT_SEND(client, patch, .serial = serial, .screen_width = server->width,
                .screen_height = server->height, .x = box.x0, .y = box.y0, .width = box.x1 - box.x0,
                .height = box.y1 - box.y0, .pixels = (const uint8_t *)pixels,
                .pixels_count = (uint32_t)box_area(box) * sizeof *pixels);
}

bool watcher_send_slice(struct client *client, uint32_t serial, struct fault *fault)
{
    struct watcher *watcher = &client->watcher;
    if (!watcher->on)
        return fault_set(fault, FAULT_INVALID, "this client is not watching the screen");
    if (!fit_screen(client, fault))
        return false;
    if (watcher->row >= watcher->passing.bottom)
        start_pass(watcher);
    for (int64_t sent = 0; watcher->row < watcher->passing.bottom && sent < SLICE_PIXELS;) {
        struct damage_walk walk = damage_walk_row(&watcher->passing, watcher->row++);
        for (struct box box; damage_next_box(&walk, &box); sent += box_area(box))
            for (int32_t x = box.x0; x < box.x1; x += PATCH_WIDTH)
                send_patch(client, serial,
                           (struct box){x, box.y0, min32(x + PATCH_WIDTH, box.x1), box.y1});
    }
    if (watcher->row < watcher->passing.bottom) {
        CLIENT_SEND(client, more, .serial = serial);
    } else {
        watcher->told = false;
        tell(client);
    }
    return true;
}

void watchers_add_damage(const struct server *server, const struct region *damage)
{
    for (struct client *client = server->clients; server->watcher_count && client;
         client = client->next) {
        struct damage *fresh = &client->watcher.fresh;
        for (int i = 0; client->watcher.memory && i < damage->count; i++)
            damage_add(fresh, box_intersect(damage->boxes[i], fresh->area));
    }
}

void watchers_add_tiles(const struct server *server, const struct damage *damage,
                        struct point origin)
{
    for (struct client *client = server->clients; server->watcher_count && client;
         client = client->next)
        if (client->watcher.memory)
            damage_merge(&client->watcher.fresh, damage, origin);
}

void watchers_note_shown(const struct server *server)
{
    for (struct client *client = server->clients; server->watcher_count && client;
         client = client->next) {
        client->watcher.stale |= client->watcher.on;
        tell(client);
    }
}
