#include "text/shaping.h"

#include <math.h>

#include "text/unicode.h"
#include "util/array.h"

enum {
    WORD_MAX = 512,
    CLUSTER_MAX = 64
};

/* Characters that one call to the shaper takes. */
struct run {
    size_t start, end;
    signed char level;
};

/* The shaper's time grows with the square of a syllable's length, which thousands of marks on one
 * letter would turn into minutes. So a very long word is shaped in parts, which end between
 * clusters if they can. */
static bool word_must_end(const uint32_t *codes, size_t start, size_t at)
{
    return at - start >= WORD_MAX &&
           (at - start >= WORD_MAX + CLUSTER_MAX || cluster_length(codes + at - 1, 2) == 1);
}

/* Spans that differ only in their paint share a format, and so are shaped together. */
static bool format_changes(const struct paragraph *p, size_t at)
{
    return p->letters[at].span != p->letters[at - 1].span &&
           letter_format(p, at) != letter_format(p, at - 1);
}

static bool paragraph_find_runs(struct paragraph *p, size_t start, size_t end, size_t *count)
{
    *count = 0;
    for (size_t i = start, word = start; i < end; i++) {
        const struct letter *letter = &p->letters[i];
        if (p->codes[i] == ' ')
            word = i;
        if (i == start || word_must_end(p->codes, word, i) || p->levels[i] != p->levels[i - 1] ||
            letter->face != letter[-1].face || letter->script != letter[-1].script ||
            format_changes(p, i)) {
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

/* From the shaper's units to the face's own ems. On the grid, kerning and marks move by whole
 * pixels. */
static double shaped_length(const struct scaled_face *face, hb_position_t length)
{
    return (face->on_grid ? round(length / 64.0) * 64 : length) / face->units;
}

/* The shaper sees the whole line, so letters join across a change of face or format. */
static bool paragraph_shape_run(struct paragraph *p, struct shaping *line, struct run run)
{
    const struct text_format *format = letter_format(p, run.start);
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
    double scale = format->scale;
    for (unsigned i = 0; i < count; i++) {
        struct letter *letter = &p->letters[line->start + infos[i].cluster];
        double advance = shaped_length(face, positions[i].x_advance) * scale;
        glyphs->items[glyphs->count++] = (struct placed_glyph){
            face, infos[i].codepoint, letter->span,
            .x = line->pen + shaped_length(face, positions[i].x_offset) * scale,
            .y = -shaped_length(face, positions[i].y_offset) * scale};
        line->pen += advance;
        if (line->measure) {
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
static bool paragraph_shape_with_ending(struct paragraph *p, struct shaping *line, uint32_t ending,
                                        uint32_t span)
{
    size_t at = line->end++;
    struct letter letter = p->letters[at];
    uint32_t code = p->codes[at];
    signed char level = p->levels[at];
    p->codes[at] = ending;
    p->levels[at] = p->right_to_left;
    p->letters[at] = (struct letter){
        .face = font_choose_face(&span_format(p->text, span)->font, &ending, 1),
        .script = at > 0 ? p->letters[at - 1].script : HB_SCRIPT_COMMON,
        .span = span,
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
    uint32_t span = p->letters[end > start ? end - 1 : start].span;
    bool shaped = ending ? paragraph_shape_with_ending(p, &line, ending, span)
                         : paragraph_shape_line(p, &line);
    *width = line.pen;
    return shaped;
}

bool paragraph_measure_ending(struct paragraph *p, uint32_t ending, uint32_t span,
                              struct placed_glyphs *scratch, double *width)
{
    struct shaping line = {p->length, p->length, .glyphs = scratch};
    size_t count = scratch->count;
    bool shaped = paragraph_shape_with_ending(p, &line, ending, span);
    scratch->count = count;
    *width = line.pen;
    return shaped;
}
