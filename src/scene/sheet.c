#include "scene/sheet.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HEADER_BYTES = 4096
};

struct sheet_layout sheet_layout(int32_t width, int32_t height)
{
    uint64_t plane = (uint64_t)plane_stride(width) * height * sizeof(uint32_t);
    uint64_t tiles = (uint64_t)((width + SHEET_TILE_WIDTH - 1) / SHEET_TILE_WIDTH) *
                     ((height + SHEET_TILE_HEIGHT - 1) / SHEET_TILE_HEIGHT);
    uint64_t sums = (tiles * sizeof(uint32_t) + 63) / 64 * 64;
    struct sheet_layout layout = {.pixels = HEADER_BYTES};
    layout.pixel_sums = layout.pixels + plane;
    layout.ids = layout.pixel_sums + sums;
    layout.id_sums = layout.ids + plane;
    layout.names = layout.id_sums + sums;
    layout.end = layout.names + (uint64_t)SHEET_NAMES * SHEET_NAME_BYTES;
    return layout;
}

static bool open_file(struct sheet *sheet)
{
    sheet->fd = memfd_create("rasterd-layer", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    return sheet->fd >= 0 && ftruncate(sheet->fd, (off_t)sheet->layout.end) == 0 &&
           fcntl(sheet->fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW) == 0;
}

static bool map(struct sheet *sheet)
{
    if (sheet->layout.end > PTRDIFF_MAX) {
        errno = ENOMEM;
        return false;
    }
    if (sheet->saved && !open_file(sheet))
        return false;
    int flags = sheet->saved ? MAP_SHARED : MAP_PRIVATE | MAP_ANONYMOUS;
    void *memory = mmap(NULL, sheet->layout.end, PROT_READ | PROT_WRITE, flags, sheet->fd, 0);
    if (memory == MAP_FAILED)
        return false;
    sheet->memory = memory;
    ptrdiff_t stride = plane_stride(sheet->width);
    sheet->pixels = (struct plane){(uint32_t *)(sheet->memory + sheet->layout.pixels), stride};
    sheet->ids = (struct plane){(uint32_t *)(sheet->memory + sheet->layout.ids), stride};
    return true;
}

static bool charge(struct sheet *sheet, size_t bytes, struct fault *fault)
{
    if (!budget_take(&sheet->account->budget, bytes, fault))
        return false;
    sheet->charge += bytes;
    return true;
}

struct sheet *sheet_create(int32_t width, int32_t height, bool saved, struct account *account,
                           struct fault *fault)
{
    struct sheet *sheet = budget_alloc(&account->budget, sizeof *sheet, fault);
    if (!sheet)
        return NULL;
    *sheet = (struct sheet){
        .width = width,
        .height = height,
        .layout = sheet_layout(width, height),
        .account = account_hold(account),
        .saved = saved,
        .fd = -1,
    };
    if (charge(sheet, sheet->layout.ids, fault)) {
        if (map(sheet))
            return sheet;
        fault_set(fault, FAULT_MEMORY, "no memory for a layer of %dx%d: %s", width, height,
                  strerror(errno));
    }
    sheet_destroy(sheet);
    return NULL;
}

void sheet_destroy(struct sheet *sheet)
{
    if (!sheet)
        return;
    if (sheet->memory)
        munmap(sheet->memory, sheet->layout.end);
    if (sheet->fd >= 0)
        close(sheet->fd);
    struct account *account = sheet->account;
    budget_give(&account->budget, sheet->charge);
    budget_free(&account->budget, sheet, sizeof *sheet);
    account_release(account);
}

bool sheet_allow_tags(struct sheet *sheet, struct fault *fault)
{
    if (!sheet->tagged)
        sheet->tagged = charge(sheet, sheet->layout.names - sheet->layout.ids, fault);
    return sheet->tagged;
}
