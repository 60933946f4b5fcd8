#include "text/paragraph.h"

#include <fribidi.h>

#include "text/unicode.h"
#include "utf8.h"
#include "util/array.h"

enum {
    FIRST_RIGHT_TO_LEFT = 0x590,
    ISOLATES_MAX = 500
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

/* FriBidi's time grows with the square of the number of isolates. So a paragraph that has very many
 * is ordered in parts, each of which starts at an isolate. */
static size_t bidi_part_end(const struct paragraph *p, size_t start)
{
    size_t end = start;
    for (int isolates = 0; end < p->length; end++)
        if (FRIBIDI_IS_ISOLATE(p->bidi_types[end]) && p->bidi_types[end] != FRIBIDI_TYPE_PDI &&
            ++isolates > ISOLATES_MAX)
            break;
    return end;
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
    for (size_t start = 0, end; start < p->length; start = end) {
        end = bidi_part_end(p, start);
        if (!fribidi_get_par_embedding_levels_ex(p->bidi_types + start, p->brackets + start,
                                                 (FriBidiStrIndex)(end - start), &direction,
                                                 p->levels + start))
            return false;
    }
    p->right_to_left = FRIBIDI_IS_RTL(direction);
    return true;
}

static hb_script_t code_script(hb_unicode_funcs_t *unicode, uint32_t code)
{
    if (code >= 0x80)
        return hb_unicode_script(unicode, code);
    return (code | 0x20) >= 'a' && (code | 0x20) <= 'z' ? HB_SCRIPT_LATIN : HB_SCRIPT_COMMON;
}

/* Spaces, digits and marks take the script of the text before them. At the start of the paragraph
 * they take the first script that follows. */
static void paragraph_find_scripts(struct paragraph *p)
{
    hb_unicode_funcs_t *unicode = hb_unicode_funcs_get_default();
    hb_script_t current = HB_SCRIPT_COMMON;
    for (size_t i = 0; i < p->length; i++) {
        hb_script_t script = code_script(unicode, p->codes[i]);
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
            font_choose_face(&letter_format(p, start)->font, p->codes + start, end - start);
        if (!face)
            return false;
        p->letters[start].face = face;
        for (size_t i = start + 1; i < end; i++) {
            p->letters[i].face = face;
            p->letters[i].span = p->letters[start].span;
        }
    }
    return true;
}

/* The span that has a byte, or the last span at the end of the text. It is `from` or a later one.
 */
static uint32_t span_at(const struct styled_text *text, uint32_t from, size_t at)
{
    while (from + 1 < text->span_count && text->spans[from].end <= at)
        from++;
    return from;
}

bool paragraph_read(struct paragraph *p, size_t start, size_t end)
{
    const char *text = p->text->bytes;
    uint32_t span = start > 0 ? p->letters[p->length].span : 0;
    if (!paragraph_reserve(p, end - start + 1))
        return false;
    p->length = 0;
    for (size_t at = start, step; at < end; at += step) {
        p->letters[p->length].span = span = span_at(p->text, span, at);
        uint32_t code;
        step = utf8_decode(text + at, end - at, &code);
        if (step == 0) {
            code = REPLACEMENT_CHARACTER;
            step = utf8_broken_size(text + at, end - at);
        }
        bool is_control = code < 0x20 || (code >= 0x7f && code < 0xa0);
        p->codes[p->length++] = code == '\t' ? ' ' : is_control ? WORD_JOINER : code;
    }
    p->letters[p->length].span = span_at(p->text, span, end);
    paragraph_find_scripts(p);
    return paragraph_find_levels(p) && paragraph_find_faces(p);
}

void paragraph_finish(struct paragraph *p)
{
    free(p->letters);
    free(p->runs);
    hb_buffer_destroy(p->buffer);
}
