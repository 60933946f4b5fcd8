/* Reads the value of --output: a name, and then words of the form key=value. */
#include <string.h>
#include <strings.h>

#include "server/values.h"
#include "wire.h"

#define BLANKS " \t"
#define KEYS "at, area, margin, mode, size, rotate, format, device, backlight and touch"

static const struct setting margin = {.high = WIRE_SIDE_MAX / 2};
static const struct setting coordinate = {.high = WIRE_SIDE_MAX - 1};
static const struct setting any_text = {.value = "a value"};

static bool read_place(char *text, struct output_config *output, struct fault *fault)
{
    char *comma = strchr(text, ',');
    if (!comma)
        return fault_set(fault, FAULT_INVALID, "expected a place such as 1920,0, not '%s'", text);
    *comma = '\0';
    output->has_place = true;
    return value_integer(&coordinate, text, &output->at.x, fault) &&
           value_integer(&coordinate, comma + 1, &output->at.y, fault);
}

static bool read_pair(const char *key, char *text, struct output_config *output, const char **touch,
                      struct fault *fault)
{
    struct display_config read = {0};
    bool valid = false;
    if (strcasecmp(key, "at") == 0) {
        valid = read_place(text, output, fault);
    } else if (strcasecmp(key, "area") == 0) {
        valid = value_size(NULL, text, &read, fault);
        output->area = (struct point){read.width, read.height};
    } else if (strcasecmp(key, "margin") == 0) {
        valid = value_integer(&margin, text, &output->margin, fault);
    } else if (strcasecmp(key, "mode") == 0) {
        valid = value_mode(NULL, text, &read, fault);
        output->mode_width = read.mode_width;
        output->mode_height = read.mode_height;
        output->mode_millihertz = read.mode_millihertz;
    } else if (strcasecmp(key, "size") == 0) {
        valid = value_size(NULL, text, &read, fault);
        output->width = read.width;
        output->height = read.height;
    } else if (strcasecmp(key, "rotate") == 0) {
        valid = output->has_rotate = value_rotation(NULL, text, &output->rotate, fault);
    } else if (strcasecmp(key, "format") == 0) {
        valid = value_format(&any_text, text, &output->format, fault);
    } else if (strcasecmp(key, "device") == 0) {
        valid = value_text(&any_text, text, &output->device, fault);
    } else if (strcasecmp(key, "backlight") == 0) {
        valid = value_text(&any_text, text, &output->backlight, fault);
    } else if (strcasecmp(key, "touch") == 0) {
        valid = value_text(&any_text, text, touch, fault);
    } else {
        fault_set(fault, FAULT_INVALID, "no such key; they are " KEYS);
    }
    return valid;
}

/* Ends the text at `end`, and returns the next word, or the empty end of all. */
static char *cut_at(char *end)
{
    char *next = *end ? end + 1 + strspn(end + 1, BLANKS) : end;
    *end = '\0';
    return next;
}

/* A device's name has spaces, so a value goes on up to the next word with an equals sign. */
static char *find_value_end(char *value)
{
    char *end = value + strcspn(value, BLANKS);
    for (char *word; *(word = end + strspn(end, BLANKS)) && word[strcspn(word, BLANKS "=")] != '=';)
        end = word + strcspn(word, BLANKS);
    return end;
}

static bool read_pairs(char *rest, struct output_config *output, const char **touch,
                       struct fault *fault)
{
    while (*rest) {
        char *key = rest, *value = key + strcspn(key, BLANKS "=");
        if (*value != '=')
            return fault_set(fault, FAULT_INVALID, "expected key=value, not '%.*s'",
                             (int)(value - key), key);
        *value++ = '\0';
        char *end = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;
        value += end != NULL;
        rest = cut_at(end ? end : find_value_end(value));
        struct fault cause;
        if (!read_pair(key, value, output, touch, &cause))
            return fault_set(fault, cause.kind, "%s: %s", key, cause.text);
    }
    return true;
}

/* It goes into the log, the protocol and the names of counters. */
static bool is_name(const char *name)
{
    size_t length = strlen(name);
    for (size_t i = 0; i < length; i++)
        if (name[i] <= ' ' || name[i] > '~' || name[i] == '=')
            return false;
    return length > 0 && length <= DISPLAY_NAME_MAX;
}

bool value_output(const struct setting *setting, const char *text, void *to, struct fault *fault)
{
    (void)setting;
    struct settings *settings = to;
    int index = settings->display.output_count;
    if (index == DISPLAY_OUTPUTS_MAX)
        return fault_set(fault, FAULT_LIMIT, "more than %d outputs", DISPLAY_OUTPUTS_MAX);
    /* The text is the settings' own copy, and is cut into its parts. */
    char *name = (char *)text + strspn(text, BLANKS), *rest = cut_at(name + strcspn(name, BLANKS));
    if (!is_name(name))
        return fault_set(fault, FAULT_INVALID,
                         "expected a name first, such as HDMI-A-1 or fb1, of up to %d ASCII "
                         "characters, not '%s'",
                         DISPLAY_NAME_MAX, name);
    struct output_config output = {.name = name};
    const char *touch = NULL;
    struct fault cause;
    if (!read_pairs(rest, &output, &touch, &cause))
        return fault_set(fault, cause.kind, "%s: %s", name, cause.text);
    settings->display.outputs[settings->display.output_count++] = output;
    settings->input.output_touch[settings->input.output_count++] = touch;
    return true;
}
