/* Nothing in the file is trusted. It is read, never mapped, so no file can raise a signal. */
#include "scene/saved/saved.h"

#include "scene/internal.h"
#include "scene/saved/format.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PLACE_MAX = 1 << 24 /* also the most for a marquee's speed */
};

static bool damaged(struct fault *fault, const char *part)
{
    return fault_set(fault, FAULT_INVALID, "the saved layer is damaged in its %s", part);
}

static bool read_at(int fd, void *memory, size_t size, uint64_t offset, struct fault *fault)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(fd, (char *)memory + done, size - done, (off_t)(offset + done));
        if (got == 0)
            return damaged(fault, "size");
        if (got < 0 && errno != EINTR)
            return fault_set(fault, FAULT_SYSTEM, "cannot read the saved layer: %s",
                             strerror(errno));
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static bool is_name(const char name[64])
{
    return name[0] && memchr(name, '\0', 64);
}

static bool within(int32_t value, int32_t low, int32_t high)
{
    return value >= low && value <= high;
}

static bool is_valid(const struct saved_header *header)
{
    return header->sum == saved_header_sum(header) && is_name(header->name) &&
           within(header->width, 1, LAYER_SIDE_MAX) && within(header->height, 1, LAYER_SIDE_MAX) &&
           within(header->x, -PLACE_MAX, PLACE_MAX) && within(header->y, -PLACE_MAX, PLACE_MAX) &&
           header->opacity <= 255 && header->visible <= 1 && header->name_count <= LAYER_TAG_IDS &&
           header->age <= INT64_MAX;
}

static bool read_header(int fd, struct saved_header *header, struct fault *fault)
{
    if (!read_at(fd, header, sizeof *header, 0, fault))
        return false;
    /* A new file is stored just before its first header is written, so the magic may be missing
     * too. */
    if (header->state == 0)
        return fault_set(fault, FAULT_INVALID, "the saved layer was left in the middle of a frame");
    if (memcmp(header->magic, SAVED_MAGIC, sizeof header->magic) != 0)
        return fault_set(fault, FAULT_INVALID, "the file is not a saved layer");
    if (header->version != SAVED_VERSION_PLAIN && header->version != SAVED_VERSION_WINDOW)
        return fault_set(fault, FAULT_UNSUPPORTED, "the saved layer has version %u, not %d or %d",
                         header->version, SAVED_VERSION_PLAIN, SAVED_VERSION_WINDOW);
    if (header->state != SAVED_WHOLE || !is_valid(header))
        return damaged(fault, "header");
    struct stat status;
    if (fstat(fd, &status) != 0 || (uint64_t)status.st_size != header->file_size ||
        header->file_size < layer_buffer_layout(header->width, header->height).ids)
        return damaged(fault, "size");
    return true;
}

/* Each comparison of doubles also refuses a NaN. */
static bool is_valid_window(const struct saved_window *window, const struct saved_header *header)
{
    return window->sum == saved_window_sum(window) &&
           window->drag <= (SCENE_AXIS_X | SCENE_AXIS_Y) &&
           within(window->width, 0, LAYER_SIDE_MAX) && within(window->height, 0, LAYER_SIDE_MAX) &&
           window->scroll_x >= 0 && window->scroll_x < header->width && window->scroll_y >= 0 &&
           window->scroll_y < header->height && fabs(window->marquee_x) <= PLACE_MAX &&
           fabs(window->marquee_y) <= PLACE_MAX;
}

static bool read_settings(int fd, const struct saved_header *header,
                          struct layer_settings *settings, struct fault *fault)
{
    struct saved_window window = {0};
    if (header->version == SAVED_VERSION_WINDOW) {
        if (!read_at(fd, &window, sizeof window, sizeof *header, fault))
            return false;
        if (!is_valid_window(&window, header))
            return damaged(fault, "window");
    }
    *settings = (struct layer_settings){
        .box = box_at(header->x, header->y, header->width, header->height),
        .z = header->z,
        .opacity = (uint8_t)header->opacity,
        .visible = header->visible,
        .kept = true,
        .window = {window.width, window.height},
        .scroll = {window.scroll_x, window.scroll_y},
        .marquee = {window.marquee_x, window.marquee_y},
        .drag = window.drag,
    };
    return true;
}

