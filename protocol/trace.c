#include "framing.h"

#include <stdarg.h>
#include <stdio.h>

void wire_trace_add(struct wire_trace *trace, const char *format, ...)
{
    size_t room = sizeof trace->text - trace->length;
    va_list args;
    va_start(args, format);
    int length = vsnprintf(trace->text + trace->length, room, format, args);
    va_end(args);
    if (length > 0)
        trace->length += (size_t)length < room ? (size_t)length : room - 1;
}

void wire_trace_text(struct wire_trace *trace, const char *field, const char *text)
{
    wire_trace_add(trace, " %s=\"", field);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c < ' ' || *c == '"' || *c == '\\' || *c == 0x7f)
            wire_trace_add(trace, "\\x%02x", *c);
        else
            wire_trace_add(trace, "%c", *c);
    }
    wire_trace_add(trace, "\"");
}
