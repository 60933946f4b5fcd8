/* fontconfig returns a substitute for any name, so its best match is checked against the name. */
#include "text/font_name.h"

#include <hb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "utf8.h"
#include "util/copy_text.h"

enum {
    NAME_SIZE = 256,
    MINUS_SIGN = 0x2212
};

enum axis {
    AXIS_WEIGHT,
    AXIS_SLANT,
    AXIS_WIDTH,
    AXIS_COUNT
};

static const char *const axis_names[AXIS_COUNT] = {FC_WEIGHT, FC_SLANT, FC_WIDTH};

/* How far a face may be from the style asked for: book is regular, and oblique is italic. */
static const int axis_slack[AXIS_COUNT] = {5, 10, 13};

static const struct style_word {
    const char *word;
    enum axis axis;
    int value;
} style_words[] = {
    {"thin", AXIS_WEIGHT, FC_WEIGHT_THIN},
    {"extralight", AXIS_WEIGHT, FC_WEIGHT_EXTRALIGHT},
    {"light", AXIS_WEIGHT, FC_WEIGHT_LIGHT},
    {"book", AXIS_WEIGHT, FC_WEIGHT_BOOK},
    {"regular", AXIS_WEIGHT, FC_WEIGHT_REGULAR},
    {"normal", AXIS_WEIGHT, FC_WEIGHT_REGULAR},
    {"medium", AXIS_WEIGHT, FC_WEIGHT_MEDIUM},
    {"semibold", AXIS_WEIGHT, FC_WEIGHT_SEMIBOLD},
    {"demibold", AXIS_WEIGHT, FC_WEIGHT_DEMIBOLD},
    {"bold", AXIS_WEIGHT, FC_WEIGHT_BOLD},
    {"extrabold", AXIS_WEIGHT, FC_WEIGHT_EXTRABOLD},
    {"black", AXIS_WEIGHT, FC_WEIGHT_BLACK},
    {"heavy", AXIS_WEIGHT, FC_WEIGHT_HEAVY},
    {"roman", AXIS_SLANT, FC_SLANT_ROMAN},
    {"italic", AXIS_SLANT, FC_SLANT_ITALIC},
    {"oblique", AXIS_SLANT, FC_SLANT_OBLIQUE},
    {"extracondensed", AXIS_WIDTH, FC_WIDTH_EXTRACONDENSED},
    {"condensed", AXIS_WIDTH, FC_WIDTH_CONDENSED},
    {"semicondensed", AXIS_WIDTH, FC_WIDTH_SEMICONDENSED},
    {"expanded", AXIS_WIDTH, FC_WIDTH_EXPANDED},
};

struct request {
    char family[NAME_SIZE];
    bool generic;
    int style[AXIS_COUNT];  /* -1 where the name does not say */
    const FcPattern *exact; /* the face, if it was found by its own name for its style */
};

/* Names that are copied from a web page or a document hold no-break spaces, typographic hyphens and
 * invisible marks. */
static bool code_is_separator(uint32_t code)
{
    if (code < 0x80)
        return code && strchr(" \t-:,", (int)code);
    hb_unicode_general_category_t category =
        hb_unicode_general_category(hb_unicode_funcs_get_default(), code);
    return category == HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR ||
           category == HB_UNICODE_GENERAL_CATEGORY_DASH_PUNCTUATION ||
           category == HB_UNICODE_GENERAL_CATEGORY_FORMAT || code == MINUS_SIGN;
}

static const char *name_skip_separators(const char *text)
{
    uint32_t code;
    for (size_t step; *text; text += step) {
        step = utf8_decode(text, strnlen(text, 4), &code);
        if (step == 0 || !code_is_separator(code))
            break;
    }
    return text;
}

/* Skips a prefix, ignoring case and separators. NULL if the text does not start with it. */
static const char *name_skip(const char *text, const char *prefix)
{
    for (;; text++, prefix++) {
        text = name_skip_separators(text);
        prefix = name_skip_separators(prefix);
        if (!*prefix)
            return text;
        if (FcToLower((FcChar8)*text) != FcToLower((FcChar8)*prefix))
            return NULL;
    }
}

