#include "lines.h"

#include "grow.h"

/* An unpaired surrogate or a NUL is converted to this byte. The tokenizer then reports it as it
 * does any invalid UTF-8, and ignores it in a comment. */
enum {
    INVALID_UTF8_BYTE = 0xff
};

static bool emit_line(struct lines *lines)
{
    size_t size = lines->size;
    lines->size = 0;
    lines->problem->line = ++lines->line_count;
    return size == 0 || lines->on_line(lines->context, lines->text, size);
}

static bool refuse(struct lines *lines, const char *cause)
{
    lines->problem->line = lines->line_count + 1;
    return problem_set(lines->problem, 1, "%s", cause);
}

static bool put_byte(struct lines *lines, unsigned char byte)
{
    /* Emit the line at its CR without waiting for an LF, because on a pipe the next byte may not
     * come for a long time. */
    bool rest_of_crlf = lines->after_cr && byte == '\n';
    lines->after_cr = byte == '\r';
    if (rest_of_crlf)
        return true;
    if (byte == '\n' || byte == '\r')
        return emit_line(lines);
    if (byte == 0 && lines->nul_is_invalid && (lines->line_count > 0 || lines->size > 3))
        byte = INVALID_UTF8_BYTE;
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

/* Encodes a character of UTF-16 input as UTF-8. */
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
    if ((high || is_low) && !put_byte(lines, INVALID_UTF8_BYTE))
        return false;
    return is_high || is_low || put_character(lines, unit);
}

/* A script starts with a byte-order mark or with ASCII, so its first two bytes identify the
 * encoding. */
static enum encoding detect(unsigned char first, unsigned char second)
{
    if ((first == 0xff && second == 0xfe) || second == 0)
        return ENCODING_UTF16_LE;
    if ((first == 0xfe && second == 0xff) || first == 0)
        return ENCODING_UTF16_BE;
    return ENCODING_UTF8;
}

/* Collects bytes two at a time: to detect the encoding, and then for UTF-16. */
static bool put_paired(struct lines *lines, unsigned char byte)
{
    lines->has_first_byte = !lines->has_first_byte;
    if (lines->has_first_byte) {
        lines->first_byte = byte;
        return true;
    }
    if (lines->encoding == ENCODING_UNKNOWN)
        lines->encoding = detect(lines->first_byte, byte);
    if (lines->encoding == ENCODING_UTF8)
        return put_byte(lines, lines->first_byte) && put_byte(lines, byte);
    bool little = lines->encoding == ENCODING_UTF16_LE;
    return put_unit(lines, little ? byte << 8 | lines->first_byte : lines->first_byte << 8 | byte);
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
    if (lines->encoding != ENCODING_UNKNOWN && (lines->has_first_byte || lines->high_surrogate))
        return refuse(lines, "the UTF-16 text ends in the middle of a character");
    if (lines->has_first_byte && !put_byte(lines, lines->first_byte))
        return false;
    return lines->size == 0 || emit_line(lines);
}

void lines_finish(struct lines *lines)
{
    free(lines->text);
}
