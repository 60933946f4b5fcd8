#include "text/confine.h"

#include <math.h>

/* Along one axis. */
struct stretch {
    double low, high;
};

static struct stretch glyphs_ink(const struct styled_text *text, const struct placed_glyph *glyphs,
                                 size_t count, bool down)
{
    struct stretch all = {INFINITY, -INFINITY};
    for (const struct placed_glyph *glyph = glyphs; glyph < glyphs + count; glyph++) {
        const struct glyph_metrics *ink = scaled_face_metrics(glyph->face, glyph->glyph);
        if (ink->left == ink->right)
            continue;
        double scale = span_format(text, glyph->span)->scale;
        double low = down ? glyph->y + ink->top * scale : glyph->x + ink->left * scale;
        double high = down ? glyph->y + ink->bottom * scale : glyph->x + ink->right * scale;
        all.low = low < all.low ? low : all.low;
        all.high = high > all.high ? high : all.high;
    }
    return all;
}

/* Moves some glyphs along one axis. The renderer's rounding moves them by up to `rounding` anyway,
 * so less than that is left to the clip, and a move goes that much further if it can. */
static void glyphs_move_inside(const struct styled_text *text, struct placed_glyph *glyphs,
                               size_t count, struct stretch side, bool down, double rounding)
{
    struct stretch ink = glyphs_ink(text, glyphs, count, down);
    double room_low = ink.low - side.low, room_high = side.high - ink.high;
    double shift = room_low < -rounding    ? fmin(rounding - room_low, fmax(room_high, 0))
                   : room_high < -rounding ? -fmin(rounding - room_high, fmax(room_low, 0))
                                           : 0;
    for (size_t i = 0; shift != 0 && i < count; i++)
        *(down ? &glyphs[i].y : &glyphs[i].x) += shift;
}

void confine_to_box(struct layout *layout, const struct extents *box, double pixel)
{
    struct placed_glyph *glyphs = layout->glyphs.items;
    if (layout->glyphs.count == 0)
        return;
    /* Glyphs are placed to a quarter of a pixel along a line, and baselines to a whole one. */
    for (size_t i = 0; i < layout->line_count; i++)
        glyphs_move_inside(&layout->text, glyphs + layout->lines[i].first_glyph,
                           layout->lines[i].glyph_count, (struct stretch){box->left, box->right},
                           false, pixel / 8);
    glyphs_move_inside(&layout->text, glyphs, layout->glyphs.count,
                       (struct stretch){box->top, box->bottom}, true, pixel * 0.499);
}
