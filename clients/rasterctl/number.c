#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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
