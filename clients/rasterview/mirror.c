#include "mirror.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "wire.h"

enum {
    OUTPUT_STEP = 64 * 1024
};

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

static int tiles_in(int pixels)
{
    return (pixels + MIRROR_TILE - 1) / MIRROR_TILE;
}

void mirror_clear(struct mirror *mirror)
{
    free(mirror->pixels);
    free(mirror->tile_versions);
    *mirror = (struct mirror){.version = mirror->version};
}

static bool resize(struct mirror *mirror, int width, int height)
{
    mirror_clear(mirror);
    size_t tiles = (size_t)tiles_in(width) * tiles_in(height);
    mirror->pixels = calloc((size_t)width * height, sizeof *mirror->pixels);
    mirror->tile_versions = malloc(tiles * sizeof *mirror->tile_versions);
    if (!mirror->pixels || !mirror->tile_versions) {
        mirror_clear(mirror);
        mirror->failed = true;
        return false;
    }
    for (size_t i = 0; i < tiles; i++)
        mirror->tile_versions[i] = mirror->version;
    mirror->width = width;
    mirror->height = height;
    mirror->columns = tiles_in(width);
    return true;
}

/* A patch is at most a tile high, so a tall change comes as a column of them. */
static void note_damage(struct mirror *mirror, const rd_patch *patch)
{
    for (struct box *box = mirror->damage + mirror->damage_count; box-- > mirror->damage;) {
        if (box->x == patch->x && box->width == patch->width && box->y + box->height == patch->y) {
            box->height += patch->height;
            return;
        }
    }
    if (mirror->damage_count < MIRROR_DAMAGE_MAX)
        mirror->damage[mirror->damage_count++] =
            (struct box){patch->x, patch->y, patch->width, patch->height};
}

static void take_patch(void *data, const rd_patch *patch)
{
    struct mirror *mirror = data;
    bool fits = patch->screen_width == mirror->width && patch->screen_height == mirror->height;
    if (mirror->failed || (!fits && !resize(mirror, patch->screen_width, patch->screen_height)))
        return;
    note_damage(mirror, patch);
    for (int y = patch->y; y < patch->y + patch->height; y++) {
        const uint32_t *from = patch->pixels + (size_t)(y - patch->y) * patch->width;
        uint32_t *to = mirror->pixels + (size_t)y * mirror->width + patch->x;
        uint64_t *versions = mirror->tile_versions + (size_t)(y / MIRROR_TILE) * mirror->columns;
        for (int i = 0, count; i < patch->width; i += count) {
            int x = patch->x + i;
            count = smaller(MIRROR_TILE - x % MIRROR_TILE, patch->width - i);
            if (versions[x / MIRROR_TILE] != mirror->version &&
                memcmp(to + i, from + i, count * sizeof *to) != 0)
                versions[x / MIRROR_TILE] = mirror->version;
        }
        memcpy(to, from, patch->width * sizeof *to);
    }
}

int mirror_update(struct mirror *mirror, rd_screen *screen)
{
    mirror->version++;
    mirror->damage_count = 0;
    return rd_read_changes(screen, take_patch, mirror);
}

static void compress_into(struct buffer *out, z_stream *stream, uint8_t *bytes, size_t size,
                          int flush)
{
    stream->next_in = bytes;
    stream->avail_in = (uInt)size;
    do {
        stream->next_out = buffer_reserve(out, OUTPUT_STEP);
        stream->avail_out = OUTPUT_STEP;
        if (!stream->next_out)
            break;
        out->failed |= deflate(stream, flush) == Z_STREAM_ERROR;
        out->size += OUTPUT_STEP - stream->avail_out;
    } while (stream->avail_out == 0);
    stream->next_in = NULL;
}

/* Subtracts each byte by itself: the top bits are set apart so that nothing is borrowed. */
static uint32_t subtract_bytes(uint32_t a, uint32_t b)
{
    const uint32_t top = 0x80808080;
    return ((a | top) - (b & ~top)) ^ ((a ^ ~b) & top);
}

/* Flat colours, straight edges and gradients all leave runs of zeros. */
static void encode_box(const struct mirror *mirror, struct box box, z_stream *stream,
                       struct buffer *out)
{
    uint8_t line[3 * WIRE_SIDE_MAX];
    for (int y = 0; y < box.height; y++) {
        const uint32_t *row = mirror->pixels + (size_t)(box.y + y) * mirror->width + box.x;
        uint32_t left = 0;
        for (int x = 0; x < box.width; x++) {
            uint32_t down = subtract_bytes(row[x], y ? row[x - mirror->width] : 0);
            uint32_t rest = subtract_bytes(down, left);
            left = down;
            line[3 * x] = (uint8_t)(rest >> 16);
            line[3 * x + 1] = (uint8_t)(rest >> 8);
            line[3 * x + 2] = (uint8_t)rest;
        }
        compress_into(out, stream, line, 3 * (size_t)box.width, Z_NO_FLUSH);
    }
}

/* The next run of new tiles in a row, from the column `*column`. False if there is none. */
static bool next_box(const struct mirror *mirror, uint64_t seen, int row, int *column,
                     struct box *box)
{
    const uint64_t *versions = mirror->tile_versions + (size_t)row * mirror->columns;
    while (*column < mirror->columns && versions[*column] <= seen)
        ++*column;
    box->x = *column * MIRROR_TILE;
    box->y = row * MIRROR_TILE;
    while (*column < mirror->columns && versions[*column] > seen)
        ++*column;
    box->width = smaller(*column * MIRROR_TILE, mirror->width) - box->x;
    box->height = smaller(MIRROR_TILE, mirror->height - box->y);
    return box->width > 0;
}

void mirror_encode(const struct mirror *mirror, uint64_t seen, struct buffer *boxes,
                   struct buffer *pixels)
{
    z_stream stream = {0};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS, 8, Z_RLE) != Z_OK) {
        pixels->failed = true;
        return;
    }
    const char *comma = "";
    buffer_print(boxes, "[");
    for (int row = 0; row < tiles_in(mirror->height); row++) {
        struct box box;
        for (int column = 0; next_box(mirror, seen, row, &column, &box); comma = ",") {
            buffer_print(boxes, "%s[%d,%d,%d,%d]", comma, box.x, box.y, box.width, box.height);
            encode_box(mirror, box, &stream, pixels);
        }
    }
    buffer_print(boxes, "]");
    compress_into(pixels, &stream, NULL, 0, Z_FINISH);
    deflateEnd(&stream);
}
