/* What the layout needs to know of characters, beyond what its libraries tell. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SOFT_HYPHEN = 0xad,
    ZERO_WIDTH_NON_JOINER = 0x200c,
    ZERO_WIDTH_JOINER = 0x200d,
    ELLIPSIS = 0x2026,
    WORD_JOINER = 0x2060,
    KEYCAP = 0x20e3,
    IDEOGRAPHIC_SPACE = 0x3000,
    TEXT_SELECTOR = 0xfe0e,
    EMOJI_SELECTOR = 0xfe0f,
    REPLACEMENT_CHARACTER = 0xfffd,
};

/* Joiners, selectors and the like, which need no glyph. */
bool code_is_invisible(uint32_t code);

/* Unicode's Emoji_Presentation: whether the character is in colour with no selector after it. */
bool code_is_emoji(uint32_t code);

/* The length of the cluster that some characters start with: a character with its marks, selectors
 * and joiners, a flag, or a sequence of emoji. It takes one face, and no line ends inside it. */
size_t cluster_length(const uint32_t *codes, size_t count);

/* Whether a cluster is an emoji in colour, by Unicode Technical Standard 51. */
bool cluster_wants_color(const uint32_t *codes, size_t count);
