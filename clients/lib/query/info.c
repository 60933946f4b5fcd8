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

/* Adds a copy of a struct, and of the texts that its fields at those offsets point to. */
static bool answers_add_with(struct answers *answers, const void *item, size_t size,
                             const size_t *offsets, size_t text_count)
{
    if (!array_reserve(&answers->items, &answers->capacity, answers->count + 1, sizeof(void *)))
        return false;
    size_t total = size;
    for (size_t i = 0; i < text_count; i++)
        total += strlen(*(const char *const *)((const char *)item + offsets[i])) + 1;
    char *copy = malloc(total);
    if (!copy)
        return false;
    char *at = (char *)memcpy(copy, item, size) + size;
    for (size_t i = 0; i < text_count; i++) {
        const char **field = (const char **)(void *)(copy + offsets[i]), *text = *field;
        *field = at;
        at = stpcpy(at, text) + 1;
    }
    answers->items[answers->count++] = copy;
    return true;
}

/* The same for a struct whose one text is its first field. */
static bool answers_add(struct answers *answers, const void *item, size_t size)
{
    return answers_add_with(answers, item, size, &(size_t){0}, 1);
}

static bool answers_add_layer(struct answers *layers, const struct wire_layer_info *from)
{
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
    return answers_add(layers, &layer, sizeof layer);
}

/* Completes the layer that was added last. */
static void answers_add_window(struct answers *layers, const struct wire_window_info *window)
{
    rd_layer_info *layer = layers->items[layers->count - 1];
    layer->window_width = window->width;
    layer->window_height = window->height;
    layer->scroll_x = window->scroll_x;
    layer->scroll_y = window->scroll_y;
}

static bool answers_add_output(struct answers *outputs, const struct wire_output_info *from)
{
    static const size_t texts[] = {
        offsetof(rd_output_info, name), offsetof(rd_output_info, backend),
        offsetof(rd_output_info, device), offsetof(rd_output_info, format)};
    rd_output_info output = {
        .name = from->name,
        .x = from->x,
        .y = from->y,
        .width = from->width,
        .height = from->height,
        .panel_width = from->panel_width,
        .panel_height = from->panel_height,
        .view_x = from->view_x,
        .view_y = from->view_y,
        .view_width = from->view_width,
        .view_height = from->view_height,
        .rotation = from->rotation,
        .refresh = from->millihertz / 1000.0,
        .connected = from->connected,
        .powered = from->powered,
        .paces = from->paces,
        .brightness = from->brightness,
        .backend = from->backend,
        .device = from->device,
        .format = from->format,
    };
    return answers_add_with(outputs, &output, sizeof output, texts, sizeof texts / sizeof *texts);
}

static bool answers_take_info(void *data, const struct wire_event *answer)
{
    struct query_results *results = data;
    if (answer->opcode == WIRE_OUTPUT_INFO)
        return answers_add_output(&results->outputs, &answer->output_info);
    if (answer->opcode == WIRE_WINDOW_INFO && results->layers.count > 0)
        answers_add_window(&results->layers, &answer->window_info);
    return answer->opcode != WIRE_LAYER_INFO ||
           answers_add_layer(&results->layers, &answer->layer_info);
}

static bool answers_take(void *answers, const struct wire_event *answer)
{
    if (answer->opcode == WIRE_STAT)
        return answers_add(answers, &(rd_stat){answer->stat.name, answer->stat.value},
                           sizeof(rd_stat));
    return answer->opcode != WIRE_HIT ||
           (answers_add(answers, &answer->hit.layer, sizeof(char *)) &&
            answers_add(answers, &answer->hit.tag, sizeof(char *)));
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
    if (!screen)
        return NULL;
    answers_clear(&screen->results.layers);
    answers_clear(&screen->results.outputs);
    struct wire_info query = {query_begin(screen)};
    screen->request.take = answers_take_info;
    screen->request.data = &screen->results;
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
        .outputs = (const rd_output_info *const *)screen->results.outputs.items,
        .output_count = screen->results.outputs.count,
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
    answers_clear(&results->outputs);
    answers_clear(&results->stat_answers);
    answers_clear(&results->hit);
    free(results->stats);
}
