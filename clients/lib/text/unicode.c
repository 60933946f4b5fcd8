#include "text/unicode.h"

#include <hb.h>
#include <stdlib.h>

enum {
    FIRST_MARK = 0x300 /* no character before it extends a cluster */
};

struct range {
    uint32_t first, last;
};

/* From Unicode 15.0's emoji-data.txt. The gaps from U+1F6D8 to U+1F6DB and after U+1FA70 are
 * filled, as that is where later versions add emoji. */
static const struct range emoji_presentation[] = {
    {0x231a, 0x231b},   {0x23e9, 0x23ec},   {0x23f0, 0x23f0},   {0x23f3, 0x23f3},
    {0x25fd, 0x25fe},   {0x2614, 0x2615},   {0x2648, 0x2653},   {0x267f, 0x267f},
    {0x2693, 0x2693},   {0x26a1, 0x26a1},   {0x26aa, 0x26ab},   {0x26bd, 0x26be},
    {0x26c4, 0x26c5},   {0x26ce, 0x26ce},   {0x26d4, 0x26d4},   {0x26ea, 0x26ea},
    {0x26f2, 0x26f3},   {0x26f5, 0x26f5},   {0x26fa, 0x26fa},   {0x26fd, 0x26fd},
    {0x2705, 0x2705},   {0x270a, 0x270b},   {0x2728, 0x2728},   {0x274c, 0x274c},
    {0x274e, 0x274e},   {0x2753, 0x2755},   {0x2757, 0x2757},   {0x2795, 0x2797},
    {0x27b0, 0x27b0},   {0x27bf, 0x27bf},   {0x2b1b, 0x2b1c},   {0x2b50, 0x2b50},
    {0x2b55, 0x2b55},   {0x1f004, 0x1f004}, {0x1f0cf, 0x1f0cf}, {0x1f18e, 0x1f18e},
    {0x1f191, 0x1f19a}, {0x1f1e6, 0x1f1ff}, {0x1f201, 0x1f201}, {0x1f21a, 0x1f21a},
    {0x1f22f, 0x1f22f}, {0x1f232, 0x1f236}, {0x1f238, 0x1f23a}, {0x1f250, 0x1f251},
    {0x1f300, 0x1f320}, {0x1f32d, 0x1f335}, {0x1f337, 0x1f37c}, {0x1f37e, 0x1f393},
    {0x1f3a0, 0x1f3ca}, {0x1f3cf, 0x1f3d3}, {0x1f3e0, 0x1f3f0}, {0x1f3f4, 0x1f3f4},
    {0x1f3f8, 0x1f43e}, {0x1f440, 0x1f440}, {0x1f442, 0x1f4fc}, {0x1f4ff, 0x1f53d},
    {0x1f54b, 0x1f54e}, {0x1f550, 0x1f567}, {0x1f57a, 0x1f57a}, {0x1f595, 0x1f596},
    {0x1f5a4, 0x1f5a4}, {0x1f5fb, 0x1f64f}, {0x1f680, 0x1f6c5}, {0x1f6cc, 0x1f6cc},
    {0x1f6d0, 0x1f6d2}, {0x1f6d5, 0x1f6df}, {0x1f6eb, 0x1f6ec}, {0x1f6f4, 0x1f6fc},
    {0x1f7e0, 0x1f7eb}, {0x1f7f0, 0x1f7f0}, {0x1f90c, 0x1f93a}, {0x1f93c, 0x1f945},
    {0x1f947, 0x1f9ff}, {0x1fa70, 0x1faff},
};

static int range_compare(const void *key, const void *item)
{
    uint32_t code = *(const uint32_t *)key;
    const struct range *range = item;
    return code < range->first ? -1 : code > range->last;
}

bool code_is_emoji(uint32_t code)
{
    return code >= emoji_presentation[0].first &&
           bsearch(&code, emoji_presentation,
                   sizeof emoji_presentation / sizeof *emoji_presentation,
                   sizeof *emoji_presentation, range_compare);
}

static hb_unicode_general_category_t code_category(uint32_t code)
{
    return hb_unicode_general_category(hb_unicode_funcs_get_default(), code);
}

/* Tags spell out the region in flags such as Scotland's. The block also has more selectors. */
static bool code_is_tag(uint32_t code)
{
    return code >= 0xe0000 && code <= 0xe0fff;
}

bool code_is_invisible(uint32_t code)
{
    return code >= SOFT_HYPHEN &&
           ((code >= 0xfe00 && code <= EMOJI_SELECTOR) || code_is_tag(code) ||
            code_category(code) == HB_UNICODE_GENERAL_CATEGORY_FORMAT);
}

/* Two of these letters make a country's flag. */
static bool code_is_regional_indicator(uint32_t code)
{
    return code >= 0x1f1e6 && code <= 0x1f1ff;
}

/* The blocks of symbols that joined emoji are made from. */
static bool code_is_pictograph(uint32_t code)
{
    return (code >= 0x2190 && code <= 0x2bff) ||
           (code >= 0x1f000 && code <= 0x1faff && !code_is_regional_indicator(code));
}

static bool code_extends_cluster(uint32_t before, uint32_t code)
{
    if (code < FIRST_MARK)
        return false;
    hb_unicode_general_category_t category = code_category(code);
    bool is_skin_tone = code >= 0x1f3fb && code <= 0x1f3ff;
    return category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
           category == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
           category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK || code == ZERO_WIDTH_JOINER ||
           code == ZERO_WIDTH_NON_JOINER || code_is_tag(code) ||
           (is_skin_tone && (code_is_pictograph(before) || before == EMOJI_SELECTOR)) ||
           (before == ZERO_WIDTH_JOINER && code_is_pictograph(code));
}

size_t cluster_length(const uint32_t *codes, size_t count)
{
    if (count < 2 || codes[1] < FIRST_MARK)
        return 1;
    bool is_flag = code_is_regional_indicator(codes[0]) && code_is_regional_indicator(codes[1]);
    size_t length = is_flag ? 2 : 1;
    while (length < count && code_extends_cluster(codes[length - 1], codes[length]))
        length++;
    return length;
}

bool cluster_wants_color(const uint32_t *codes, size_t count)
{
    if (count > 1 && codes[1] == TEXT_SELECTOR)
        return false;
    for (size_t i = 0; i < count; i++) {
        bool is_joined = i > 1 && codes[i - 1] == ZERO_WIDTH_JOINER && code_is_pictograph(codes[i]);
        if (code_is_emoji(codes[i]) || is_joined ||
            (i > 0 && (codes[i] == EMOJI_SELECTOR || codes[i] == KEYCAP)))
            return true;
    }
    return false;
}
