#include "text/face.h"

#include <errno.h>
#include <hb-ft.h>
#include <hb-ot.h>
#include <stdlib.h>
#include FT_OUTLINE_H
#include FT_TRUETYPE_TABLES_H

bool face_succeeded(struct face *face, FT_Error error)
{
    if (error == FT_Err_Out_Of_Memory)
        face->file.error = ENOMEM;
    return !error;
}

static bool face_has_table(const struct face *face, hb_tag_t tag, FT_ULong *size)
{
    *size = 0;
    return FT_Load_Sfnt_Table(face->ft, tag, 0, NULL, size) == 0 && *size > 0;
}

/* The tables of outlines and pictures are most of a large font, and HarfBuzz would load them whole.
 * It wants them only for the extents of glyphs, which scaled_face.c supplies, and for the advances
 * of a variable font that has no HVAR table. */
static bool face_withholds_table(const struct face *face, hb_tag_t tag)
{
    FT_ULong size;
    if (tag == HB_TAG('g', 'l', 'y', 'f') || tag == HB_TAG('g', 'v', 'a', 'r'))
        return !face->variable || face_has_table(face, HB_TAG('H', 'V', 'A', 'R'), &size);
    return tag == HB_TAG_NONE || tag == HB_TAG('C', 'F', 'F', ' ') ||
           tag == HB_TAG('C', 'F', 'F', '2') || tag == HB_TAG('C', 'B', 'D', 'T') ||
           tag == HB_TAG('s', 'b', 'i', 'x');
}

static hb_blob_t *face_read_table(hb_face_t *tables, hb_tag_t tag, void *data)
{
    (void)tables;
    struct face *face = data;
    FT_ULong size;
    if (face_withholds_table(face, tag) || !face_has_table(face, tag, &size))
        return NULL;
    FT_Byte *bytes = malloc(size);
    if (!face_succeeded(face, bytes ? FT_Load_Sfnt_Table(face->ft, tag, 0, bytes, &size)
                                    : FT_Err_Out_Of_Memory)) {
        free(bytes);
        return NULL;
    }
    return hb_blob_create((char *)bytes, (unsigned)size, HB_MEMORY_MODE_WRITABLE, bytes, free);
}

static bool face_open_ft(struct face *face, FT_Library freetype, long index, FT_Face *ft)
{
    FT_Stream stream = &face->file.stream;
    FT_Open_Args args = {.flags = stream->read ? FT_OPEN_STREAM : FT_OPEN_MEMORY,
                         .memory_base = stream->base,
                         .memory_size = (FT_Long)stream->size,
                         .stream = stream};
    return stream->size > 0 && face_succeeded(face, FT_Open_Face(freetype, &args, index, ft));
}

static bool face_classify(struct face *face)
{
    FT_Face ft = face->ft;
    if (FT_IS_SCALABLE(ft)) {
        face->kind = FACE_OUTLINES;
        return FT_IS_SFNT(ft);
    }
    face->kind = FT_HAS_COLOR(ft) ? FACE_PICTURES : FACE_BITMAPS;
    return ft->num_fixed_sizes > 0 &&
           face_succeeded(face, FT_Select_Size(ft, ft->num_fixed_sizes - 1)) &&
           ft->size->metrics.y_ppem > 0;
}

static void face_read_axes(struct face *face)
{
    if (face->kind != FACE_OUTLINES || !FT_HAS_MULTIPLE_MASTERS(face->ft) ||
        !face_succeeded(face, FT_Get_MM_Var(face->ft, &face->variable)))
        return;
    const FT_MM_Var *variable = face->variable;
    face->coordinates = calloc(variable->num_axis + 1, sizeof *face->coordinates);
    if (!face->coordinates) {
        face->file.error = ENOMEM;
        return;
    }
    FT_ULong instance = (FT_ULong)face->ft->face_index >> 16;
    for (FT_UInt i = 0; i < variable->num_axis; i++)
        face->coordinates[i] = instance > 0 && instance <= variable->num_namedstyles
                                   ? variable->namedstyle[instance - 1].coords[i]
                                   : variable->axis[i].def;
}

