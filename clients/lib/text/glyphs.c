#include "text/glyphs.h"

#include <math.h>
#include <stdlib.h>

#include "draw/frame.h"
#include "image/picture.h"

enum {
    CACHE_BYTES = 4 << 20,
    GLYPH_OVERHEAD = 256, /* bytes of bookkeeping for a glyph, here and in the daemon */
    REACH_MAX = 2048      /* pixels from the origin; only a damaged outline goes further */
};

static struct glyph **glyphs_link_to(struct glyphs *glyphs, const struct glyph_key *key)
{
    uint32_t words[sizeof *key / sizeof(uint32_t)], hash = 0;
    memcpy(words, key, sizeof words);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        hash = ((hash << 5 | hash >> 27) ^ words[i]) * 0x9e3779b1;
    struct glyph **link = &glyphs->buckets[hash / (UINT32_MAX / GLYPH_BUCKETS + 1)];
    while (*link && memcmp((const void *)&(*link)->key, words, sizeof words) != 0)
        link = &(*link)->next_in_bucket;
    return link;
}

static void glyphs_lru_remove(struct glyphs *glyphs, struct glyph *glyph)
{
    *(glyph->newer ? &glyph->newer->older : &glyphs->newest) = glyph->older;
    *(glyph->older ? &glyph->older->newer : &glyphs->oldest) = glyph->newer;
}

static void glyphs_lru_add(struct glyphs *glyphs, struct glyph *glyph)
{
    glyph->newer = NULL;
    glyph->older = glyphs->newest;
    *(glyphs->newest ? &glyphs->newest->newer : &glyphs->oldest) = glyph;
    glyphs->newest = glyph;
}

static struct glyph *glyphs_create(struct glyphs *glyphs, const struct glyph_key *key)
{
    struct glyph *reused = glyphs->free_list, *glyph = reused ? reused : malloc(sizeof *glyph);
    if (!glyph)
        return NULL;
    if (reused)
        glyphs->free_list = reused->next_in_bucket;
    uint32_t id = reused ? reused->id : ++glyphs->last_id;
    *glyph = (struct glyph){.key = *key, .id = id};
    glyphs->bytes += GLYPH_OVERHEAD;
    return glyph;
}

/* Transforms the outline to FreeType's units, which are 64ths of a pixel with y up. False if it
 * reaches too far to be rendered. */
static bool glyph_place_outline(FT_Outline *outline, double units, const struct glyph_key *key)
{
    for (int i = 0; i < outline->n_points; i++) {
        FT_Vector *point = &outline->points[i];
        double x = (double)point->x / units, y = -(double)point->y / units;
        double right = key->xx * x + key->xy * y + (double)key->phase_x / GLYPH_PHASES;
        double down = key->yx * x + key->yy * y + (double)key->phase_y / GLYPH_PHASES;
        if (fabs(right) > REACH_MAX || fabs(down) > REACH_MAX)
            return false;
        *point = (FT_Vector){lround(right * 64), lround(-down * 64)};
    }
    return true;
}

static bool glyph_send_mask(struct glyph *glyph, rd_screen *screen, struct scaled_face *face)
{
    const struct glyph_key *key = &glyph->key;
    FT_GlyphSlot slot = face->face->ft->glyph;
    const FT_Bitmap *from = &slot->bitmap;
    FT_Outline *outline = scaled_face_outline(face, key->index);
    FT_Render_Mode mode = key->crisp ? FT_RENDER_MODE_MONO : FT_RENDER_MODE_NORMAL;
    if (!outline || !glyph_place_outline(outline, face->units, key) ||
        !face_succeeded(face->face, FT_Render_Glyph(slot, mode)) || from->width == 0 ||
        from->rows == 0)
        return true;
    size_t bytes = (size_t)from->width * from->rows;
    uint8_t *mask = malloc(bytes);
    if (!mask)
        return frame_overflow(screen, WIRE_PUT_NO_MEMORY);
    for (size_t y = 0; y < from->rows; y++) {
        const uint8_t *row = from->buffer + y * (size_t)from->pitch;
        uint8_t *to = mask + y * from->width;
        if (!key->crisp)
            memcpy(to, row, from->width);
        for (size_t x = 0; key->crisp && x < from->width; x++)
            to[x] = row[x / 8] & 0x80 >> x % 8 ? 255 : 0;
    }
    glyph->left = slot->bitmap_left;
    glyph->top = -slot->bitmap_top;
    glyph->bytes = bytes;
    struct wire_mask_create create = {glyph->id, (int32_t)from->width, (int32_t)from->rows, mask,
                                      (uint32_t)bytes};
    enum wire_put put = wire_put_mask_create(&screen->link.out, &create);
    free(mask);
    return frame_add(screen, put);
}

