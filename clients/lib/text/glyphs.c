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

static bool glyph_check(rd_screen *screen, FT_Error error)
{
    return error != FT_Err_Out_Of_Memory || frame_overflow(screen, WIRE_PUT_NO_MEMORY);
}

bool glyph_load_outline(rd_screen *screen, const struct face *face, uint32_t index)
{
    FT_GlyphSlot slot = face->outlines->glyph;
    FT_Error error = FT_Load_Glyph(face->outlines, index, FT_LOAD_NO_SCALE);
    if (error || slot->format != FT_GLYPH_FORMAT_OUTLINE)
        slot->outline.n_points = slot->outline.n_contours = 0;
    return glyph_check(screen, error);
}

/* Transforms the outline to FreeType's units, which are 64ths of a pixel with y up. There is no
 * hinting, so text scales and rotates evenly. False if there is nothing to render. */
static bool glyph_place_outline(FT_Outline *outline, const struct glyph_key *key)
{
    for (int i = 0; i < outline->n_points; i++) {
        FT_Vector *point = &outline->points[i];
        double x = (double)point->x / key->face->units, y = (double)-point->y / key->face->units;
        double right = key->xx * x + key->xy * y + (double)key->phase_x / GLYPH_PHASES;
        double down = key->yx * x + key->yy * y + (double)key->phase_y / GLYPH_PHASES;
        if (fabs(right) > REACH_MAX || fabs(down) > REACH_MAX)
            return false;
        *point = (FT_Vector){lround(right * 64), lround(-down * 64)};
    }
    return outline->n_points > 0;
}

static bool glyph_send_mask(struct glyph *glyph, rd_screen *screen)
{
    FT_GlyphSlot slot = glyph->key.face->outlines->glyph;
    if (!glyph_load_outline(screen, glyph->key.face, glyph->key.index))
        return false;
    if (!glyph_place_outline(&slot->outline, &glyph->key))
        return true;
    FT_Error error = FT_Render_Glyph(slot, FT_RENDER_MODE_NORMAL);
    const FT_Bitmap *mask = &slot->bitmap;
    if (error || mask->width == 0 || mask->rows == 0)
        return glyph_check(screen, error);
    for (size_t y = 1; (unsigned)mask->pitch != mask->width && y < mask->rows; y++)
        memmove(mask->buffer + y * mask->width, mask->buffer + y * (size_t)mask->pitch,
                mask->width);
    glyph->left = slot->bitmap_left;
    glyph->top = -slot->bitmap_top;
    glyph->bytes = (size_t)mask->width * mask->rows;
    struct wire_mask_create create = {glyph->id, (int32_t)mask->width, (int32_t)mask->rows,
                                      mask->buffer, (uint32_t)glyph->bytes};
    return frame_add(screen, wire_put_mask_create(&screen->link.out, &create));
}

static bool glyph_make_picture(struct glyph *glyph, rd_screen *screen)
{
    FT_Face face = glyph->key.face->outlines;
    const FT_Bitmap *from = &face->glyph->bitmap;
    FT_Error error = FT_Load_Glyph(face, glyph->key.index, FT_LOAD_COLOR);
    if (error || from->pixel_mode != FT_PIXEL_MODE_BGRA || from->width == 0 || from->rows == 0)
        return glyph_check(screen, error);
    struct bitmap bitmap;
    struct failure failure;
    if (!bitmap_init(&bitmap, from->width, from->rows, RD_FORMAT_ARGB, &failure))
        return frame_fail_with(screen, "text", &failure);
    for (int y = 0; y < bitmap.height; y++)
        memcpy(bitmap_row(&bitmap, y), from->buffer + (ptrdiff_t)y * from->pitch, bitmap.stride);
    glyph->picture = picture_adopt(screen, &bitmap, &failure);
    if (!glyph->picture)
        return frame_fail_with(screen, "text", &failure);
    glyph->left = face->glyph->bitmap_left;
    glyph->top = -face->glyph->bitmap_top;
    glyph->bytes = bitmap_bytes(&bitmap);
    return true;
}

const struct glyph *glyphs_get(struct glyphs *glyphs, rd_screen *screen,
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
    bool made = FT_IS_SCALABLE(key->face->outlines) ? glyph_send_mask(glyph, screen)
                                                    : glyph_make_picture(glyph, screen);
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
