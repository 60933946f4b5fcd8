#include "words.h"

#include <string.h>
#include <strings.h>

#include "grow.h"
#include "utf8.h"

enum {
    /* A little more than the largest shape needs, so that a shape just over the limit gets the
     * library's more exact error. */
    WORDS_MAX = 2100000,
    BYTE_ORDER_MARK = 0xfeff,
    /* Results of peek that are not characters: the end of the line, and invalid UTF-8. */
    END = 0x110000,
    INVALID,
};

static uint32_t peek(const struct cursor *cursor)
{
    uint32_t code;
    if (cursor->at == cursor->end)
        return END;
    return utf8_decode(cursor->at, cursor->end - cursor->at, &code) ? code : INVALID;
}

static void advance(struct cursor *cursor)
{
    uint32_t code;
    size_t length = utf8_decode(cursor->at, cursor->end - cursor->at, &code);
    cursor->at += length ? length : 1;
    cursor->column += code != BYTE_ORDER_MARK;
}

static uint32_t peek_second(struct cursor cursor)
{
    advance(&cursor);
    return peek(&cursor);
}

static bool is_digit(uint32_t code)
{
    return code >= '0' && code <= '9';
}

static bool is_space(uint32_t code)
{
    return code == ' ' || (code >= '\t' && code <= '\r') || code == 0xa0 ||
           (code >= 0x2000 && code <= 0x200a) || code == 0x202f || code == 0x3000;
}

/* These characters are skipped between words. Inside a word they are kept, so that the error about
 * that word can name them. */
static bool is_invisible(uint32_t code)
{
    return code == BYTE_ORDER_MARK || (code >= 0x200b && code <= 0x200f) || code == 0x1a;
}

static bool at_comment(const struct cursor *cursor)
{
    return peek(cursor) == '#' && (peek_second(*cursor) == END || is_space(peek_second(*cursor)));
}

static bool at_word_end(const struct cursor *cursor)
{
    uint32_t code = peek(cursor);
    return code == END || code == ',' || code == ';' || is_space(code) || at_comment(cursor);
}

/* Returns 2 for a double quote, 1 for a single quote and 0 for any other character. Curly quotes
 * count too. */
static int quote_kind(uint32_t code)
{
    if (code == '"' || (code >= 0x201c && code <= 0x201e) || code == 0xab || code == 0xbb)
        return 2;
    return code == '\'' || (code >= 0x2018 && code <= 0x201a);
}

static bool put_text(struct words *words, const char *bytes, size_t size, struct problem *problem)
{
    char *text = grow(words->text, &words->text_capacity, words->text_size + size, 1);
    if (!text)
        return problem_set_runtime(problem, 1, "out of memory");
    words->text = text;
    memcpy(text + words->text_size, bytes, size);
    words->text_size += size;
    return true;
}

/* Puts U+FFFD in place of an invalid byte and the rest of the character that it began. */
static bool put_replacement(struct words *words, struct cursor *cursor, struct problem *problem)
{
    if (!words->replaced_column)
        words->replaced_column = cursor->column;
    cursor->at += utf8_broken_size(cursor->at, cursor->end - cursor->at);
    cursor->column++;
    return put_text(words, "\ufffd", 3, problem);
}

static bool put_character(struct words *words, struct cursor *cursor, struct problem *problem)
{
    if (peek(cursor) == INVALID && words->replace_invalid)
        return put_replacement(words, cursor, problem);
    if (peek(cursor) == INVALID)
        return problem_set(problem, cursor->column,
                           "the byte 0x%02X is not valid UTF-8; if the text is in a legacy code "
                           "page such as Windows-1252, convert it to UTF-8",
                           (unsigned char)*cursor->at);
    const char *start = cursor->at;
    advance(cursor);
    return put_text(words, start, cursor->at - start, problem);
}

static bool put_escape(struct words *words, struct cursor *cursor, struct problem *problem)
{
    unsigned column = cursor->column;
    advance(cursor);
    uint32_t code = peek(cursor);
    if (code == '\\' || quote_kind(code))
        return put_character(words, cursor, problem);
    if (code != 'n' && code != 't')
        return problem_set(problem, column, "a backslash must be followed by n, t, \" or \\");
    advance(cursor);
    return put_text(words, code == 'n' ? "\n" : "\t", 1, problem);
}

/* A straight quote is closed by the same character. A curly quote is closed only at the end of a
 * word, because it is also used as an apostrophe. */
static bool at_closing_quote(struct cursor cursor, uint32_t opening)
{
    uint32_t code = peek(&cursor);
    if (opening < 0x80)
        return code == opening;
    if (quote_kind(code) != quote_kind(opening))
        return false;
    advance(&cursor);
    return at_word_end(&cursor);
}

