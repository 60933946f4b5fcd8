#include "text/paragraph.h"

#include <fribidi.h>

#include "utf8.h"
#include "util/array.h"

enum {
    FIRST_RIGHT_TO_LEFT = 0x590,
    ZERO_WIDTH_JOINER = 0x200d,
    WORD_JOINER = 0x2060
};

/* Characters that one call to the shaper takes. */
struct run {
    size_t start, end;
    signed char level;
};

static bool paragraph_reserve(struct paragraph *p, size_t count)
{
    size_t item_size = sizeof *p->letters + 3 * sizeof *p->codes + 2;
    if (!array_reserve(&p->letters, &p->capacity, count, item_size))
        return false;
    p->codes = (uint32_t *)(p->letters + p->capacity);
    p->bidi_types = p->codes + p->capacity;
    p->brackets = p->bidi_types + p->capacity;
    p->levels = (signed char *)(p->brackets + p->capacity);
    p->breaks = (char *)p->levels + p->capacity;
    return true;
}

static bool paragraph_find_levels(struct paragraph *p)
{
    size_t plain = 0;
    while (plain < p->length && p->codes[plain] < FIRST_RIGHT_TO_LEFT)
        plain++;
    memset(p->levels, 0, p->length);
    p->right_to_left = false;
    if (plain == p->length)
        return true;
    FriBidiStrIndex length = (FriBidiStrIndex)p->length;
    FriBidiParType direction = FRIBIDI_PAR_ON;
    fribidi_get_bidi_types(p->codes, length, p->bidi_types);
    fribidi_get_bracket_types(p->codes, length, p->bidi_types, p->brackets);
    if (!fribidi_get_par_embedding_levels_ex(p->bidi_types, p->brackets, length, &direction,
                                             p->levels))
        return false;
    p->right_to_left = FRIBIDI_IS_RTL(direction);
    return true;
}

/* Spaces, digits and marks take the script of the text before them. At the start of the paragraph
 * they take the first script that follows. */
static void paragraph_find_scripts(struct paragraph *p)
{
    hb_unicode_funcs_t *unicode = hb_unicode_funcs_get_default();
    hb_script_t current = HB_SCRIPT_COMMON;
    for (size_t i = 0; i < p->length; i++) {
        hb_script_t script = hb_unicode_script(unicode, p->codes[i]);
        if (script != HB_SCRIPT_COMMON && script != HB_SCRIPT_INHERITED &&
            script != HB_SCRIPT_UNKNOWN) {
            for (size_t j = 0; current == HB_SCRIPT_COMMON && j < i; j++)
                p->letters[j].script = script;
            current = script;
        }
        p->letters[i].script = current;
    }
}

/* Whether a character must come from the same face as the one before it. */
static bool code_extends_cluster(uint32_t before, uint32_t code)
{
    if (code < 0x300)
        return false;
    hb_unicode_general_category_t category =
        hb_unicode_general_category(hb_unicode_funcs_get_default(), code);
    bool is_skin_tone = code >= 0x1f3fb && code <= 0x1f3ff;
    return before == ZERO_WIDTH_JOINER || is_skin_tone ||
           category == HB_UNICODE_GENERAL_CATEGORY_FORMAT ||
           category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
           category == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
           category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK;
}

static bool paragraph_find_faces(struct paragraph *p)
{
    for (size_t start = 0, end; start < p->length; start = end) {
        for (end = start + 1;
             end < p->length && code_extends_cluster(p->codes[end - 1], p->codes[end]);)
            end++;
        struct face *face = font_choose_face(p->fonts, p->font, p->codes + start, end - start);
        if (!face)
            return false;
        for (size_t i = start; i < end; i++)
            p->letters[i].face = face;
    }
    return true;
}

bool paragraph_read(struct paragraph *p, const char *text, size_t size)
{
    if (!paragraph_reserve(p, size + 1))
        return false;
    p->length = 0;
    for (size_t at = 0; at < size;) {
        uint32_t code;
        at += utf8_decode(text + at, size - at, &code);
        bool is_control = code < 0x20 || (code >= 0x7f && code < 0xa0);
        p->codes[p->length++] = code == '\t' ? ' ' : is_control ? WORD_JOINER : code;
    }
    paragraph_find_scripts(p);
    return paragraph_find_levels(p) && paragraph_find_faces(p);
}

