#include "text/paragraph.h"

#include <fribidi.h>
#include <math.h>

#include "text/unicode.h"
#include "utf8.h"
#include "util/array.h"

enum {
    FIRST_RIGHT_TO_LEFT = 0x590,
    WORD_MAX = 512,
    CLUSTER_MAX = 64
};

/* Characters that one call to the shaper takes. */
struct run {
    size_t start, end;
    signed char level;
};

static bool paragraph_reserve(struct paragraph *p, size_t count)
{
    size_t item_size = sizeof *p->letters + 3 * sizeof *p->codes + sizeof *p->levels;
    if (!array_reserve(&p->letters, &p->capacity, count, item_size))
        return false;
    p->codes = (uint32_t *)(p->letters + p->capacity);
    p->bidi_types = p->codes + p->capacity;
    p->brackets = p->bidi_types + p->capacity;
    p->levels = (signed char *)(p->brackets + p->capacity);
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

static bool paragraph_find_faces(struct paragraph *p)
{
    for (size_t start = 0, end; start < p->length; start = end) {
        /* An invisible character joins the cluster before it, so that it does not end a run. */
        end = start;
        do
            end += cluster_length(p->codes + end, p->length - end);
        while (end < p->length && p->codes[end] != SOFT_HYPHEN && code_is_invisible(p->codes[end]));
        struct scaled_face *face =
            font_choose_face(&p->format->font, p->codes + start, end - start);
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
    for (size_t at = 0, step; at < size; at += step) {
        uint32_t code;
        step = utf8_decode(text + at, size - at, &code);
        if (step == 0) {
            code = REPLACEMENT_CHARACTER;
            step = utf8_broken_size(text + at, size - at);
        }
        bool is_control = code < 0x20 || (code >= 0x7f && code < 0xa0);
        p->codes[p->length++] = code == '\t' ? ' ' : is_control ? WORD_JOINER : code;
    }
    paragraph_find_scripts(p);
    return paragraph_find_levels(p) && paragraph_find_faces(p);
}

/* The shaper's time grows with the square of a syllable's length, which thousands of marks on one
 * letter would turn into minutes. So a very long word is shaped in parts, which end between
 * clusters if they can. */
static bool word_must_end(const uint32_t *codes, size_t start, size_t at)
{
    return at - start >= WORD_MAX &&
           (at - start >= WORD_MAX + CLUSTER_MAX || cluster_length(codes + at - 1, 2) == 1);
}

static bool paragraph_find_runs(struct paragraph *p, size_t start, size_t end, size_t *count)
{
    *count = 0;
    for (size_t i = start, word = start; i < end; i++) {
        const struct letter *letter = &p->letters[i];
        if (p->codes[i] == ' ')
            word = i;
        if (i == start || word_must_end(p->codes, word, i) || p->levels[i] != p->levels[i - 1] ||
            letter->face != letter[-1].face || letter->script != letter[-1].script) {
            if (!array_reserve(&p->runs, &p->run_capacity, *count + 1, sizeof *p->runs))
                return false;
            p->runs[(*count)++] = (struct run){.start = i, .level = p->levels[i]};
            word = i;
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

/* A line that is being shaped. */
struct shaping {
    size_t start, end;
    bool measure; /* the letters are to get their advances and clusters */
    struct placed_glyphs *glyphs;
    double pen;
};

/* From the shaper's units to ems. On the grid, kerning and marks move by whole pixels. */
static double shaped_length(const struct scaled_face *face, hb_position_t length)
{
    return (face->on_grid ? round(length / 64.0) * 64 : length) / face->units;
}

/* The shaper sees the whole line, so letters join across a change of face. */
static bool paragraph_shape_run(struct paragraph *p, struct shaping *line, struct run run)
{
    const struct text_format *format = p->format;
    struct scaled_face *face = p->letters[run.start].face;
    hb_buffer_clear_contents(p->buffer);
    hb_buffer_set_flags(p->buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
    hb_buffer_add_codepoints(p->buffer, p->codes + line->start, (int)(line->end - line->start),
                             (unsigned)(run.start - line->start), (int)(run.end - run.start));
    hb_buffer_set_direction(p->buffer, run.level & 1 ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(p->buffer, p->letters[run.start].script);
    hb_buffer_set_language(p->buffer, format->language);
    if (!hb_shape_full(face->shaper, p->buffer, format->features, format->feature_count, NULL) ||
        !hb_buffer_allocation_successful(p->buffer))
        return false;

    unsigned count;
    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(p->buffer, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(p->buffer, NULL);
    struct placed_glyphs *glyphs = line->glyphs;
    if (!array_reserve(&glyphs->items, &glyphs->capacity, glyphs->count + count,
                       sizeof *glyphs->items))
        return false;
    for (unsigned i = 0; i < count; i++) {
        double advance = shaped_length(face, positions[i].x_advance);
        glyphs->items[glyphs->count++] = (struct placed_glyph){
            face, infos[i].codepoint, .x = line->pen + shaped_length(face, positions[i].x_offset),
            .y = -shaped_length(face, positions[i].y_offset)};
        line->pen += advance;
        if (line->measure) {
            struct letter *letter = &p->letters[line->start + infos[i].cluster];
            letter->advance += (float)advance;
            letter->starts_cluster = true;
        }
    }
    return true;
}

static bool paragraph_shape_line(struct paragraph *p, struct shaping *line)
{
    if (!p->buffer || !hb_buffer_allocation_successful(p->buffer)) {
        hb_buffer_destroy(p->buffer);
        p->buffer = hb_buffer_create();
    }
    size_t count;
    if (!paragraph_find_runs(p, line->start, line->end, &count))
        return false;
    runs_reorder(p->runs, count);
    for (size_t i = 0; i < count; i++)
        if (!paragraph_shape_run(p, line, p->runs[i]))
            return false;
    return true;
}

bool paragraph_measure(struct paragraph *p, struct placed_glyphs *scratch)
{
    for (size_t i = 0; i < p->length; i++) {
        p->letters[i].advance = 0;
        p->letters[i].starts_cluster = false;
    }
    size_t count = scratch->count;
    bool shaped = paragraph_shape_line(p, &(struct shaping){0, p->length, true, scratch, 0});
    scratch->count = count;
    return shaped;
}

/* The ending takes the place of the character after the line, or of the spare one, for a moment. */
static bool paragraph_shape_with_ending(struct paragraph *p, struct shaping *line, uint32_t ending)
{
    size_t at = line->end++;
    struct letter letter = p->letters[at];
    uint32_t code = p->codes[at];
    signed char level = p->levels[at];
    p->codes[at] = ending;
    p->levels[at] = p->right_to_left;
    p->letters[at] = (struct letter){
        .face = font_choose_face(&p->format->font, &ending, 1),
        .script = at > 0 ? p->letters[at - 1].script : HB_SCRIPT_COMMON,
    };
    bool shaped = p->letters[at].face && paragraph_shape_line(p, line);
    p->letters[at] = letter;
    p->codes[at] = code;
    p->levels[at] = level;
    return shaped;
}

bool paragraph_shape(struct paragraph *p, size_t start, size_t end, uint32_t ending,
                     struct placed_glyphs *glyphs, double *width)
{
    struct shaping line = {start, end, .glyphs = glyphs};
    bool shaped =
        ending ? paragraph_shape_with_ending(p, &line, ending) : paragraph_shape_line(p, &line);
    *width = line.pen;
    return shaped;
}

void paragraph_finish(struct paragraph *p)
{
    free(p->letters);
    free(p->runs);
    hb_buffer_destroy(p->buffer);
}
