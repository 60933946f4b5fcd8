/* The memory of one layer at one size. It is laid out as the saved format of docs/saved-state.md,
 * so a sheet in a memfd needs no separate copy to outlive the daemon. The part for tags stays
 * untouched, and costs nothing, until the layer has one. */
#pragma once

#include "scene/account.h"
#include "scene/plane.h"

enum {
    SHEET_SIDE_MAX = 16384,
    SHEET_TILE_WIDTH = 32, /* each tile has a checksum */
    SHEET_TILE_HEIGHT = 16,
    SHEET_NAME_BYTES = 68,
    SHEET_NAMES = 16384,
};

/* Offsets in bytes. */
struct sheet_layout {
    uint64_t pixels, pixel_sums, ids, id_sums, names, end;
};

struct sheet {
    int32_t width, height;
    struct plane pixels, ids;
    uint8_t *memory;
    struct sheet_layout layout;
    struct account *account;
    size_t charge;
    bool tagged;  /* `ids` is paid for and may be used */
    bool saved;   /* it is in a memfd */
    int fd;       /* until it is handed to the listener, or -1 */
    char key[24]; /* that it was handed over under, or "" */
};

struct sheet_layout sheet_layout(int32_t width, int32_t height);

/* All zeros. It holds on to the account. */
struct sheet *sheet_create(int32_t width, int32_t height, bool saved, struct account *account,
                           struct fault *fault);
void sheet_destroy(struct sheet *sheet);
bool sheet_allow_tags(struct sheet *sheet, struct fault *fault);

static inline struct box sheet_box(const struct sheet *sheet)
{
    return box_at(0, 0, sheet->width, sheet->height);
}
