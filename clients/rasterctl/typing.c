#include "typing.h"

#include <string.h>

#include "utf8.h"

/* The size in bytes of the first character. A byte that is not UTF-8 counts as one character. */
static size_t character_size(const char *text, size_t size)
{
    size_t length = utf8_decode(text, size, &(uint32_t){0});
    return length ? length : 1;
}

static void typing_erase(struct typing *typing)
{
    if (typing->excess > 0) {
        typing->excess--;
        return;
    }
    size_t last = 0;
    for (size_t at = 0; at < typing->length;
         at += character_size(typing->text + at, typing->length - at))
        last = at;
    typing->length = last;
}

static void typing_add(struct typing *typing, const char *text)
{
    size_t size = strlen(text);
    if (typing->excess == 0 && size <= TYPING_MAX - typing->length) {
        memcpy(typing->text + typing->length, text, size + 1);
        typing->length += size;
        return;
    }
    for (size_t at = 0; at < size; at += character_size(text + at, size - at))
        typing->excess++;
}

const char *typing_take(struct typing *typing, const rd_event *event)
{
    /* Keys may be missed after these events. Drop the unfinished line, or it would be joined to the
     * end of a later one. */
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
