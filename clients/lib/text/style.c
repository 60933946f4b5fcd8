#include "text/style.h"

#include <hb.h>
#include <math.h>
#include <stdlib.h>

#include "draw/frame.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define LETTERS_AND_DIGITS LETTERS "0123456789"
#define BETWEEN_SETTINGS ", \t"

/* HarfBuzz's parsers also take short tags and ranges of characters, which here are mistakes. */
static bool setting_has_tag(const char *text, size_t length)
{
    return strspn(text, LETTERS_AND_DIGITS) == 4 && (length == 4 || (text[4] == '=' && length > 5));
}

static bool setting_read_feature(const char *text, size_t length, struct font_setting *setting)
{
    size_t sign = *text == '+' || *text == '-';
    hb_feature_t feature;
    if (!setting_has_tag(text + sign, length - sign) ||
        !hb_feature_from_string(text, (int)length, &feature) || feature.value > UINT16_MAX)
        return false;
    *setting = (struct font_setting){feature.tag, (float)feature.value};
    return true;
}

static bool setting_read_axis(const char *text, size_t length, struct font_setting *setting)
{
    hb_variation_t axis;
    if (!setting_has_tag(text, length) || !hb_variation_from_string(text, (int)length, &axis) ||
        !isfinite(axis.value))
        return false;
    *setting = (struct font_setting){axis.tag, axis.value};
    return true;
}

struct settings_syntax {
    const char *command, *expected;
    bool (*read)(const char *text, size_t length, struct font_setting *setting);
};

/* Leaves `settings` alone unless the whole list is good. */
static void settings_read(rd_screen *screen, const struct settings_syntax *syntax, const char *text,
                          struct font_settings *settings)
{
    struct font_settings read = {0};
    for (text = text ? text : ""; *(text += strspn(text, BETWEEN_SETTINGS));) {
        size_t length = strcspn(text, BETWEEN_SETTINGS);
        if (read.count == FONT_SETTINGS_MAX) {
            frame_fail(screen, RD_ERROR_LIMIT, "%s: the list is over the limit of %d items",
                       syntax->command, FONT_SETTINGS_MAX);
            return;
        }
        if (length > 64 || !syntax->read(text, length, &read.items[read.count++])) {
            frame_fail(screen, RD_ERROR_INVALID, "%s: \"%.*s\" is not %s", syntax->command,
                       length > 64 ? 64 : (int)length, text, syntax->expected);
            return;
        }
        text += length;
    }
    *settings = read;
}

void rd_font_features(rd_screen *screen, const char *features)
{
    static const struct settings_syntax syntax = {
        "font-features", "a four-letter feature, such as tnum, -liga or salt=2",
        setting_read_feature};
    if (screen)
        settings_read(screen, &syntax, features, &screen->state.text.features);
}

void rd_font_axes(rd_screen *screen, const char *axes)
{
    static const struct settings_syntax syntax = {
        "font-axes", "a four-letter axis and its value, such as wght=650", setting_read_axis};
    if (screen)
        settings_read(screen, &syntax, axes, &screen->state.text.axes);
}

/* Reads a BCP 47 tag, or the name of a locale such as "sr_RS.UTF-8". */
static bool language_read(const char *text, char language[LANGUAGE_SIZE])
{
    size_t length = strcspn(text, ".@"), at = strspn(text, LETTERS);
    if (length >= LANGUAGE_SIZE || at < 2 || at > 3)
        return false;
    while (at < length) {
        size_t subtag = strspn(text + at + 1, LETTERS_AND_DIGITS);
        if (!strchr("-_", text[at]) || subtag < 1 || subtag > 8)
            return false;
        at += 1 + subtag;
    }
    /* tolower would follow the locale. This bit is set already in digits and the hyphen. */
    for (size_t i = 0; i < length; i++)
        language[i] = (char)(text[i] == '_' ? '-' : text[i] | 0x20);
    language[length] = '\0';
    return true;
}

void style_locale_language(char language[LANGUAGE_SIZE])
{
    /* fontconfig ranks fallback fonts by the same variables. */
    static const char *const variables[] = {"FC_LANG", "LC_ALL", "LC_CTYPE", "LANG"};
    language[0] = '\0';
    for (size_t i = 0; i < sizeof variables / sizeof *variables; i++) {
        const char *locale = getenv(variables[i]);
        if (locale && *locale) {
            language_read(locale, language);
            return;
        }
    }
}

void rd_text_language(rd_screen *screen, const char *language)
{
    if (!screen)
        return;
    if (!language || !*language)
        screen->state.text.language[0] = '\0';
    else if (!language_read(language, screen->state.text.language))
        frame_fail(screen, RD_ERROR_INVALID,
                   "text-language: \"%.64s\" is not a language tag, such as sr or zh-Hant",
                   language);
}

void rd_text_rendering(rd_screen *screen, enum rd_text_rendering rendering)
{
    if (state_check_choice(screen, "text-rendering", rendering, RD_TEXT_CRISP))
        screen->state.text.rendering = rendering;
}