/* Reads a plane and its checksums, and verifies them. */
static bool read_plane(int fd, struct layer_buffer *buffer, bool ids, struct fault *fault)
{
    const struct layer_buffer_layout *layout = &buffer->layout;
    uint64_t start = ids ? layout->ids : layout->pixels, end = ids ? layout->names : layout->ids;
    if (!read_at(fd, buffer->memory + start, end - start, start, fault))
        return false;
    const uint32_t *sum =
        (const uint32_t *)(buffer->memory + (ids ? layout->id_sums : layout->pixel_sums));
    for (int32_t y = 0; y < buffer->height; y += SAVED_TILE_HEIGHT)
        for (int32_t x = 0; x < buffer->width; x += SAVED_TILE_WIDTH)
            if (*sum++ != saved_tile_sum(buffer, ids ? buffer->ids : buffer->pixels, x, y))
                return damaged(fault, ids ? "tags" : "pixels");
    return true;
}

static bool is_opaque(const struct layer_buffer *buffer)
{
    uint32_t all = 0xff000000;
    for (int32_t y = 0; y < buffer->height && all == 0xff000000; y++)
        for (int32_t x = 0; x < buffer->width; x++)
            all &= *plane_at(buffer->pixels, x, y);
    return all == 0xff000000;
}

static bool count_ids(struct layer *layer, uint32_t name_count, struct fault *fault)
{
    const struct layer_buffer *buffer = layer->buffer;
    for (int32_t y = 0; y < buffer->height; y++) {
        for (int32_t x = 0; x < buffer->width; x++) {
            uint32_t id = *plane_at(buffer->ids, x, y);
            if (id >= name_count)
                return damaged(fault, "tags");
            if (id) {
                layer->tags.counts[id]++;
                layer->tags.extent = box_union(layer->tags.extent, box_at(x, y, 1, 1));
            }
        }
    }
    return true;
}

static bool read_tags(int fd, struct layer *layer, uint32_t name_count, struct fault *fault)
{
    struct layer_buffer *buffer = layer->buffer;
    if (!tags_reserve(&layer->tags, name_count, buffer->account, fault) ||
        !layer_buffer_allow_tags(buffer, name_count, fault) ||
        !read_plane(fd, buffer, true, fault) || !count_ids(layer, name_count, fault))
        return false;
    for (uint32_t id = 1; id < name_count; id++) {
        struct saved_name name;
        if (!layer->tags.counts[id])
            continue;
        if (!read_at(fd, &name, sizeof name, buffer->layout.names + id * sizeof name, fault))
            return false;
        if (name.sum != saved_name_sum(&name) || !is_name(name.name))
            return damaged(fault, "tags");
        memcpy(layer->tags.slots[id].name, name.name, sizeof name.name);
        saved_write_name(layer, id);
    }
    tags_collect(&layer->tags, 0);
    return true;
}

static bool read_buffer(struct scene *scene, int fd, const struct saved_header *header,
                        struct layer *layer, struct fault *fault)
{
    bool base = strcmp(layer->name, SCENE_BASE) == 0;
    struct account *account = base
                                  ? account_hold(scene->account)
                                  : account_for_kept(&scene->ledger, layer->owner, SIZE_MAX, fault);
    if (!account)
        return false;
    /* Whatever fitted before must come back, so it may use the reserves. */
    account->budget.overdraft = SIZE_MAX;
    layer->buffer =
        layer_buffer_create(header->width, header->height, scene_saves(scene), account, fault);
    account_release(account);
    if (!layer->buffer || !read_plane(fd, layer->buffer, false, fault))
        return false;
    layer->opaque = is_opaque(layer->buffer);
    if (base && !layer->opaque)
        return damaged(fault, "pixels");
    return header->name_count == 0 || read_tags(fd, layer, header->name_count, fault);
}

struct layer *saved_read(struct scene *scene, int fd, struct layer_settings *settings,
                         struct fault *fault)
{
    struct saved_header header;
    if (!read_header(fd, &header, fault) || !read_settings(fd, &header, settings, fault))
        return NULL;
    struct layer *layer = layer_create(&scene->stack, header.name, header.owner, fault);
    if (!layer)
        return NULL;
    layer->age = header.age;
    if (read_buffer(scene, fd, &header, layer, fault))
        return layer;
    layer_destroy(layer);
    return NULL;
}