static void face_read_tables(struct face *face)
{
    /* Where the font is in memory, HarfBuzz shares FreeType's bytes. */
    face->tables = face->ft->stream->read ? hb_face_create_for_tables(face_read_table, face, NULL)
                                          : hb_ft_face_create(face->ft, NULL);
    face->characters = hb_font_create(face->tables);
    if (face->tables == hb_face_get_empty() || face->characters == hb_font_get_empty())
        face->file.error = ENOMEM;
    FT_Byte version[2];
    FT_ULong size = sizeof version;
    if (face->kind == FACE_OUTLINES &&
        FT_Load_Sfnt_Table(face->ft, HB_TAG('C', 'O', 'L', 'R'), 0, version, &size) == 0) {
        face->has_layers = hb_ot_color_has_layers(face->tables);
        face->has_paints = version[1] > 0;
    }
}

static bool face_load(struct face *face, FT_Library freetype, const char *path, int index,
                      struct failure *failure)
{
    if (font_file_is_cut_short(&face->file, index & 0xffff))
        return failure_set(failure, RD_ERROR_INVALID, "%s: the font file is cut short", path);
    bool usable = face_open_ft(face, freetype, index, &face->ft) && face_classify(face);
    if (usable) {
        face_read_axes(face);
        face_read_tables(face);
    }
    return font_file_check(&face->file, path, failure) &&
           (usable || failure_set(failure, RD_ERROR_INVALID,
                                  "%s: not a scalable TrueType or OpenType font, nor a PCF, BDF or "
                                  "OTB bitmap font",
                                  path));
}

struct face *face_open(FT_Library freetype, const char *path, int index, struct failure *failure)
{
    struct face *face = calloc(1, sizeof *face);
    if (!face) {
        failure_no_memory(failure);
        return NULL;
    }
    if (!font_file_open(&face->file, path, failure)) {
        free(face);
        return NULL;
    }
    if (face_load(face, freetype, path, index, failure))
        return face;
    face_close(face);
    return NULL;
}

void face_close(struct face *face)
{
    hb_font_destroy(face->characters);
    hb_face_destroy(face->tables);
    if (face->ft) {
        FT_Library freetype = face->ft->glyph->library;
        FT_Outline_Done(freetype, &face->pixels);
        FT_Done_MM_Var(freetype, face->variable);
        FT_Done_Face(face->ft);
    }
    free(face->coordinates);
    font_file_close(&face->file);
    free(face);
}

int face_find_named(struct face *face, const char *name,
                    bool (*matches)(const char *name, const char *family, const char *style))
{
    for (long member = 0; member < face->ft->num_faces && member <= 0xffff; member++) {
        for (long instance = 0, instances = 0; instance <= instances; instance++) {
            FT_Face ft;
            if (!face_open_ft(face, face->ft->glyph->library, instance << 16 | member, &ft))
                break;
            instances = ft->style_flags >> 16;
            bool found = matches(name, ft->family_name ? ft->family_name : "",
                                 ft->style_name ? ft->style_name : "");
            FT_Done_Face(ft);
            if (found)
                return (int)(instance << 16 | member);
        }
    }
    return -1;
}

uint32_t face_glyph(const struct face *face, uint32_t code)
{
    FT_Face ft = face->ft;
    if (face->kind != FACE_BITMAPS) {
        hb_codepoint_t glyph;
        return hb_font_get_nominal_glyph(face->characters, code, &glyph) ? glyph : 0;
    }
    /* FreeType selects no map for an encoding other than Unicode. Of those, ASCII can be used. */
    if (!ft->charmap && ft->num_charmaps > 0)
        ft->charmap = ft->charmaps[0];
    bool is_unicode = ft->charmap && ft->charmap->encoding == FT_ENCODING_UNICODE;
    return is_unicode || code < 0x80 ? FT_Get_Char_Index(ft, code) : 0;
}

bool face_draws(struct face *face, uint32_t code)
{
    uint32_t glyph = face_glyph(face, code);
    if (!glyph || !face->has_paints ||
        hb_ot_color_glyph_get_layers(face->tables, glyph, 0, NULL, NULL) > 0 ||
        hb_unicode_general_category(hb_unicode_funcs_get_default(), code) ==
            HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR)
        return glyph;
    /* Of a glyph in COLR version 1 only the plain outline can be drawn, and it may have none. */
    return face_succeeded(face, FT_Load_Glyph(face->ft, glyph, FT_LOAD_NO_SCALE)) &&
           face->ft->glyph->outline.n_points > 0;
}