static bool name_equals(const char *a, const char *b)
{
    const char *rest = name_skip(a, b);
    return rest && !*rest;
}

bool font_name_matches(const char *name, const char *family, const char *style)
{
    const char *rest = name_skip(name, family);
    return name_equals(name, style) || (rest && name_equals(rest, style));
}

/* fontconfig's spelling of a generic family, or NULL for any other. */
static const char *generic_family(const char *family)
{
    static const char *const generic[] = {"sans-serif", "sans",    "serif",     "monospace", "mono",
                                          "cursive",    "fantasy", "system-ui", "emoji"};
    for (size_t i = 0; i < sizeof generic / sizeof *generic; i++)
        if (name_equals(family, generic[i]))
            return generic[i];
    return NULL;
}

static bool name_read_style(const char *text, int style[AXIS_COUNT])
{
    style[AXIS_WEIGHT] = style[AXIS_SLANT] = style[AXIS_WIDTH] = -1;
    text = name_skip_separators(text);
    for (size_t i = 0; *text && i < sizeof style_words / sizeof *style_words;) {
        const char *rest = name_skip(text, style_words[i].word);
        if (rest) {
            style[style_words[i].axis] = style_words[i].value;
            text = rest;
        }
        i = rest ? 0 : i + 1;
    }
    return !*text;
}

/* The face's own spelling of a family's name, or NULL if it is of another family. */
static const char *pattern_family(const FcPattern *face, const char *family)
{
    FcChar8 *name;
    for (int i = 0; FcPatternGetString(face, FC_FAMILY, i, &name) == FcResultMatch; i++)
        if (name_equals((const char *)name, family))
            return (const char *)name;
    return NULL;
}

static bool pattern_fits(const FcPattern *face, const struct request *request)
{
    if (request->exact)
        return face == request->exact;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        int value;
        if (request->style[axis] >= 0 &&
            (FcPatternGetInteger(face, axis_names[axis], 0, &value) != FcResultMatch ||
             abs(value - request->style[axis]) > axis_slack[axis]))
            return false;
    }
    return pattern_family(face, request->family);
}

/* The installed faces one by one, and then NULL. */
static const FcPattern *installed_face(FcConfig *config, int index)
{
    const FcFontSet *faces = FcConfigGetFonts(config, FcSetSystem);
    return faces && index < faces->nfont ? faces->fonts[index] : NULL;
}

static const char *installed_family(FcConfig *config, const char *family)
{
    const FcPattern *face;
    const char *spelling = NULL;
    for (int i = 0; !spelling && (face = installed_face(config, i)); i++)
        spelling = pattern_family(face, family);
    return spelling;
}

/* Splits a name into a family and a style. The family is the longest prefix that is installed or
 * generic, and that is followed only by style words. */
static bool name_split(FcConfig *config, const char *name, struct request *request)
{
    for (size_t length = strnlen(name, NAME_SIZE - 1); length > 0; length--) {
        const char *rest = name + length;
        if ((*rest && name_skip_separators(rest) == rest) || !name_read_style(rest, request->style))
            continue;
        memcpy(request->family, name, length);
        request->family[length] = '\0';
        const char *spelling = generic_family(request->family);
        request->generic = spelling;
        spelling = spelling ? spelling : installed_family(config, request->family);
        if (spelling && strlen(spelling) < NAME_SIZE) {
            COPY_TEXT(request->family, spelling);
            return true;
        }
    }
    return false;
}

static bool pattern_has_style(const FcPattern *face, const char *style)
{
    FcChar8 *name;
    for (int i = 0; FcPatternGetString(face, FC_STYLE, i, &name) == FcResultMatch; i++)
        if (name_equals((const char *)name, style))
            return true;
    return false;
}

/* Finds a face by its family and its own name for its style. The named instances of a variable font
 * are often not made of the usual words. */
