#include "scene/saved/saved.h"

#include "scene/internal.h"
#include "scene/saved/format.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SUM_FACTOR UINT32_C(0x01000193)

static uint32_t sum_bytes(const void *memory, size_t size)
{
    uint32_t sum = 1;
    for (size_t i = 0; i < size; i++)
        sum = sum * SUM_FACTOR + ((const uint8_t *)memory)[i];
    return sum;
}

uint32_t saved_header_sum(const struct saved_header *header)
{
    size_t start = offsetof(struct saved_header, owner);
    return sum_bytes((const char *)header + start, sizeof *header - start);
}

uint32_t saved_window_sum(const struct saved_window *window)
{
    size_t start = offsetof(struct saved_window, drag);
    return sum_bytes((const char *)window + start, sizeof *window - start);
}

uint32_t saved_name_sum(const struct saved_name *name)
{
    return sum_bytes(name->name, sizeof name->name);
}

typedef uint32_t four_words __attribute__((vector_size(16), aligned(4), may_alias));

/* The sum goes down each column first, which suits vector instructions. Every factor is odd, so a
 * change to any single word changes the sum. Rows are padded, so reading up to 15 words past the
 * width is safe. */
uint32_t saved_tile_sum(const struct layer_buffer *buffer, struct plane plane, int32_t x, int32_t y)
{
    int32_t rows = min32(SAVED_TILE_HEIGHT, buffer->height - y);
    int32_t end = min32(x + SAVED_TILE_WIDTH, buffer->width);
    uint32_t sum = 0;
    for (; x < end; x += 16) {
        four_words columns[4] = {0};
        for (int32_t row = 0; row < rows; row++) {
            const four_words *words = (const four_words *)plane_at(plane, x, y + row);
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++)
                columns[i] += (columns[i] << 5) + words[i];
        }
        for (int32_t i = 0; i < min32(16, end - x); i++)
            sum = sum * SUM_FACTOR + columns[i / 4][i % 4];
    }
    return sum;
}

static void sum_tiles(struct layer_buffer *buffer, struct plane plane, uint64_t offset,
                      struct box box)
{
    if (!buffer->saved || box_is_empty(box))
        return;
    uint32_t *sums = (uint32_t *)(buffer->memory + offset);
    int32_t across = (buffer->width + SAVED_TILE_WIDTH - 1) / SAVED_TILE_WIDTH;
    for (int32_t row = box.y0 / SAVED_TILE_HEIGHT; row * SAVED_TILE_HEIGHT < box.y1; row++)
        for (int32_t i = box.x0 / SAVED_TILE_WIDTH; i * SAVED_TILE_WIDTH < box.x1; i++)
            sums[row * across + i] =
                saved_tile_sum(buffer, plane, i * SAVED_TILE_WIDTH, row * SAVED_TILE_HEIGHT);
}

void saved_sum_pixels(struct layer_buffer *buffer, struct box box)
{
    sum_tiles(buffer, buffer->pixels, buffer->layout.pixel_sums, box);
}

void saved_sum_ids(struct layer_buffer *buffer, struct box box)
{
    sum_tiles(buffer, buffer->ids, buffer->layout.id_sums, box);
}

void saved_write_name(const struct layer *layer, uint32_t id)
{
    const struct layer_buffer *buffer = layer->buffer;
    if (!buffer->saved)
        return;
    struct saved_name *name = (struct saved_name *)buffer->names + id;
    memcpy(name->name, layer->tags.slots[id].name, sizeof name->name);
    name->sum = saved_name_sum(name);
}

void saved_write_all(const struct layer *layer, struct box box)
{
    saved_sum_pixels(layer->buffer, box);
    if (!layer->buffer->tagged)
        return;
    saved_sum_ids(layer->buffer, box_intersect(box, layer->tags.extent));
    for (uint32_t id = 1; id < layer->tags.capacity; id++)
        if (layer->tags.counts[id])
            saved_write_name(layer, id);
}

/* Every store that a process has made reaches the memfd even if it is killed. So only the compiler
 * has to be kept from reordering them. */
static void set_state(struct layer_buffer *buffer, uint32_t state)
{
    atomic_signal_fence(memory_order_seq_cst);
    ((volatile struct saved_header *)buffer->memory)->state = state;
    atomic_signal_fence(memory_order_seq_cst);
}

void saved_begin_change(struct layer_buffer *buffer)
{
    if (buffer->saved)
        set_state(buffer, 0);
}

/* Returns the version of the format that the file needs. A layer that has nothing to save here
 * stays in version 1, so that it also outlasts a return to an older daemon. */
static uint32_t write_window(struct layer_buffer *buffer, const struct layer_settings *settings)
{
    if (!settings->window.x && !settings->window.y && !settings->drag &&
        !settings_is_scrolled(settings) && !settings_has_marquee(settings))
        return SAVED_VERSION_PLAIN;
    struct saved_window *window =
        (struct saved_window *)(buffer->memory + sizeof(struct saved_header));
    *window = (struct saved_window){
        .drag = settings->drag,
        .width = settings->window.x,
        .height = settings->window.y,
        .scroll_x = settings->scroll.x,
        .scroll_y = settings->scroll.y,
        .marquee_x = settings->marquee.x,
        .marquee_y = settings->marquee.y,
    };
    window->sum = saved_window_sum(window);
    return SAVED_VERSION_WINDOW;
}

/* Motions are saved at their ends, so the file need not change while they run. */
void saved_end_change(const struct layer *layer)
{
    struct layer_buffer *buffer = layer->buffer;
    if (!buffer->saved)
        return;
    struct layer_settings settings = layer_final_settings(layer);
    struct saved_header header = {
        .magic = SAVED_MAGIC,
        .version = write_window(buffer, &settings),
        .owner = layer->owner,
        .file_size = buffer->layout.end,
        .age = layer->age,
        .width = buffer->width,
        .height = buffer->height,
        .x = settings.box.x0,
        .y = settings.box.y0,
        .z = settings.z,
        .opacity = settings.opacity,
        .visible = settings.visible,
        .name_count = buffer->tagged ? layer->tags.capacity : 0,
    };
    memcpy(header.name, layer->name, sizeof header.name);
    header.sum = saved_header_sum(&header);
    memcpy(buffer->memory, &header, sizeof header);
    set_state(buffer, SAVED_WHOLE);
}

void saved_store(struct scene *scene, struct layer_buffer *buffer)
{
    if (buffer->fd < 0)
        return;
    (void)snprintf(buffer->key, sizeof buffer->key, "layer-%016" PRIx64, scene->next_key++);
    scene->listener.keep(scene->listener.data, buffer->key, buffer->fd);
    close(buffer->fd);
    buffer->fd = -1;
}

void saved_discard(struct scene *scene, struct layer_buffer *buffer)
{
    saved_begin_change(buffer);
    if (buffer->key[0] && scene->listener.drop)
        scene->listener.drop(scene->listener.data, buffer->key);
}
