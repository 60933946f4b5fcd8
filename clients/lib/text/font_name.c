/* Finds the installed faces for a name. fontconfig returns a substitute for any name, so its best
 * match is checked against the name. */
#include <stdlib.h>
#include <string.h>

#include "text/font.h"

#define SEPARATORS " -:,"

enum {
    NAME_SIZE = 256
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
    int style[AXIS_COUNT]; /* -1 where the name does not say */
};

/* Skips a prefix, ignoring case and separators. NULL if the text does not start with it. */
static const char *name_skip(const char *text, const char *prefix)
{
    for (;; text++, prefix++) {
        text += strspn(text, SEPARATORS);
        prefix += strspn(prefix, SEPARATORS);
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

static bool name_is_generic(const char *family)
{
    static const char *const generic[] = {"sans-serif", "sans",    "serif",     "monospace", "mono",
                                          "cursive",    "fantasy", "system-ui", "emoji"};
    for (size_t i = 0; i < sizeof generic / sizeof *generic; i++)
        if (name_equals(family, generic[i]))
            return true;
    return false;
}

static bool name_read_style(const char *text, int style[AXIS_COUNT])
{
    style[AXIS_WEIGHT] = style[AXIS_SLANT] = style[AXIS_WIDTH] = -1;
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
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        int value;
        if (request->style[axis] >= 0 &&
            (FcPatternGetInteger(face, axis_names[axis], 0, &value) != FcResultMatch ||
             abs(value - request->style[axis]) > axis_slack[axis]))
            return false;
    }
    return pattern_family(face, request->family);
}

static const char *installed_family(FcConfig *config, const char *family)
{
    for (FcSetName set = FcSetSystem; set <= FcSetApplication; set++) {
        const FcFontSet *faces = FcConfigGetFonts(config, set);
        for (int i = 0; faces && i < faces->nfont; i++) {
            const char *spelling = pattern_family(faces->fonts[i], family);
            if (spelling)
                return spelling;
        }
    }
    return NULL;
}

/* Splits a name into a family and a style. The family is the longest prefix that is installed or
 * generic, and that is followed only by style words. */
static bool name_split(FcConfig *config, const char *name, struct request *request)
{
    for (size_t length = strnlen(name, NAME_SIZE - 1); length > 0; length--) {
        if (!strchr(SEPARATORS, name[length]) || !name_read_style(name + length, request->style))
            continue;
        memcpy(request->family, name, length);
        request->family[length] = '\0';
        if (name_is_generic(request->family))
            return true;
        const char *spelling = installed_family(config, request->family);
        if (spelling && strlen(spelling) < NAME_SIZE) {
            memcpy(request->family, spelling, strlen(spelling) + 1);
            return true;
        }
    }
    return false;
}

/* FcInitLoadConfigAndFonts would do this, but it prints to stderr when there is no config file. */
static FcConfig *installed_load(void)
{
    FcConfig *config = FcConfigCreate();
    if (!config)
        return NULL;
    FcChar8 *file = FcConfigFilename(NULL);
    if (file) {
        FcConfigParseAndLoad(config, file, FcFalse);
        FcStrFree(file);
    }
    FcConfigBuildFonts(config);
    if (!file)
        FcConfigAppFontAddDir(config, (const FcChar8 *)"/usr/share/fonts");
    return config;
}

static FcFontSet *request_rank(FcConfig *config, const struct request *request)
{
    FcPattern *pattern = FcPatternCreate();
    bool built =
        pattern && FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)request->family);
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

FcFontSet *font_name_rank(struct fonts *fonts, const char *name, struct failure *failure)
{
    if (!fonts->installed)
        fonts->installed = installed_load();
    struct request request;
    if (fonts->installed && !name_split(fonts->installed, name, &request)) {
        failure_set(failure, RD_ERROR_NOT_FOUND,
                    "\"%s\" is not installed (`fc-list : family` lists the fonts that are)", name);
        return NULL;
    }
    FcFontSet *ranking = fonts->installed ? request_rank(fonts->installed, &request) : NULL;
    if (!ranking) {
        failure_no_memory(failure);
        return NULL;
    }
    if (name_is_generic(request.family) || ranking_promote(ranking, &request))
        return ranking;
    FcFontSetDestroy(ranking);
    failure_set(failure, RD_ERROR_NOT_FOUND,
                "\"%s\" is not installed, though other styles of %s are", name, request.family);
    return NULL;
}