static bool name_find_exact(FcConfig *config, const char *name, struct request *request)
{
    const FcPattern *face;
    FcChar8 *family;
    for (int i = 0; (face = installed_face(config, i)); i++) {
        for (int j = 0; FcPatternGetString(face, FC_FAMILY, j, &family) == FcResultMatch; j++) {
            const char *rest = name_skip(name, (const char *)family);
            if (!rest || !pattern_has_style(face, rest))
                continue;
            *request = (struct request){.style = {-1, -1, -1}, .exact = face};
            COPY_TEXT(request->family, (const char *)family);
            for (int axis = 0; axis < AXIS_COUNT; axis++)
                FcPatternGetInteger(face, axis_names[axis], 0, &request->style[axis]);
            return true;
        }
    }
    return false;
}

/* fontconfig knows languages by their regions and not by their scripts: "zh-tw" for "zh-hant". */
static bool pattern_add_language(FcPattern *pattern, const char *language)
{
    int length = (int)strcspn(language, "-");
    const char *last = strrchr(language, '-');
    const char *region = last && strlen(last) == 3 ? last : "";
    if (!*region && length == 2 && strncmp(language, "zh", 2) == 0)
        region = strstr(language, "-hant") ? "-tw" : "-cn";
    char tag[16];
    (void)snprintf(tag, sizeof tag, "%.*s%s", length, language, region);
    return FcPatternAddString(pattern, FC_LANG, (const FcChar8 *)tag);
}

static FcFontSet *request_sort(FcConfig *config, const struct request *request,
                               const char *language)
{
    FcPattern *pattern = FcPatternCreate();
    bool built = pattern &&
                 FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)request->family) &&
                 (!*language || pattern_add_language(pattern, language));
    for (int axis = 0; built && axis < AXIS_COUNT; axis++)
        built = request->style[axis] < 0 ||
                FcPatternAddInteger(pattern, axis_names[axis], request->style[axis]);
    FcFontSet *ranking = NULL;
    if (built && FcPatternAddBool(pattern, FC_SCALABLE, FcTrue) &&
        FcConfigSubstitute(config, pattern, FcMatchPattern)) {
        FcDefaultSubstitute(pattern);
        FcResult result;
        ranking = FcFontSort(config, pattern, FcFalse, NULL, &result);
        if (!ranking && result != FcResultOutOfMemory)
            ranking = FcFontSetCreate();
    }
    if (pattern)
        FcPatternDestroy(pattern);
    return ranking;
}

/* Moves the first face that is the one asked for to the front. */
static bool ranking_promote(FcFontSet *ranking, const struct request *request)
{
    for (int i = 0; i < ranking->nfont; i++) {
        FcPattern *face = ranking->fonts[i];
        if (pattern_fits(face, request)) {
            memmove(ranking->fonts + 1, ranking->fonts, (size_t)i * sizeof(FcPattern *));
            ranking->fonts[0] = face;
            return true;
        }
    }
    return false;
}

static FcFontSet *request_rank(FcConfig *config, const struct request *request, const char *name,
                               const char *language, struct failure *failure)
{
    FcFontSet *ranking = request_sort(config, request, language);
    if (!ranking) {
        failure_no_memory(failure);
        return NULL;
    }
    if (request->generic || ranking_promote(ranking, request))
        return ranking;
    FcFontSetDestroy(ranking);
    failure_set(failure, RD_ERROR_NOT_FOUND,
                "\"%s\" is not installed, though other styles of %s are", name, request->family);
    return NULL;
}

FcFontSet *font_name_rank(FcConfig *installed, const char *name, const char *language,
                          struct failure *failure)
{
    failure_set(failure, RD_ERROR_NOT_FOUND,
                "\"%s\" is not installed (`fc-list : family` lists the fonts that are)", name);
    struct request request = {0};
    FcFontSet *ranking = NULL;
    if (name_split(installed, name, &request))
        ranking = request_rank(installed, &request, name, language, failure);
    if (!ranking && failure->status == RD_ERROR_NOT_FOUND &&
        name_find_exact(installed, name, &request))
        ranking = request_rank(installed, &request, name, language, failure);
    return ranking;
}
