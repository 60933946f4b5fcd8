#include "query/info.h"

#include "screen.h"
#include "util/array.h"

static void answers_clear(struct answers *answers)
{
    for (size_t i = 0; i < answers->count; i++)
        free(answers->items[i]);
    free(answers->items);
    *answers = (struct answers){0};
}

/* Adds a copy of a struct whose first field is a text, which is copied too. */
static bool answers_add(struct answers *answers, const void *item, size_t size)
{
    if (!array_reserve(&answers->items, &answers->capacity, answers->count + 1, sizeof(void *)))
        return false;
    const char *text = *(const char *const *)item;
    size_t text_size = strlen(text) + 1;
    char *copy = malloc(size + text_size);
    if (!copy)
        return false;
    memcpy(copy, item, size);
    *(const char **)(void *)copy = memcpy(copy + size, text, text_size);
    answers->items[answers->count++] = copy;
    return true;
}

/* Completes the layer that was added last. */
static void answers_add_window(struct answers *answers, const struct wire_window_info *window)
{
    rd_layer_info *layer = answers->last_layer;
    if (!layer)
        return;
    layer->window_width = window->width;
    layer->window_height = window->height;
    layer->scroll_x = window->scroll_x;
    layer->scroll_y = window->scroll_y;
}

static bool answers_take(void *data, const struct wire_event *answer)
{
    struct answers *answers = data;
    if (answer->opcode == WIRE_STAT)
        return answers_add(answers, &(rd_stat){answer->stat.name, answer->stat.value},
                           sizeof(rd_stat));
    if (answer->opcode == WIRE_HIT)
        return answers_add(answers, &answer->hit.layer, sizeof(char *)) &&
               answers_add(answers, &answer->hit.tag, sizeof(char *));
    if (answer->opcode == WIRE_WINDOW_INFO)
        answers_add_window(answers, &answer->window_info);
    if (answer->opcode != WIRE_LAYER_INFO)
        return true;
    const struct wire_layer_info *from = &answer->layer_info;
    rd_layer_info layer = {
        .name = from->name,
        .x = from->x,
        .y = from->y,
        .width = from->width,
        .height = from->height,
        .z = from->z,
        .opacity = from->opacity / 255.0,
        .visible = from->visible,
        .kept = from->kept,
        .owner = from->owner,
        .window_width = from->width,
        .window_height = from->height,
    };
    if (!answers_add(answers, &layer, sizeof layer))
        return false;
    answers->last_layer = answers->items[answers->count - 1];
    return true;
}

static uint32_t query_begin_collecting(rd_screen *screen, struct answers *answers)
{
    answers_clear(answers);
    uint32_t serial = query_begin(screen);
    screen->request.take = answers_take;
    screen->request.data = answers;
    return serial;
}

const rd_display_info *rd_info(rd_screen *screen)
{
    struct wire_info query = {screen ? query_begin_collecting(screen, &screen->results.layers) : 0};
    if (!query.serial || query_finish(screen, wire_put_info(&screen->link.out, &query)) < 0)
        return NULL;
    screen->results.output = screen->output;
    const struct output *output = &screen->results.output;
    screen->results.info = (rd_display_info){
        .width = output->fields.width,
        .height = output->fields.height,
        .rotation = output->fields.rotation,
        .refresh = output->fields.millihertz / 1000.0,
        .connected = output->fields.connected,
        .foreground = output->fields.foreground,
        .powered = output->fields.powered,
        .control = screen->link.peer.features & WIRE_FEATURE_CONTROL,
        .brightness = output->fields.brightness,
        .backend = output->backend,
        .device = output->device,
        .connector = output->connector,
        .format = output->format,
        .simd = screen->link.peer.simd,
        .version = screen->link.peer.release,
        .layers = (const rd_layer_info *const *)screen->results.layers.items,
        .layer_count = screen->results.layers.count,
    };
    return &screen->results.info;
}

const rd_stat *rd_stats(rd_screen *screen, size_t *count)
{
    if (count)
        *count = 0;
    struct wire_stats query = {
        screen ? query_begin_collecting(screen, &screen->results.stat_answers) : 0};
    if (!query.serial || query_finish(screen, wire_put_stats(&screen->link.out, &query)) < 0)
        return NULL;
    const struct answers *answers = &screen->results.stat_answers;
    free(screen->results.stats);
    screen->results.stats = calloc(answers->count + 1, sizeof *screen->results.stats);
    if (!screen->results.stats) {
        failure_no_memory(&screen->failure);
        return NULL;
    }
    for (size_t i = 0; i < answers->count; i++)
        screen->results.stats[i] = *(const rd_stat *)answers->items[i];
    if (count)
        *count = answers->count;
    return screen->results.stats;
}

const char *rd_tag_at(rd_screen *screen, int x, int y, const char **layer)
{
    if (layer)
        *layer = "";
    struct wire_tag_at query = {screen ? query_begin_collecting(screen, &screen->results.hit) : 0,
                                0, x, y};
    if (!query.serial || query_finish(screen, wire_put_tag_at(&screen->link.out, &query)) < 0)
        return NULL;
    if (screen->results.hit.count < 2)
        return "";
    if (layer)
        *layer = *(const char **)screen->results.hit.items[0];
    return *(const char **)screen->results.hit.items[1];
}

void query_results_finish(struct query_results *results)
{
    answers_clear(&results->layers);
    answers_clear(&results->stat_answers);
    answers_clear(&results->hit);
    free(results->stats);
}
