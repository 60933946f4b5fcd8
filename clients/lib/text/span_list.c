#include "text/span_list.h"

#include "util/array.h"

void span_list_begin(struct span_list *list)
{
    list->begun = true;
    list->count = list->font_count = 0;
}

static bool settings_equal(const struct font_settings *a, const struct font_settings *b)
{
    return a->count == b->count &&
           memcmp((const void *)a->items, b->items, a->count * sizeof *a->items) == 0;
}

static bool font_is_current(const struct font_state *font, const struct state *state)
{
    const struct text_style *a = &font->style, *b = &state->text;
    return font->font == state->font && font->size == state->font_size &&
           a->rendering == b->rendering && settings_equal(&a->features, &b->features) &&
           settings_equal(&a->axes, &b->axes) && strcmp(a->language, b->language) == 0;
}

static size_t paint_used_bytes(const struct paint *paint)
{
    size_t stops = paint->kind == PAINT_COLOR ? 0 : paint->stop_count;
    return offsetof(struct paint, stops) + stops * sizeof *paint->stops;
}

static bool span_list_reserve(struct span_list *list, size_t bytes, size_t fonts,
                              size_t paint_bytes)
{
    size_t count = list->count + 1;
    return array_reserve(&list->bytes, &list->byte_capacity, bytes + 1, 1) &&
           array_reserve(&list->spans, &list->span_capacity, count, sizeof *list->spans) &&
           array_reserve(&list->fonts, &list->font_capacity, fonts, sizeof *list->fonts) &&
           array_reserve(&list->paints, &list->paint_capacity, paint_bytes, 1) &&
           array_reserve(&list->paint_ends, &list->paint_end_capacity, count,
                         sizeof *list->paint_ends);
}

static size_t span_list_paint_start(const struct span_list *list, size_t span)
{
    return span > 0 ? list->paint_ends[span - 1] : 0;
}

bool span_list_add(struct span_list *list, const char *text, const struct state *state,
                   struct failure *failure)
{
    size_t start = list->count > 0 ? list->spans[list->count - 1].end : 0;
    size_t end = start + strnlen(text, TEXT_BYTES_MAX + 1), font = 0;
    while (font < list->font_count && !font_is_current(&list->fonts[font], state))
        font++;
    if (list->count == SPANS_MAX)
        return failure_set(failure, RD_ERROR_LIMIT,
                           "the list is at its limit of %d spans; spans-begin empties it",
                           SPANS_MAX);
    if (end > TEXT_BYTES_MAX)
        return failure_set(failure, RD_ERROR_LIMIT,
                           "the text of the spans is over the limit of %d bytes", TEXT_BYTES_MAX);
    if (font == SPAN_FONTS_MAX)
        return failure_set(failure, RD_ERROR_LIMIT,
                           "the spans are over the limit of %d different fonts, sizes and settings",
                           SPAN_FONTS_MAX);
    size_t paint_start = span_list_paint_start(list, list->count);
    size_t paint_bytes = paint_used_bytes(&state->paint);
    if (!span_list_reserve(list, end, font + 1, paint_start + paint_bytes))
        return failure_no_memory(failure);

    if (font == list->font_count)
        list->fonts[list->font_count++] =
            (struct font_state){state->font, state->font_size, state->text};
    memcpy(list->bytes + start, text, end - start + 1);
    memcpy(list->paints + paint_start, &state->paint, paint_bytes);
    list->paint_ends[list->count] = paint_start + paint_bytes;
    list->spans[list->count++] = (struct text_span){(uint32_t)end, (uint32_t)font};
    return true;
}

void span_list_get_paint(const struct span_list *list, uint32_t span, struct paint *paint)
{
    size_t start = span_list_paint_start(list, span);
    memcpy(paint, list->paints + start, list->paint_ends[span] - start);
}

void span_list_finish(struct span_list *list)
{
    free(list->bytes);
    free(list->spans);
    free(list->fonts);
    free(list->paints);
    free(list->paint_ends);
}
