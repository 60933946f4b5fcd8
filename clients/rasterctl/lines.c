#include "lines.h"

#include "grow.h"

/* Stands for broken UTF-16, so that it is reported like broken UTF-8, and only outside comments. */
enum {
    NEVER_IN_UTF8 = 0xff
};

static bool hand_over(struct lines *lines)
{
    size_t size = lines->size;
    lines->size = 0;
    lines->problem->line = ++lines->ended;
    return size == 0 || lines->take(lines->context, lines->text, size);
}

static bool refuse(struct lines *lines, const char *cause)
{
    lines->problem->line = lines->ended + 1;
    return problem_set(lines->problem, 1, "%s", cause);
}

static bool put_byte(struct lines *lines, unsigned char byte)
{
    /* A line ends at its CR, since on a pipe the next byte may be long in coming. */
    bool rest_of_crlf = lines->after_cr && byte == '\n';
    lines->after_cr = byte == '\r';
    if (rest_of_crlf)
        return true;
    if (byte == '\n' || byte == '\r')
        return hand_over(lines);
    if (byte == 0)
        return refuse(lines, "a NUL character: this is UTF-32 or not text; save it as UTF-8");
    if (lines->size == LINE_SIZE_MAX)
        return refuse(lines, "the line is longer than 32 MiB");
    char *text = grow(lines->text, &lines->capacity, lines->size + 1, 1);
    if (!text)
        return refuse(lines, "out of memory");
    lines->text = text;
    text[lines->size++] = (char)byte;
    return true;
}

static bool put_character(struct lines *lines, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    bool ok = put_byte(lines, leads[more] | code >> 6 * more);
    while (ok && more-- > 0)
        ok = put_byte(lines, 0x80 | (code >> 6 * more & 0x3f));
    return ok;
}

static bool put_unit(struct lines *lines, uint32_t unit)
{
    bool is_high = (unit & 0xfc00) == 0xd800, is_low = (unit & 0xfc00) == 0xdc00;
    uint32_t high = lines->high_surrogate;
    lines->high_surrogate = is_high ? unit : 0;
    if (high && is_low)
        return put_character(lines, 0x10000 + ((high & 0x3ff) << 10 | (unit & 0x3ff)));
    if ((high || is_low) && !put_byte(lines, NEVER_IN_UTF8))
        return false;
    return is_high || is_low || put_character(lines, unit);
}

/* A script starts with a byte-order mark or with ASCII, so two bytes tell. */
static enum encoding detect(unsigned char first, unsigned char second)
{
    if ((first == 0xff && second == 0xfe) || second == 0)
        return ENCODING_UTF16_LE;
    if ((first == 0xfe && second == 0xff) || first == 0)
        return ENCODING_UTF16_BE;
    return ENCODING_UTF8;
}

static bool put_paired(struct lines *lines, unsigned char byte)
{
    lines->holding = !lines->holding;
    if (lines->holding) {
        lines->held = byte;
        return true;
    }
    if (lines->encoding == ENCODING_UNKNOWN)
        lines->encoding = detect(lines->held, byte);
    if (lines->encoding == ENCODING_UTF8)
        return put_byte(lines, lines->held) && put_byte(lines, byte);
    bool little = lines->encoding == ENCODING_UTF16_LE;
    return put_unit(lines, little ? byte << 8 | lines->held : lines->held << 8 | byte);
}

bool lines_feed(struct lines *lines, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        unsigned char byte = ((const unsigned char *)bytes)[i];
        if (!(lines->encoding == ENCODING_UTF8 ? put_byte(lines, byte) : put_paired(lines, byte)))
            return false;
    }
    return true;
}

bool lines_end(struct lines *lines)
{
    if (lines->encoding != ENCODING_UNKNOWN && (lines->holding || lines->high_surrogate))
        return refuse(lines, "the UTF-16 text ends in the middle of a character");
    if (lines->holding && !put_byte(lines, lines->held))
        return false;
    return lines->size == 0 || hand_over(lines);
}

void lines_finish(struct lines *lines)
{
    free(lines->text);
}
