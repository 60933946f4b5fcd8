/* The memory of one layer at one size. It is laid out as in docs/saved-state.md, so a buffer in a
 * memfd outlives the daemon with no separate copy. The pages for tags are not touched, and cost
 * nothing, until the layer has a tag. */
#pragma once

#include "base/account.h"
#include "base/plane.h"

enum {
    LAYER_SIDE_MAX = 16384,
    SAVED_TILE_WIDTH = 32, /* each tile has a checksum */
    SAVED_TILE_HEIGHT = 16,
    SAVED_NAME_BYTES = 68,
    LAYER_TAG_IDS = 16384,
};

/* Offsets in bytes. */
struct layer_buffer_layout {
    uint64_t pixels, pixel_sums, ids, id_sums, names, end;
};

struct layer_buffer {
    int32_t width, height;
    struct plane pixels, ids;
    uint8_t *memory; /* up to the names */
    /* A saved buffer's tag names. They can take a megabyte, so only those in use are mapped. */
    uint8_t *names;
    size_t names_mapped; /* from the start of the page that `names` is in */
    struct layer_buffer_layout layout;
    struct account *account;
    size_t charge;
    bool tagged;  /* `ids` is paid for and may be used */
    bool saved;   /* it is in a memfd */
    int fd;       /* until it is handed to the listener, or -1 */
    char key[24]; /* its name in the listener's store, or "" */
};

struct layer_buffer_layout layer_buffer_layout(int32_t width, int32_t height);

/* The buffer starts as zeros, and holds a reference to the account. */
struct layer_buffer *layer_buffer_create(int32_t width, int32_t height, bool saved,
                                         struct account *account, struct fault *fault);
void layer_buffer_destroy(struct layer_buffer *buffer);

/* Pays for the plane of tag ids, and makes room for the names of that many ids. */
bool layer_buffer_allow_tags(struct layer_buffer *buffer, uint32_t id_count, struct fault *fault);

static inline struct box layer_buffer_box(const struct layer_buffer *buffer)
{
    return box_at(0, 0, buffer->width, buffer->height);
}
