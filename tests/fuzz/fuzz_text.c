/* Text layout. An input is a header of six bytes, which sets the font, its style and a box, and
 * then a text. One choice of font instead takes the rest as a font file, and lays out a fixed text.
 * A NUL in the text starts a new span, and the byte after it chooses one of a few formats. */
#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz.h"
#include "text/confine.h"
#include "text/span_list.h"

enum {
    FONT,
    SIZE,
    WIDTH,
    HEIGHT,
    STYLE,
    ALIGN,
    HEADER_SIZE
};

enum {
    FORMATS = 8
};

/* NULL stands for a font file. */
static const char *const names[] = {"DejaVu Sans", "serif Italic", "monospace", NULL};

/* These last from one input to the next, as they do in a screen. */
static struct fonts fonts;
static struct layout layout;
static struct span_list list;

/* fontconfig's parser loses a few hundred bytes of its own configuration. */
/* NOLINTBEGIN(bugprone-reserved-identifier): the sanitizer's name */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so";
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Copies over one file each time, and gives it a new date so that the change is always seen. */
static const char *write_font(const uint8_t *data, size_t size)
{
    static char path[32];
    static int fd = -1;
    static struct timespec times[2];
    if (fd < 0)
        fd = memfd_create("font", MFD_CLOEXEC);
    times[1].tv_sec++;
    REQUIRE(fd >= 0 && ftruncate(fd, 0) == 0 && pwrite(fd, data, size, 0) == (ssize_t)size &&
            futimens(fd, times) == 0);
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    return path;
}

static void check_lines(const struct layout_rules *rules)
{
    const rd_text_size *size = &layout.size;
    REQUIRE(size->lines >= 1 && (size_t)size->lines == layout.line_count);
    REQUIRE(isfinite(size->width) && isfinite(size->height));
    REQUIRE(!rules->wrap || size->lines == 1 || size->height <= rules->height + 0.01);
    size_t glyphs = 0;
    for (size_t i = 0; i < layout.line_count; i++) {
        REQUIRE(layout.lines[i].first_glyph == glyphs);
        REQUIRE(i == 0 || layout.lines[i].baseline > layout.lines[i - 1].baseline);
        glyphs += layout.lines[i].glyph_count;
    }
    REQUIRE(glyphs == layout.glyphs.count);
}

static void check_places(const struct layout_rules *rules)
{
    double top = -layout.size.ascent / layout.em;
    struct extents box = {0, top, rules->width / layout.em, top + rules->height / layout.em};
    if (layout_box_holds_a_character(&layout))
        confine_to_box(&layout, &box, 1 / layout.em);
    for (size_t i = 0; i < layout.glyphs.count; i++) {
        const struct placed_glyph *glyph = &layout.glyphs.items[i];
        REQUIRE(isfinite(glyph->x) && isfinite(glyph->y) && glyph->span < list.count);
    }
}

/* Only a line of a single cluster may be wider than the box. The text is one paragraph. */
static void check_width(const struct layout_rules *rules)
{
    const struct paragraph *last = &layout.paragraph;
    double widest = 0;
    for (size_t i = 0; i < last->length; i++)
        widest = fmax(widest, last->letters[i].advance + 2 * letter_format(last, i)->scale);
    REQUIRE(layout.size.width <= fmax(rules->width + 0.01, widest * layout.em));
}

/* Format 0 is the header's, in the font `name`. The others differ from it in all their settings. */
static bool add_span(const uint8_t *header, const char *name, unsigned format, const char *text,
                     struct failure *failure)
{
    static const char *const languages[] = {"", "sr", "ja", "ur"};
    uint8_t size = (uint8_t)(header[SIZE] + 37 * format);
    uint8_t style = (uint8_t)(header[STYLE] + 21 * format);
    struct state state = {
        .font = fonts_find(&fonts, format ? names[format % 3] : name, failure),
        .font_size = 4 + size / 4.0,
        .text.features = {style / 16 % 2, {{HB_TAG('s', 'm', 'c', 'p'), 1}}},
        .text.axes = {1, {{HB_TAG('w', 'g', 'h', 't'), 4.0F * header[ALIGN]}}},
        .text.rendering = style % 4 % 3,
    };
    (void)snprintf(state.text.language, LANGUAGE_SIZE, "%s", languages[style / 4 % 4]);
    return state.font && span_list_add(&list, text, &state, failure);
}

static bool choose_format(const struct font_state *font, struct text_format *format,
                          struct failure *failure)
{
    const struct text_style *style = &font->style;
    *format = (struct text_format){
        .font = {&fonts, font->font, style->language,
                 .scaling = {font->size, style->rendering, style->axes}},
        .language = hb_language_from_string(style->language, -1),
        .features = {{style->features.items[0].tag, 1, 0, HB_FEATURE_GLOBAL_END}},
        .feature_count = style->features.count,
        .size = font->size,
        .scale = font->size / list.fonts[0].size,
    };
    return font_choose(&format->font, failure);
}

/* `text` has a NUL after its `size` bytes. */
static bool lay_out_spans(const uint8_t *header, const char *name, const char *text, size_t size,
                          const struct layout_rules *rules, struct failure *failure)
{
    static struct text_format formats[FORMATS];
    face_cache_begin_round(&fonts.faces);
    span_list_begin(&list);
    for (size_t at = 0; at <= size && list.count < SPANS_MAX; at += strlen(text + at) + 2)
        if (!add_span(header, name, at ? (uint8_t)text[at - 1] % FORMATS : 0, text + at, failure))
            return false;
    for (size_t i = 0; i < list.font_count; i++)
        if (!choose_format(&list.fonts[i], &formats[i], failure))
            return false;
    struct styled_text styled = {list.bytes, list.spans, list.count, formats, list.font_count};
    return layout_text(&layout, &styled, rules, failure);
}

/* With a damaged font the layout may fail, but it must say why. */
static void lay_out(const uint8_t *header, const char *name, const char *text, size_t size,
                    bool may_fail)
{
    struct layout_rules rules = {header[WIDTH] > 0, 2 * header[WIDTH], 4 * header[HEIGHT],
                                 header[ALIGN] % (RD_ALIGN_END + 1)};
    struct failure failure = {0};
    if (!lay_out_spans(header, name, text, size, &rules, &failure)) {
        REQUIRE(may_fail && failure.text[0]);
        return;
    }
    check_lines(&rules);
    check_places(&rules);
    if (rules.wrap && !may_fail && !strpbrk(list.bytes, "\r\n\xa8\xa9"))
        check_width(&rules);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char fixed[] = "AI Fé\u00adF\u0301 🚆\nIII שלום";
    if (size < HEADER_SIZE)
        return 0;
    size -= HEADER_SIZE;
    const char *name = names[data[FONT] % 4];
    if (!name) {
        lay_out(data, write_font(data + HEADER_SIZE, size), fixed, strlen(fixed), true);
        return 0;
    }
    char *text = calloc(1, size + 1);
    REQUIRE(text);
    lay_out(data, name, memcpy(text, data + HEADER_SIZE, size), size, false);
    free(text);
    return 0;
}