static bool glyph_make_picture(struct glyph *glyph, rd_screen *screen, struct scaled_face *face)
{
    const FT_Bitmap *from = scaled_face_picture(face, glyph->key.index);
    if (!from)
        return true;
    struct bitmap bitmap;
    struct failure failure;
    if (!bitmap_init(&bitmap, from->width, from->rows, RD_FORMAT_ARGB, &failure))
        return frame_fail_with(screen, "text", &failure);
    for (int y = 0; y < bitmap.height; y++)
        memcpy(bitmap_row(&bitmap, y), from->buffer + (ptrdiff_t)y * from->pitch, bitmap.stride);
    glyph->picture = picture_adopt(screen, &bitmap, &failure);
    if (!glyph->picture)
        return frame_fail_with(screen, "text", &failure);
    glyph->left = face->face->ft->glyph->bitmap_left;
    glyph->top = -face->face->ft->glyph->bitmap_top;
    glyph->bytes = bitmap_bytes(&bitmap);
    return true;
}

const struct glyph *glyphs_get(struct glyphs *glyphs, rd_screen *screen, struct scaled_face *face,
                               const struct glyph_key *key)
{
    struct glyph **link = glyphs_link_to(glyphs, key);
    if (*link)
        glyphs_lru_remove(glyphs, *link);
    else
        *link = glyphs_create(glyphs, key);
    struct glyph *glyph = *link;
    if (!glyph) {
        frame_overflow(screen, WIRE_PUT_NO_MEMORY);
        return NULL;
    }
    glyphs_lru_add(glyphs, glyph);
    if (glyph->sent_in || glyph->picture)
        return glyph;

    glyphs->bytes -= glyph->bytes;
    bool made = face->face->kind == FACE_PICTURES ? glyph_make_picture(glyph, screen, face)
                                                  : glyph_send_mask(glyph, screen, face);
    glyphs->bytes += glyph->bytes;
    glyph->sent_in = made ? screen->frame : 0;
    return made ? glyph : NULL;
}

void glyphs_trim(struct glyphs *glyphs, rd_screen *screen)
{
    uint64_t most = screen->link.peer.memory_limit / 8 < CACHE_BYTES
                        ? screen->link.peer.memory_limit / 8
                        : CACHE_BYTES;
    while (glyphs->bytes > most && link_is_up(&screen->link)) {
        struct glyph *glyph = glyphs->oldest;
        struct wire_mask_destroy destroy = {glyph->id};
        if (glyph->picture)
            rd_picture_free(glyph->picture);
        else if (glyph->bytes &&
                 !frame_add(screen, wire_put_mask_destroy(&screen->link.out, &destroy)))
            return;
        *glyphs_link_to(glyphs, &glyph->key) = glyph->next_in_bucket;
        glyphs_lru_remove(glyphs, glyph);
        glyphs->bytes -= glyph->bytes + GLYPH_OVERHEAD;
        glyph->next_in_bucket = glyphs->free_list;
        glyphs->free_list = glyph;
    }
}

void glyphs_invalidate(struct glyphs *glyphs, uint32_t frame)
{
    for (struct glyph *glyph = glyphs->newest; glyph; glyph = glyph->older)
        if (frame == 0 || glyph->sent_in == frame)
            glyph->sent_in = 0;
}

/* This leaves the glyphs' pictures, which rd_close frees with all the others. */
void glyphs_finish(struct glyphs *glyphs)
{
    for (struct glyph *glyph = glyphs->newest, *next; glyph; glyph = next) {
        next = glyph->older;
        free(glyph);
    }
    for (struct glyph *glyph = glyphs->free_list, *next; glyph; glyph = next) {
        next = glyph->next_in_bucket;
        free(glyph);
    }
}
