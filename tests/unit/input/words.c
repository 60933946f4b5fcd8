#include "words.h"

#include <stdlib.h>
#include <string.h>

bool words_next(const char **list, struct word *word)
{
    static const char *const shorts[][2] = {
        {".", "SYN_REPORT"},
        {"/", "SYN_MT_REPORT"},
        {"x", "ABS_MT_POSITION_X"},
        {"y", "ABS_MT_POSITION_Y"},
        {"id", "ABS_MT_TRACKING_ID"},
        {"slot", "ABS_MT_SLOT"},
        {"X", "ABS_X"},
        {"Y", "ABS_Y"},
        {"P", "ABS_PRESSURE"},
    };
    *word = (struct word){0};
    char *at = (char *)*list + strspn(*list, " ");
    size_t length = strcspn(at, " =");
    memcpy(word->name, at, length);
    at += length;
    if (*at == '=')
        word->first = (int)strtol(at + 1, &at, 10);
    if (*at == ':')
        word->second = (int)strtol(at + 1, &at, 10);
    *list = at;

    const char *name = word->name;
    for (size_t i = 0; i < sizeof shorts / sizeof *shorts; i++)
        if (strcmp(word->name, shorts[i][0]) == 0)
            name = shorts[i][1];
    word->type = libevdev_event_type_from_code_name(name);
    word->code = libevdev_event_code_from_code_name(name);
    return length > 0;
}

struct libevdev *words_describe(const char *abilities)
{
    struct libevdev *evdev = libevdev_new();
    for (struct word word; words_next(&abilities, &word);) {
        struct input_absinfo range = {.minimum = word.first, .maximum = word.second};
        int status = word.type < 0
                         ? libevdev_enable_property(evdev, libevdev_property_from_name(word.name))
                         : libevdev_enable_event_code(evdev, word.type, word.code,
                                                      word.type == EV_ABS ? &range : NULL);
        if (status != 0)
            abort();
    }
    return evdev;
}