static bool read_quoted(struct words *words, struct cursor *cursor, struct problem *problem)
{
    unsigned column = cursor->column;
    uint32_t opening = peek(cursor);
    bool curly_inside = false;
    for (advance(cursor); !at_closing_quote(*cursor, opening);) {
        uint32_t code = peek(cursor);
        if (code == END)
            return problem_set(problem, column, "this quote is never closed%s",
                               curly_inside ? ": a curly quote does not close a straight one" : "");
        curly_inside |= opening < 0x80 && quote_kind(code) == quote_kind(opening);
        bool escape = code == '\\' && quote_kind(opening) == 2;
        if (!(escape ? put_escape : put_character)(words, cursor, problem))
            return false;
    }
    advance(cursor);
    return at_word_end(cursor) ||
           problem_set(problem, cursor->column,
                       "a space must follow the closing quote; write a quote inside text as \\\"");
}

/* A colour such as rgb(255, 0, 0) is one word, for all its commas and spaces. If one starts at the
 * cursor, this returns its closing bracket. Otherwise it returns the cursor's position. */
static const char *find_color_end(const struct cursor *cursor)
{
    static const char *const starts[] = {"rgb(", "rgba(", "hsl(", "hsla("};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++) {
        size_t length = strlen(starts[i]);
        if ((*cursor->at | 0x20) != *starts[i] || (size_t)(cursor->end - cursor->at) < length ||
            strncasecmp(cursor->at, starts[i], length) != 0)
            continue;
        const char *at = cursor->at + length;
        while (at < cursor->end && strchr("0123456789+-.%,/ ", *at))
            at++;
        if (at < cursor->end && *at == ')')
            return at;
    }
    return cursor->at;
}

static bool read_bare(struct words *words, struct cursor *cursor, struct problem *problem)
{
    const char *color_end = find_color_end(cursor);
    while (cursor->at < color_end || !at_word_end(cursor))
        if (!put_character(words, cursor, problem))
            return false;
    return true;
}

static bool begin_word(struct words *words, struct word word, struct problem *problem)
{
    if (words->count == WORDS_MAX)
        return problem_set(problem, word.column,
                           "too many words: a shape has at most 1000000 "
                           "vertices");
    struct word *items = grow(words->items, &words->capacity, words->count + 1, sizeof *items);
    if (!items)
        return problem_set_runtime(problem, word.column, "out of memory");
    words->items = items;
    word.offset = words->text_size;
    items[words->count++] = word;
    return true;
}

static bool end_word(struct words *words, const struct cursor *cursor, struct problem *problem)
{
    words->end_column = cursor->column;
    return put_text(words, "", 1, problem);
}

/* Whether the cursor is on a no-break or thin space that separates thousands, as French writes
 * "1 000". */
static bool at_thousands_space(struct cursor cursor)
{
    if (peek(&cursor) < 0x80 || !is_space(peek(&cursor)) || !is_digit(cursor.at[-1]))
        return false;
    int digits = 0;
    for (advance(&cursor); is_digit(peek(&cursor)); advance(&cursor))
        digits++;
    return digits == 3;
}

/* What lies between two words. */
struct gap {
    bool comma, space;
};

static bool skip_gap(struct cursor *cursor, struct gap *gap, struct problem *problem)
{
    for (;; advance(cursor)) {
        uint32_t code = peek(cursor);
        if (is_space(code)) {
            gap->space = true;
        } else if (code == ',') {
            if (gap->comma)
                return problem_set(problem, cursor->column, "nothing between two commas");
            if (gap->space && is_digit(peek_second(*cursor)))
                return problem_set(problem, cursor->column,
                                   "this may be a decimal comma: write a point, or a space after "
                                   "the comma");
            gap->comma = true;
        } else if (!is_invisible(code)) {
            return true;
        }
    }
}

bool words_read(struct words *words, struct cursor *cursor, struct problem *problem)
{
    for (bool plain_spaces = false;;) {
        struct gap gap = {0};
        plain_spaces |= peek(cursor) == ' ';
        if (!skip_gap(cursor, &gap, problem))
            return false;
        if (at_comment(cursor) || (words->count == 0 && peek(cursor) == '#'))
            cursor->at = cursor->end;
        if (peek(cursor) == END || peek(cursor) == ';')
            return true;

        struct word word = {
            .column = cursor->column,
            .quoted = quote_kind(peek(cursor)) > 0,
            .after_bare_comma = gap.comma && !gap.space,
        };
        if (!begin_word(words, word, problem) ||
            !(word.quoted ? read_quoted : read_bare)(words, cursor, problem) ||
            !end_word(words, cursor, problem))
            return false;
        if (plain_spaces && at_thousands_space(*cursor))
            return problem_set(problem, cursor->column,
                               "this no-break or thin space may group thousands: remove it, or "
                               "write a plain space");
    }
}

bool words_read_whole(struct words *words, struct cursor *cursor, struct problem *problem)
{
    if (!begin_word(words, (struct word){.column = cursor->column}, problem))
        return false;
    while (peek(cursor) != END)
        if (!(peek(cursor) == INVALID ? put_replacement : put_character)(words, cursor, problem))
            return false;
    return end_word(words, cursor, problem);
}

bool words_add(struct words *words, const char *text, struct problem *problem)
{
    return begin_word(words, (struct word){0}, problem) &&
           put_text(words, text, strlen(text) + 1, problem);
}

void words_clear(struct words *words)
{
    words->count = words->text_size = 0;
}

void words_finish(struct words *words)
{
    free(words->items);
    free(words->text);
}
