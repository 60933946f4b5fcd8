#include "number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool number_read(const char *text, double *number)
{
    bool negative = strncmp(text, "\u2212", 3) == 0 || strncmp(text, "\u2013", 3) == 0;
    if (negative) {
        text += 3;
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
