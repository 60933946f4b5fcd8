#include "display/convert/format.h"

#include <stddef.h>
#include <strings.h>

const struct format formats[FORMAT_COUNT] = {
    {"xrgb8888", "XR24", 4, false, false}, {"xbgr8888", "XB24", 4, true, false},
    {"argb8888", "AR24", 4, false, true},  {"abgr8888", "AB24", 4, true, true},
    {"rgb888", "RG24", 3, false, false},   {"bgr888", "BG24", 3, true, false},
    {"rgb565", "RG16", 2, false, false},   {"bgr565", "BG16", 2, true, false},
};

const struct format *format_named(const char *name)
{
    for (int i = 0; name && i < FORMAT_COUNT; i++)
        if (strcasecmp(name, formats[i].name) == 0)
            return &formats[i];
    return NULL;
}

bool format_check_name(const char *name, struct fault *fault)
{
    return format_named(name) ||
           fault_set(fault, FAULT_INVALID,
                     "the format '%s' is not one of xrgb8888, xbgr8888, argb8888, abgr8888, "
                     "rgb888, bgr888, rgb565, bgr565",
                     name);
}

uint32_t format_fourcc(const struct format *format)
{
    const char *code = format->fourcc;
    return (uint32_t)(code[0] | code[1] << 8 | code[2] << 16 | code[3] << 24);
}

uint32_t format_unpack(const struct format *format, const uint8_t *pixel)
{
    uint32_t low, green, high;
    if (format->bytes == 2) {
        /* Each channel's top bits are replicated into its low bits, so that white stays white. */
        uint32_t word = pixel[0] | pixel[1] << 8;
        low = (word & 31) * 33 >> 2;
        green = (word >> 5 & 63) * 65 >> 4;
        high = (word >> 11) * 33 >> 2;
    } else {
        low = pixel[0];
        green = pixel[1];
        high = pixel[2];
    }
    return 0xff000000 | green << 8 | (format->swapped ? low << 16 | high : high << 16 | low);
}
