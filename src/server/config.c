#include "server/config.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#if HAVE_INIH
#include <ini.h>

struct reading {
    struct settings *settings;
    FILE *file;
    const char *name;
    int line;
    struct fault *fault;
};

static void *refuse_line(struct reading *reading, const char *cause)
{
    fault_set(reading->fault, FAULT_INVALID, "%s:%d: %s", reading->name, reading->line, cause);
    return NULL;
}

/* Takes the next byte only if it is that one. */
static bool take(FILE *file, int wanted)
{
    int c = getc(file);
    if (c != wanted && c != EOF)
        (void)ungetc(c, file); /* one character always fits */
    return c == wanted;
}

/* CRLF and a bare CR read as LF, and the no-break space that web pages leave as a space. */
static int next_character(FILE *file)
{
    int c = getc(file);
    if (c == '\r') {
        take(file, '\n');
        return '\n';
    }
    return c == 0xc2 && take(file, 0xa0) ? ' ' : c;
}

/* Feeds lines to inih. On its own, inih reads an indented line as a continuation of the value above
 * and splits a long line in two, so this drops indentation and comments and refuses a long line. */
static char *read_line(char *line, int size, void *data)
{
    struct reading *reading = data;
    int c = reading->fault->kind == FAULT_NONE ? next_character(reading->file) : EOF;
    if (c == EOF)
        return NULL;
    reading->line++;
    int length = 0;
    bool in_comment = false, in_quotes = false;
    for (; c != EOF && c != '\n'; c = next_character(reading->file)) {
        if (c == '\0')
            return refuse_line(reading, "a zero byte; if the file is UTF-16, save it as UTF-8");
        in_quotes ^= c == '"';
        in_comment |= (c == '#' || c == ';') && !in_quotes &&
                      (length == 0 || isblank((unsigned char)line[length - 1]));
        if (in_comment || (length == 0 && isblank(c)))
            continue;
        if (length >= size - 1)
            return refuse_line(reading, "the line is too long");
        line[length++] = (char)c;
        if (length == 3 && memcmp(line, "\xef\xbb\xbf", 3) == 0)
            length = 0;
    }
    line[length] = '\0';
    return line;
}

static char *unquoted(char *value)
{
    size_t length = strlen(value);
    if (length < 2 || (value[0] != '"' && value[0] != '\'') || value[length - 1] != value[0])
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

/* Sections are only headings. */
static int take_pair(void *data, const char *section, const char *name, const char *value)
{
    (void)section;
    struct reading *reading = data;
    char key[64], text[1024];
    (void)snprintf(key, sizeof key, "%s", name);
    (void)snprintf(text, sizeof text, "%s", value ? value : "yes");
    for (char *c = key; *c; c++)
        *c = (char)(*c == '_' ? '-' : tolower((unsigned char)*c));

    struct fault cause;
    const struct setting *setting = settings_find(key, &cause);
    if (setting && settings_set(reading->settings, setting, unquoted(text), &cause))
        return true;
    return fault_set(reading->fault, cause.kind, "%s:%d: %s: %s", reading->name, reading->line,
                     name, cause.text);
}

bool config_read(struct settings *settings, FILE *file, const char *name, struct fault *fault)
{
    struct reading reading = {settings, file, name, 0, fault};
    fault->kind = FAULT_NONE;
    int bad_line = ini_parse_stream(read_line, &reading, take_pair, &reading);
    if (ferror(file))
        return fault_set(fault, FAULT_SYSTEM, "%s: %s", name, strerror(errno));
    if (bad_line < 0)
        return fault_set(fault, FAULT_MEMORY, "%s: out of memory", name);
    /* inih goes on past a line that it cannot split, so that may be the earlier fault. */
    if (bad_line > 0 && (fault->kind == FAULT_NONE || bad_line < reading.line))
        return fault_set(fault, FAULT_INVALID, "%s:%d: expected 'name = value'", name, bad_line);
    return fault->kind == FAULT_NONE;
}
#else
bool config_read(struct settings *settings, FILE *file, const char *name, struct fault *fault)
{
    (void)settings;
    (void)file;
    return fault_set(fault, FAULT_UNSUPPORTED,
                     "%s: this build reads no config file; use flags, or build with libinih", name);
}
#endif

bool config_load(struct settings *settings, const char *path, struct fault *fault)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return fault_set(fault, FAULT_SYSTEM, "%s: %s", path, strerror(errno));
    bool loaded = config_read(settings, file, path, fault);
    (void)fclose(file); /* only read */
    return loaded;
}
