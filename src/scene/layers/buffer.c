#include "scene/layers/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HEADER_BYTES = 4096
};

struct layer_buffer_layout layer_buffer_layout(int32_t width, int32_t height)
{
    uint64_t plane = (uint64_t)plane_stride(width) * height * sizeof(uint32_t);
    uint64_t tiles = (uint64_t)((width + SAVED_TILE_WIDTH - 1) / SAVED_TILE_WIDTH) *
                     ((height + SAVED_TILE_HEIGHT - 1) / SAVED_TILE_HEIGHT);
    uint64_t sums = (tiles * sizeof(uint32_t) + 63) / 64 * 64;
    struct layer_buffer_layout layout = {.pixels = HEADER_BYTES};
    layout.pixel_sums = layout.pixels + plane;
    layout.ids = layout.pixel_sums + sums;
    layout.id_sums = layout.ids + plane;
    layout.names = layout.id_sums + sums;
    layout.end = layout.names + (uint64_t)LAYER_TAG_IDS * SAVED_NAME_BYTES;
    return layout;
}

static size_t names_in_page(const struct layer_buffer *buffer)
{
    return buffer->layout.names % (size_t)getpagesize();
}

/* The descriptor is closed once it is stored, so the names get a small mapping now to grow later.
 */
static bool open_file(struct layer_buffer *buffer)
{
    buffer->fd = memfd_create("rasterd-layer", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (buffer->fd < 0 || ftruncate(buffer->fd, (off_t)buffer->layout.end) != 0 ||
        fcntl(buffer->fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW) != 0)
        return false;
    size_t skip = names_in_page(buffer), size = skip + SAVED_NAME_BYTES;
    uint8_t *page = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, buffer->fd,
                         (off_t)(buffer->layout.names - skip));
    if (page == MAP_FAILED)
        return false;
    buffer->names = page + skip;
    buffer->names_mapped = size;
    return true;
}

static bool map_names(struct layer_buffer *buffer, uint32_t count, struct fault *fault)
{
    size_t skip = names_in_page(buffer), size = skip + (size_t)count * SAVED_NAME_BYTES;
    if (size <= buffer->names_mapped)
        return true;
    uint8_t *page = mremap(buffer->names - skip, buffer->names_mapped, size, MREMAP_MAYMOVE);
    if (page == MAP_FAILED)
        return fault_set(fault, FAULT_MEMORY, "no memory for a layer's tags: %s", strerror(errno));
    buffer->names = page + skip;
    buffer->names_mapped = size;
    return true;
}

static bool map(struct layer_buffer *buffer)
{
    if (buffer->layout.end > PTRDIFF_MAX) {
        errno = ENOMEM;
        return false;
    }
    if (buffer->saved && !open_file(buffer))
        return false;
    int flags = buffer->saved ? MAP_SHARED : MAP_PRIVATE | MAP_ANONYMOUS;
    void *memory = mmap(NULL, buffer->layout.names, PROT_READ | PROT_WRITE, flags, buffer->fd, 0);
    if (memory == MAP_FAILED)
        return false;
    buffer->memory = memory;
    ptrdiff_t stride = plane_stride(buffer->width);
    buffer->pixels = (struct plane){(uint32_t *)(buffer->memory + buffer->layout.pixels), stride};
    buffer->ids = (struct plane){(uint32_t *)(buffer->memory + buffer->layout.ids), stride};
    return true;
}

static bool charge(struct layer_buffer *buffer, size_t bytes, struct fault *fault)
{
    if (!budget_take(&buffer->account->budget, bytes, fault))
        return false;
    buffer->charge += bytes;
    return true;
}

struct layer_buffer *layer_buffer_create(int32_t width, int32_t height, bool saved,
                                         struct account *account, struct fault *fault)
{
    struct layer_buffer *buffer = budget_alloc(&account->budget, sizeof *buffer, fault);
    if (!buffer)
        return NULL;
    *buffer = (struct layer_buffer){
        .width = width,
        .height = height,
        .layout = layer_buffer_layout(width, height),
        .account = account_hold(account),
        .saved = saved,
        .fd = -1,
    };
    if (charge(buffer, buffer->layout.ids, fault)) {
        if (map(buffer))
            return buffer;
        fault_set(fault, FAULT_MEMORY, "no memory for a layer of %dx%d: %s", width, height,
                  strerror(errno));
    }
    layer_buffer_destroy(buffer);
    return NULL;
}

void layer_buffer_destroy(struct layer_buffer *buffer)
{
    if (!buffer)
        return;
    if (buffer->memory)
        munmap(buffer->memory, buffer->layout.names);
    if (buffer->names)
        munmap(buffer->names - names_in_page(buffer), buffer->names_mapped);
    if (buffer->fd >= 0)
        close(buffer->fd);
    struct account *account = buffer->account;
    budget_give(&account->budget, buffer->charge);
    budget_free(&account->budget, buffer, sizeof *buffer);
    account_release(account);
}

bool layer_buffer_allow_tags(struct layer_buffer *buffer, uint32_t id_count, struct fault *fault)
{
    if (!buffer->tagged)
        buffer->tagged = charge(buffer, buffer->layout.names - buffer->layout.ids, fault);
    return buffer->tagged && (!buffer->saved || map_names(buffer, id_count, fault));
}
