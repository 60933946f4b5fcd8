#include "text/bitmap_font.h"

#include <math.h>
#include FT_BITMAP_H
#include FT_OUTLINE_H

enum {
    FACTOR_MAX = 4096,
    SIDE_MAX = 2048, /* with FACTOR_MAX, this keeps 64ths of a pixel within 32 bits */
    RUNS_MAX = SHRT_MAX / 4
};

int strike_factor(double strike, double size)
{
    return (int)fmin(fmax(ceil(size / strike - 0.5), 1), FACTOR_MAX);
}

double strike_misfit(double strike, double size)
{
    int factor = strike_factor(strike, size);
    double error = strike * factor - size;
    return fabs(error) + (error > 0 ? 1e-2 : 0) + factor * 1e-6;
}

static double strike_size(FT_Face ft, int strike)
{
    const FT_Bitmap_Size *size = &ft->available_sizes[strike];
    return fmax(size->y_ppem ? round((double)size->y_ppem / 64) : size->height, 1);
}

int strike_select(struct face *face, double size)
{
    FT_Face ft = face->ft;
    int best = 0;
    for (int i = 1; i < ft->num_fixed_sizes; i++)
        if (strike_misfit(strike_size(ft, i), size) < strike_misfit(strike_size(ft, best), size))
            best = i;
    face_succeeded(face, FT_Select_Size(ft, best));
    return strike_factor(strike_size(ft, best), size);
}

static bool pixel_is_set(const FT_Bitmap *bitmap, int x, int y)
{
    return x < (int)bitmap->width &&
           bitmap->buffer[(ptrdiff_t)y * bitmap->pitch + x] >= bitmap->num_grays / 2;
}

/* Counts the runs in a bitmap of a byte a pixel. Given an outline, it also writes them there. */
static int bitmap_trace(const FT_Bitmap *bitmap, FT_GlyphSlot slot, FT_Pos pixel, FT_Outline *to)
{
    int runs = 0;
    for (int y = 0; y < (int)bitmap->rows; y++) {
        for (int start = 0, end; start < (int)bitmap->width; start = end + 1) {
            for (end = start; pixel_is_set(bitmap, end, y);)
                end++;
            if (to && end > start) {
                FT_Pos left = (slot->bitmap_left + start) * pixel;
                FT_Pos right = (slot->bitmap_left + end) * pixel;
                FT_Pos top = (slot->bitmap_top - y) * pixel, bottom = top - pixel;
                FT_Vector corners[] = {{left, bottom}, {left, top}, {right, top}, {right, bottom}};
                memcpy(to->points + 4 * runs, corners, sizeof corners);
                memset(to->tags + 4 * runs, FT_CURVE_TAG_ON, 4);
                to->contours[runs] = (short)(4 * runs + 3);
            }
            runs += end > start;
        }
    }
    return runs;
}

bool bitmap_to_outline(struct face *face, int factor)
{
    FT_GlyphSlot slot = face->ft->glyph;
    if (abs(slot->bitmap_left) + slot->bitmap.width > SIDE_MAX ||
        abs(slot->bitmap_top) + slot->bitmap.rows > SIDE_MAX)
        return false;
    FT_Outline_Done(slot->library, &face->pixels);
    FT_Bitmap bytes;
    FT_Bitmap_Init(&bytes);
    bool made = face_succeeded(face, FT_Bitmap_Convert(slot->library, &slot->bitmap, &bytes, 1));
    int runs = made ? bitmap_trace(&bytes, slot, 0, NULL) : 0;
    made = made && runs <= RUNS_MAX &&
           face_succeeded(face, FT_Outline_New(slot->library, 4 * runs, runs, &face->pixels));
    if (made) {
        bitmap_trace(&bytes, slot, 64 * (FT_Pos)factor, &face->pixels);
        slot->outline = face->pixels;
        slot->format = FT_GLYPH_FORMAT_OUTLINE;
    }
    FT_Bitmap_Done(slot->library, &bytes);
    return made;
}
