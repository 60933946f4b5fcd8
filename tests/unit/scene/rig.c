#include "rig.h"

#include "base/clock.h"
#include "failing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

const char *rig_tier;

static void damaged(void *data, const struct region *damage)
{
    struct rig *rig = data;
    assert_true(box_covers(box_at(0, 0, rig->width, rig->height), region_bounds(damage)));
    for (int i = 0; i < damage->count; i++)
        damage_add(&rig->damage, damage->boxes[i]);
}

static void drawn(void *data, const struct damage *damage, struct point origin)
{
    damage_merge(&((struct rig *)data)->damage, damage, origin);
}

void store_add(struct store *store, const char *key, int fd)
{
    assert_in_range(store->count, 0, STORE_SLOTS - 1);
    assert_int_equal(strspn(key, "abcdefghijklmnopqrstuvwxyz0123456789-"), strlen(key));
    for (int i = 0; i < store->count; i++)
        assert_string_not_equal(store->slots[i].key, key);
    struct stored *slot = &store->slots[store->count++];
    (void)snprintf(slot->key, sizeof slot->key, "%s", key);
    slot->fd = fd;
}

static void keep(void *data, const char *key, int fd)
{
    store_add(((struct rig *)data)->store, key, dup(fd));
}

static void drop(void *data, const char *key)
{
    struct store *store = ((struct rig *)data)->store;
    for (int i = 0; i < store->count; i++) {
        if (strcmp(store->slots[i].key, key) == 0) {
            close(store->slots[i].fd);
            store->slots[i] = store->slots[--store->count];
            return;
        }
    }
    fail_msg("%s was dropped but not kept", key);
}

void store_finish(struct store *store)
{
    while (store->count > 0)
        close(store->slots[--store->count].fd);
}

static void size_screen(struct rig *rig, int32_t width, int32_t height)
{
    free(rig->screen);
    rig->width = width;
    rig->height = height;
    int countdown = atomic_exchange(&failing_countdown, 0); /* it is meant for the scene */
    struct box screen = box_at(0, 0, width, height);
    size_t pixels = box_area(screen);
    rig->screen = calloc(1, 2 * pixels * sizeof *rig->screen + damage_bytes(screen));
    failing_countdown = countdown;
    rig->scratch = rig->screen + pixels;
    damage_init(&rig->damage, screen, rig->scratch + pixels);
    damage_add(&rig->damage, screen);
}

bool rig_try_init(struct rig *rig, struct scene_config config, struct store *store)
{
    *rig = (struct rig){.memory = {.limit = 1 << 30, .name = "the daemon's limit"}, .store = store};
    assert_true(loop_init(&rig->loop));
    assert_true(simd_choose(rig_tier, &config.simd, &rig->fault));
    config.threads = max32(config.threads, 1);
    if (!config.heavy_cost) /* the default would follow this machine's speed */
        config.heavy_cost = 12 * MILLISECOND;
    config.memory = &rig->memory;
    size_screen(rig, config.width, config.height);
    struct scene_listener listener = {damaged, drawn, store ? keep : NULL, store ? drop : NULL,
                                      .data = rig};
    rig->scene = scene_create(&rig->loop, &config, &listener, &rig->fault);
    return rig->scene != NULL;
}

void rig_init(struct rig *rig, struct scene_config config, struct store *store)
{
    assert_true(rig_try_init(rig, config, store));
}

void rig_finish(struct rig *rig)
{
    scene_destroy(rig->scene);
    assert_null(rig->loop.timers);
    loop_finish(&rig->loop);
    free(rig->screen);
    assert_int_equal(rig->memory.used, 0);
}

bool rig_resize(struct rig *rig, int32_t width, int32_t height)
{
    size_screen(rig, width, height);
    return scene_resize(rig->scene, width, height, &rig->fault);
}

static void show_box(struct rig *rig, struct box box)
{
    ptrdiff_t stride;
    const uint32_t *from = scene_fetch(rig->scene, box, rig->scratch, &stride);
    for (int32_t y = box.y0; y < box.y1; y++, from += stride)
        memcpy(&rig->screen[y * rig->width + box.x0], from, (box.x1 - box.x0) * sizeof *from);
}

int64_t rig_show(struct rig *rig)
{
    int64_t area = 0;
    for (int32_t row = rig->damage.top; row < rig->damage.bottom; row++) {
        struct damage_walk walk = damage_walk_row(&rig->damage, row);
        for (struct box box; damage_next_box(&walk, &box); area += box_area(box))
            show_box(rig, box);
    }
    damage_clear(&rig->damage);
    return area;
}

