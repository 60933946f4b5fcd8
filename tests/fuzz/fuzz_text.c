/* Text layout. An input is a header of six bytes, which sets the font, its style and a box, and
 * then a text. One choice of font instead takes the rest as a font file, and lays out a fixed text.
 */
#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz.h"
#include "text/confine.h"

enum {
    FONT,
    SIZE,
    WIDTH,
    HEIGHT,
    STYLE,
    ALIGN,
    HEADER_SIZE
};

/* These last from one input to the next, as they do in a screen. */
static struct fonts fonts;
static struct layout layout;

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
    double top = -layout.size.ascent / rules->size;
    struct extents box = {0, top, rules->width / rules->size, top + rules->height / rules->size};
    if (layout_box_holds_a_character(&layout))
        confine_to_box(&layout, &box, 1 / rules->size);
    for (size_t i = 0; i < layout.glyphs.count; i++)
        REQUIRE(isfinite(layout.glyphs.items[i].x) && isfinite(layout.glyphs.items[i].y));
}

/* Only a line of a single cluster may be wider than the box. The text is one paragraph. */
static void check_width(const struct layout_rules *rules)
{
    const struct paragraph *last = &layout.paragraph;
    double widest = 0;
    for (size_t i = 0; i < last->length; i++)
        widest = fmax(widest, last->letters[i].advance);
    REQUIRE(layout.size.width <= fmax(rules->width + 0.01, (widest + 2) * rules->size));
}

/* With a damaged font the layout may fail, but it must say why. */
static void lay_out(const uint8_t *header, const char *name, const char *text, bool may_fail)
{
    static const char *const languages[] = {"", "sr", "ja", "ur"};
    const char *language = languages[header[STYLE] / 4 % 4];
    struct layout_rules rules = {4 + header[SIZE] / 4.0, header[WIDTH] > 0, 2 * header[WIDTH],
                                 4 * header[HEIGHT], header[ALIGN] % (RD_ALIGN_END + 1)};
    struct font_settings axes = {1, {{HB_TAG('w', 'g', 'h', 't'), 4.0F * header[ALIGN]}}};
    struct failure failure = {0};
    face_cache_begin_round(&fonts.faces);
    struct text_format format = {
        .font = {&fonts, fonts_find(&fonts, name, &failure), language,
                 .scaling = {rules.size, header[STYLE] % 4 % 3, axes}},
        .language = hb_language_from_string(language, -1),
        .features = {{HB_TAG('s', 'm', 'c', 'p'), 1, 0, HB_FEATURE_GLOBAL_END}},
        .feature_count = header[STYLE] / 16 % 2,
    };
    if (!format.font.font || !font_choose(&format.font, &failure) ||
        !layout_text(&layout, &format, text, &rules, &failure)) {
        REQUIRE(may_fail && failure.text[0]);
        return;
    }
    check_lines(&rules);
    check_places(&rules);
    if (rules.wrap && !may_fail && !strpbrk(text, "\r\n\xa8\xa9"))
        check_width(&rules);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"DejaVu Sans", "serif Italic", "monospace", NULL};
    if (size < HEADER_SIZE)
        return 0;
    const char *name = names[data[FONT] % 4];
    if (!name) {
        lay_out(data, write_font(data + HEADER_SIZE, size - HEADER_SIZE),
                "AI Fé\u00adF\u0301 🚆\nIII שלום", true);
        return 0;
    }
    char *text = strndup((const char *)data + HEADER_SIZE, size - HEADER_SIZE);
    REQUIRE(text);
    lay_out(data, name, text, false);
    free(text);
    return 0;
}
