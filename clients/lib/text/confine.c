#include "text/confine.h"

#include <math.h>

/* The ems by which a glyph of the chosen font may overhang the box, as a "j" does at the start of a
 * line. The font is designed so, and to move the line would make the margin look ragged. */
#define OVERHANG 0.125

static const struct extents nothing = {INFINITY, INFINITY, -INFINITY, -INFINITY};

static struct extents glyph_ink(const struct placed_glyph *glyph)
{
    const struct glyph_metrics *ink = scaled_face_metrics(glyph->face, glyph->glyph);
    if (ink->left == ink->right)
        return nothing;
    return (struct extents){glyph->x + ink->left, glyph->y + ink->top, glyph->x + ink->right,
                            glyph->y + ink->bottom};
}

/* Glyph 0 is the box that stands for a missing character. */
static bool glyph_may_overhang(const struct placed_glyph *glyph, const struct font_choice *font)
{
    return glyph->face == font->primary && glyph->glyph != 0;
}

static bool ink_is_within(const struct extents *ink, const struct extents *box, double margin)
{
    return ink->left >= box->left - margin && ink->top >= box->top - margin &&
           ink->right <= box->right + margin && ink->bottom <= box->bottom + margin;
}

/* A stretch along one axis. */
struct span {
    double low, high;
};

static struct span span_of(const struct extents *extents, bool down)
{
    return down ? (struct span){extents->top, extents->bottom}
                : (struct span){extents->left, extents->right};
}

/* Moves some glyphs along one axis if any sticks out, as far as is needed and as the other side
 * allows. They go a little further where they can, because their places are rounded later. */
static void glyphs_move_inside(struct placed_glyph *glyphs, size_t count,
                               const struct font_choice *font, const struct extents *box, bool down)
{
    struct span side = span_of(box, down), all = span_of(&nothing, down);
    bool out_low = false, out_high = false;
    for (size_t i = 0; i < count; i++) {
        struct extents extents = glyph_ink(&glyphs[i]);
        struct span ink = span_of(&extents, down);
        double allowed = glyph_may_overhang(&glyphs[i], font) ? OVERHANG : 0;
        out_low |= ink.low < side.low - allowed;
        out_high |= ink.high > side.high + allowed;
        all.low = ink.low < all.low ? ink.low : all.low;
        all.high = ink.high > all.high ? ink.high : all.high;
    }
    double room_low = all.low - side.low, room_high = side.high - all.high;
    double rounding = 0.5 / font->scaling.pixels;
    double shift = out_low    ? fmin(rounding - room_low, fmax(room_high, 0))
                   : out_high ? -fmin(rounding - room_high, fmax(room_low, 0))
                              : 0;
    for (size_t i = 0; shift != 0 && i < count; i++)
        *(down ? &glyphs[i].y : &glyphs[i].x) += shift;
}

void confine_to_box(struct layout *layout, const struct font_choice *font,
                    const struct extents *box)
{
    struct placed_glyph *glyphs = layout->glyphs.items;
    if (layout->glyphs.count == 0)
        return;
    for (size_t i = 0; i < layout->line_count; i++)
        glyphs_move_inside(glyphs + layout->lines[i].first_glyph, layout->lines[i].glyph_count,
                           font, box, false);
    glyphs_move_inside(glyphs, layout->glyphs.count, font, box, true);
    /* Rounding and filtering can spread a glyph by over a pixel. */
    double spread = 2 / font->scaling.pixels;
    for (size_t i = 0; i < layout->glyphs.count; i++) {
        struct extents ink = glyph_ink(&glyphs[i]);
        glyphs[i].clipped =
            !ink_is_within(&ink, box, glyph_may_overhang(&glyphs[i], font) ? OVERHANG : -spread);
    }
}