uint32_t rig_pixel(struct rig *rig, int32_t x, int32_t y)
{
    rig_show(rig);
    return rig->screen[y * rig->width + x];
}

const char *rig_tag(const struct rig *rig, int32_t x, int32_t y)
{
    struct layer_info layer;
    const char *tag;
    scene_hit(rig->scene, x, y, &layer, &tag);
    return tag;
}

struct scene_stats rig_stats(const struct rig *rig)
{
    struct scene_stats stats;
    scene_stats(rig->scene, &stats);
    return stats;
}

int rig_restore(struct rig *rig)
{
    struct store given = *rig->store;
    int restored = 0;
    for (int i = 0; i < given.count; i++)
        restored +=
            scene_restore(rig->scene, given.slots[i].key, dup(given.slots[i].fd), &rig->fault);
    return restored;
}

static void finished(void *data, const struct refusal *refusal)
{
    static int ended;
    struct client *client = data;
    assert_true(client->running);
    client->running = false;
    client->refused = refusal != NULL;
    client->place = ++ended;
    if (refusal)
        client->refusal = *refusal;
    if (client->ended)
        client->ended(client);
}

bool client_try_init(struct client *client, struct rig *rig, uid_t user)
{
    struct painter_config config = {user, CLIENT_LIMIT, finished, .data = client};
    *client = (struct client){rig, .painter = painter_create(rig->scene, &config, &rig->fault)};
    return client->painter != NULL;
}

void client_init(struct client *client, struct rig *rig, uid_t user)
{
    assert_true(client_try_init(client, rig, user));
}

void client_finish(struct client *client)
{
    painter_destroy(client->painter);
    client->running = false;
}

enum commit_result client_start(struct client *client)
{
    struct refusal refusal;
    client->running = true;
    enum commit_result result = painter_commit(client->painter, &refusal);
    if (result != COMMIT_RUNNING)
        finished(client, result == COMMIT_REFUSED ? &refusal : NULL);
    return result;
}

bool client_wait(struct client *client)
{
    while (client->running)
        assert_true(loop_dispatch(&client->rig->loop, -1));
    return !client->refused;
}

void client_commit(struct client *client)
{
    client_start(client);
    if (!client_wait(client))
        fail_msg("refused: %s", client->refusal.fault.text);
}

void assert_fault(const struct fault *fault, enum fault_kind kind, const char *words)
{
    if (fault->kind != kind || !strstr(fault->text, words))
        fail_msg("wanted kind %d with \"%s\", got %d: %s", kind, words, fault->kind, fault->text);
}

void client_expect_refusal(struct client *client, enum fault_kind kind, const char *words)
{
    client_start(client);
    assert_false(client_wait(client));
    assert_fault(&client->refusal.fault, kind, words);
}

struct shape filled_rect(struct box box, int32_t radius)
{
    return (struct shape){SHAPE_RECT, true,
                          .rect = {box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0, radius}};
}

void client_draw(struct client *client, struct shape shape, uint32_t straight)
{
    painter_set_color(client->painter, straight);
    assert_true(painter_shape(client->painter, &shape, &client->rig->fault));
}

void client_fill(struct client *client, struct box box, uint32_t straight)
{
    client_draw(client, filled_rect(box, 0), straight);
}

void client_clear(struct client *client, uint32_t straight)
{
    assert_true(painter_clear(client->painter, straight, &client->rig->fault));
}

void client_change(struct client *client, enum layer_change_kind kind, const char *name,
                   int32_t value)
{
    struct layer_change change = {kind, name, box_at(value, value, 0, 0), .value = value};
    assert_true(painter_change_layer(client->painter, &change, &client->rig->fault));
}

void client_layer(struct client *client, const char *name, struct box box)
{
    struct layer_change change = {LAYER_CREATE, name, .box = box};
    assert_true(painter_change_layer(client->painter, &change, &client->rig->fault));
    painter_set_layer(client->painter, name);
}

int memfd_with(const void *bytes, size_t count, size_t size)
{
    int fd = memfd_create("test", MFD_ALLOW_SEALING);
    assert_int_equal(write(fd, bytes, count), count);
    assert_int_equal(ftruncate(fd, (off_t)size), 0);
    return fd;
}
