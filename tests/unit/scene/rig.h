/* A scene with a screen that is updated only from the damage it reports, and a stand-in for
 * systemd's fd store. */
#pragma once

#include "scene/painter.h"
#include "unit.h"

#define BLACK UINT32_C(0xff000000)
#define RED UINT32_C(0xffff0000)
#define GREEN UINT32_C(0xff00ff00)
#define BLUE UINT32_C(0xff0000ff)

/* As heavy_cost: every frame that draws is heavy, or none is. */
#define ALL_HEAVY UINT64_C(1)
#define NONE_HEAVY UINT64_MAX

enum {
    STORE_SLOTS = 16,
    USER = 1000,
    CLIENT_LIMIT = 64 << 20,
};

struct store {
    int count;
    struct stored {
        char key[64];
        int fd;
    } slots[STORE_SLOTS];
};

struct rig {
    struct loop loop;
    struct budget memory;
    struct scene *scene;
    int32_t width, height;
    uint32_t *screen, *scratch;
    struct damage damage; /* since rig_show */
    struct store *store;
    struct fault fault;
};

struct client {
    struct rig *rig;
    struct painter *painter;
    bool running, refused;
    struct refusal refusal;
    int place; /* in the order in which frames have ended */
    void (*ended)(struct client *client);
};

/* The name of the SIMD tier for new rigs, or NULL for the best. */
extern const char *rig_tier;

/* `store` may be NULL. */
bool rig_try_init(struct rig *rig, struct scene_config config, struct store *store);
void rig_init(struct rig *rig, struct scene_config config, struct store *store);

/* Checks that all memory was given back. */
void rig_finish(struct rig *rig);
bool rig_resize(struct rig *rig, int32_t width, int32_t height);
int64_t rig_show(struct rig *rig); /* returns how many pixels were damaged */
uint32_t rig_pixel(struct rig *rig, int32_t x, int32_t y);
const char *rig_tag(const struct rig *rig, int32_t x, int32_t y);
struct scene_stats rig_stats(const struct rig *rig);

/* Returns how many of the store's files were taken back. */
int rig_restore(struct rig *rig);
void store_add(struct store *store, const char *key, int fd);
void store_finish(struct store *store);

bool client_try_init(struct client *client, struct rig *rig, uid_t user);
void client_init(struct client *client, struct rig *rig, uid_t user);
void client_finish(struct client *client);
enum commit_result client_start(struct client *client);

/* Whether the frame was applied. */
bool client_wait(struct client *client);
void client_commit(struct client *client);
void client_expect_refusal(struct client *client, enum fault_kind kind, const char *words);

struct shape filled_rect(struct box box, int32_t radius);
void client_draw(struct client *client, struct shape shape, uint32_t straight);
void client_fill(struct client *client, struct box box, uint32_t straight);
void client_clear(struct client *client, uint32_t straight);
void client_change(struct client *client, enum layer_change_kind kind, const char *name,
                   int32_t value);

/* Creates or resizes the layer, and selects it. */
void client_layer(struct client *client, const char *name, struct box box);

void assert_fault(const struct fault *fault, enum fault_kind kind, const char *words);

/* A memfd that can be sealed, with those bytes and then zeros up to `size`. */
int memfd_with(const void *bytes, size_t count, size_t size);
