/* Decimal numbers as SVG and CSS write them. strtod would follow the locale, and take forms that
 * those do not. */
#pragma once

#include <math.h>
#include <stdbool.h>

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline const char *number_scan_exponent(const char *at, double *exponent)
{
    if (*at != 'e' && *at != 'E')
        return at;
    const char *digits = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!is_digit(*digits))
        return at;
    double value = 0;
    for (; is_digit(*digits); digits++)
        value = value * 10 + (*digits - '0');
    *exponent += at[1] == '-' ? -value : value;
    return digits;
}

/* Reads the number at `*text`, and moves `*text` past it. Returns false if there is none. */
static inline bool number_scan(const char **text, double *number)
{
    const char *at = *text + (**text == '-' || **text == '+');
    if (!is_digit(at[0]) && !(at[0] == '.' && is_digit(at[1])))
        return false;
    double digits = 0, exponent = 0;
    for (bool fraction = false; is_digit(*at) || (*at == '.' && !fraction); at++) {
        if (*at == '.') {
            fraction = true;
        } else if (digits < 1e17) {
            digits = digits * 10 + (*at - '0');
            exponent -= fraction;
        } else {
            exponent += !fraction;
        }
    }
    at = number_scan_exponent(at, &exponent);
    /* Dividing by an exact power of ten rounds once; multiplying by its inverse would twice. */
    if (digits != 0 && exponent != 0)
        digits = exponent < 0 ? digits / pow(10, -exponent) : digits * pow(10, exponent);
    *number = **text == '-' ? -digits : digits;
    *text = at;
    return true;
}
