#include "typing.h"

#include <string.h>

static bool starts_character(char byte)
{
    return (byte & 0xc0) != 0x80;
}

static void typing_erase(struct typing *typing)
{
    if (typing->excess > 0) {
        typing->excess--;
        return;
    }
    while (typing->length > 0 && !starts_character(typing->text[--typing->length]))
        continue;
}

static void typing_add(struct typing *typing, const char *text)
{
    size_t size = strlen(text);
    if (typing->excess == 0 && size <= TYPING_MAX - typing->length) {
        memcpy(typing->text + typing->length, text, size + 1);
        typing->length += size;
        return;
    }
    for (; *text; text++)
        typing->excess += starts_character(*text);
}

const char *typing_take(struct typing *typing, const rd_event *event)
{
    /* Keys may be missed after these, and two halves must not pass for one line. */
    if (event->type == RD_EVENT_LOST || event->type == RD_EVENT_UNFOCUS ||
        event->type == RD_EVENT_DISCONNECTED)
        typing->length = typing->excess = 0;
    if (event->type != RD_EVENT_KEY_DOWN && event->type != RD_EVENT_KEY_REPEAT)
        return NULL;
    if (strcmp(event->key, "BackSpace") == 0) {
        typing_erase(typing);
    } else if (strcmp(event->key, "Return") != 0 && strcmp(event->key, "KP_Enter") != 0) {
        typing_add(typing, event->text);
    } else if (event->type == RD_EVENT_KEY_DOWN) {
        typing->text[typing->length] = '\0';
        typing->length = typing->excess = 0;
        return typing->text;
    }
    return NULL;
}
