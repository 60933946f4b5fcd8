#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "utf8.h"

enum {
    EN_DASH = 0x2013,
    MINUS_SIGN = 0x2212,
};

bool number_read(const char *text, double *number)
{
    if (!*text)
        return false;
    uint32_t code;
    size_t length = utf8_decode(text, strnlen(text, 4), &code);
    bool negative = length > 0 && (code == MINUS_SIGN || code == EN_DASH);
    if (negative) {
        text += length;
        if (*text == '-' || *text == '+')
            return false;
    }
    /* strtod alone would also take spaces, hexadecimal, "inf" and "nan". */
    if (!*text || text[strspn(text, "0123456789+-.eE")])
        return false;
    char *end;
    *number = negative ? -strtod(text, &end) : strtod(text, &end);
    return !*end && isfinite(*number);
}

bool number_read_with_unit(const char *text, const char *unit, double *number)
{
    char digits[64];
    size_t length = strlen(text), unit_length = strlen(unit);
    if (length < unit_length || length - unit_length >= sizeof digits ||
        strcasecmp(text + length - unit_length, unit) != 0)
        return false;
    memcpy(digits, text, length - unit_length);
    digits[length - unit_length] = '\0';
    return number_read(digits, number);
}
