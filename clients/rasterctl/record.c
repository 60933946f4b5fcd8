#include "record.h"

#include <math.h>
#include <string.h>

#include "utf8.h"

static void put_escaped(FILE *out, const char *text, bool json)
{
    for (size_t left = strlen(text); left > 0;) {
        uint32_t code;
        size_t length = utf8_decode(text, left, &code);
        if (length == 0) {
            length = 1;
            fputs("\ufffd", out);
        } else if (code < ' ' || (code >= 0x7f && code < 0xa0) || code == 0x2028 ||
                   code == 0x2029) {
            fprintf(out, "\\u%04x", (unsigned)code);
        } else {
            if (json && (code == '"' || code == '\\'))
                fputc('\\', out);
            fwrite(text, 1, length, out);
        }
        text += length;
        left -= length;
    }
}

void record_put_plain(FILE *out, const char *text)
{
    put_escaped(out, text, false);
}

static void put_text(const struct record *record, const char *text)
{
    const char *quote = record->json ? "\"" : "";
    fputs(quote, record->out);
    put_escaped(record->out, text, record->json);
    fputs(quote, record->out);
}

void record_name(struct record *record, const char *name)
{
    if (record->started)
        fputs(record->json ? ", " : "\n", record->out);
    else if (record->json)
        fputc('{', record->out);
    record->started = true;
    put_text(record, name);
    fputs(record->json ? ": " : " ", record->out);
}

void record_text(struct record *record, const char *name, const char *text)
{
    record_name(record, name);
    put_text(record, text);
}

void record_number(struct record *record, const char *name, double number)
{
    record_name(record, name);
    if (isfinite(number))
        fprintf(record->out, "%.10g", number);
    else
        fputs("null", record->out);
}

void record_count(struct record *record, const char *name, uint64_t count)
{
    record_name(record, name);
    fprintf(record->out, "%llu", (unsigned long long)count);
}

void record_flag(struct record *record, const char *name, bool flag)
{
    record_name(record, name);
    fputs(flag ? "true" : "false", record->out);
}

void record_close(struct record *record)
{
    if (record->json)
        fputs(record->started ? "}" : "{}", record->out);
}

void record_end(struct record *record)
{
    record_close(record);
    fputc('\n', record->out);
}