bool paragraph_replace(struct paragraph *p, size_t at, uint32_t code)
{
    p->codes[at] = code;
    p->levels[at] = p->right_to_left;
    p->letters[at] = (struct letter){
        .face = font_choose_face(p->fonts, p->font, &code, 1),
        .script = at > 0 ? p->letters[at - 1].script : HB_SCRIPT_COMMON,
    };
    return p->letters[at].face;
}

static bool paragraph_find_runs(struct paragraph *p, size_t start, size_t end, size_t *count)
{
    *count = 0;
    for (size_t i = start; i < end; i++) {
        const struct letter *letter = &p->letters[i];
        if (i == start || p->levels[i] != p->levels[i - 1] || letter->face != letter[-1].face ||
            letter->script != letter[-1].script) {
            if (!array_reserve(&p->runs, &p->run_capacity, *count + 1, sizeof *p->runs))
                return false;
            p->runs[(*count)++] = (struct run){.start = i, .level = p->levels[i]};
        }
        p->runs[*count - 1].end = i + 1;
    }
    return true;
}

/* The bidirectional algorithm's last step: from the highest level down to 1, each stretch at that
 * level or above is reversed. */
static void runs_reorder(struct run *runs, size_t count)
{
    signed char highest = 0;
    for (size_t i = 0; i < count; i++)
        if (runs[i].level > highest)
            highest = runs[i].level;
    for (signed char level = highest; level > 0; level--) {
        for (size_t start = 0, end; start < count; start = end + 1) {
            for (end = start; end < count && runs[end].level >= level;)
                end++;
            for (size_t left = start, right = end; left + 1 < right; left++, right--) {
                struct run run = runs[left];
                runs[left] = runs[right - 1];
                runs[right - 1] = run;
            }
        }
    }
}

/* The shaper sees the whole line, so letters join across a change of face. */
static bool paragraph_shape_run(struct paragraph *p, struct run line, struct run run,
                                struct placed_glyphs *glyphs, double *pen)
{
    struct face *face = p->letters[run.start].face;
    hb_buffer_clear_contents(p->buffer);
    hb_buffer_set_flags(p->buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
    hb_buffer_add_codepoints(p->buffer, p->codes + line.start, (int)(line.end - line.start),
                             (unsigned)(run.start - line.start), (int)(run.end - run.start));
    hb_buffer_set_direction(p->buffer, run.level & 1 ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(p->buffer, p->letters[run.start].script);
    if (!hb_shape_full(face->shaper, p->buffer, NULL, 0, NULL) ||
        !hb_buffer_allocation_successful(p->buffer))
        return false;

    unsigned count;
    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(p->buffer, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(p->buffer, NULL);
    if (!array_reserve(&glyphs->items, &glyphs->capacity, glyphs->count + count,
                       sizeof *glyphs->items))
        return false;
    for (unsigned i = 0; i < count; i++) {
        double advance = positions[i].x_advance / face->units;
        glyphs->items[glyphs->count++] = (struct placed_glyph){
            face, infos[i].codepoint, *pen + positions[i].x_offset / face->units,
            -positions[i].y_offset / face->units};
        *pen += advance;
        struct letter *letter = &p->letters[line.start + infos[i].cluster];
        letter->advance += (float)advance;
        letter->starts_cluster = true;
    }
    return true;
}

bool paragraph_shape(struct paragraph *p, size_t start, size_t end, struct placed_glyphs *glyphs,
                     double *width)
{
    if (!p->buffer || !hb_buffer_allocation_successful(p->buffer)) {
        hb_buffer_destroy(p->buffer);
        p->buffer = hb_buffer_create();
    }
    size_t count;
    if (!paragraph_find_runs(p, start, end, &count))
        return false;
    runs_reorder(p->runs, count);
    for (size_t i = start; i < end; i++) {
        p->letters[i].advance = 0;
        p->letters[i].starts_cluster = false;
    }
    *width = 0;
    for (size_t i = 0; i < count; i++)
        if (!paragraph_shape_run(p, (struct run){start, end, 0}, p->runs[i], glyphs, width))
            return false;
    return true;
}

void paragraph_finish(struct paragraph *p)
{
    free(p->letters);
    free(p->runs);
    hb_buffer_destroy(p->buffer);
}
