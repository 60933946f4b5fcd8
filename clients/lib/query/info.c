/* Calls that ask the daemon something, or act at once, and wait for its reply. */
#include "screen.h"
#include "util/array.h"

/* The whole of a query that has fields beyond its serial, as an expression that gives its status.
 */
#define QUERY(screen, name, ...)                                                                   \
    (query_begin(screen)                                                                           \
         ? query_finish(screen, wire_put_##name(                                                   \
                                    &(screen)->out,                                                \
                                    &(struct wire_##name){(screen)->awaited.serial, __VA_ARGS__})) \
         : rd_status(screen))

uint32_t query_begin(rd_screen *screen)
{
    if (!screen)
        return 0;
    if (screen->link != LINK_UP &&
        !connection_open(screen, deadline_after(CONNECTION_PATIENCE_MS))) {
        screen_report(screen, &screen->link_failure);
        return 0;
    }
    screen->last_query = screen->last_query % (SERIAL_QUERY - 1) + 1;
    screen->awaited = (struct awaited){.serial = SERIAL_QUERY | screen->last_query};
    return screen->awaited.serial;
}

int query_finish(rd_screen *screen, enum wire_put put)
{
    if (put == WIRE_PUT_OK)
        return transport_await(screen);
    screen->awaited.serial = 0;
    return put == WIRE_PUT_NO_MEMORY ? screen_fail(screen, RD_ERROR_MEMORY, "out of memory")
                                     : screen_fail(screen, RD_ERROR_LIMIT, "the text is too long");
}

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

static bool answers_take(void *answers, const struct wire_event *answer)
{
    if (answer->opcode == WIRE_STAT)
        return answers_add(answers, &(rd_stat){answer->stat.name, answer->stat.value},
                           sizeof(rd_stat));
    if (answer->opcode == WIRE_HIT)
        return answers_add(answers, &answer->hit.layer, sizeof(char *)) &&
               answers_add(answers, &answer->hit.tag, sizeof(char *));
    if (answer->opcode != WIRE_LAYER_INFO)
        return true;
    const struct wire_layer_info *from = &answer->layer_info;
    rd_layer_info layer = {from->name,
                           from->x,
                           from->y,
                           from->width,
                           from->height,
                           from->z,
                           from->opacity / 255.0,
                           from->visible,
                           from->kept,
                           from->owner};
    return answers_add(answers, &layer, sizeof layer);
}

static uint32_t query_begin_gathering(rd_screen *screen, struct answers *answers)
{
    answers_clear(answers);
    uint32_t serial = query_begin(screen);
    screen->awaited.take = answers_take;
    screen->awaited.data = answers;
    return serial;
}

const rd_display_info *rd_info(rd_screen *screen)
{
    struct wire_info query = {screen ? query_begin_gathering(screen, &screen->layers) : 0};
    if (!query.serial || query_finish(screen, wire_put_info(&screen->out, &query)) < 0)
        return NULL;
    screen->info_output = screen->output;
    const struct output *output = &screen->info_output;
    screen->info = (rd_display_info){
        .width = output->fields.width,
        .height = output->fields.height,
        .rotation = output->fields.rotation,
        .refresh = output->fields.millihertz / 1000.0,
        .connected = output->fields.connected,
        .foreground = output->fields.foreground,
        .powered = output->fields.powered,
        .control = screen->features & WIRE_FEATURE_CONTROL,
        .brightness = output->fields.brightness,
        .backend = output->backend,
        .device = output->device,
        .connector = output->connector,
        .format = output->format,
        .simd = screen->simd,
        .version = screen->release,
        .layers = (const rd_layer_info *const *)screen->layers.items,
        .layer_count = screen->layers.count,
    };
    return &screen->info;
}

const rd_stat *rd_stats(rd_screen *screen, size_t *count)
{
    if (count)
        *count = 0;
    struct wire_stats query = {screen ? query_begin_gathering(screen, &screen->stat_answers) : 0};
    if (!query.serial || query_finish(screen, wire_put_stats(&screen->out, &query)) < 0)
        return NULL;
    const struct answers *answers = &screen->stat_answers;
    free(screen->stats);
    screen->stats = calloc(answers->count + 1, sizeof *screen->stats);
    if (!screen->stats) {
        failure_no_memory(&screen->failure);
        return NULL;
    }
    for (size_t i = 0; i < answers->count; i++)
        screen->stats[i] = *(const rd_stat *)answers->items[i];
    if (count)
        *count = answers->count;
    return screen->stats;
}

const char *rd_tag_at(rd_screen *screen, int x, int y, const char **layer)
{
    if (layer)
        *layer = "";
    struct wire_tag_at query = {screen ? query_begin_gathering(screen, &screen->hit) : 0, 0, x, y};
    if (!query.serial || query_finish(screen, wire_put_tag_at(&screen->out, &query)) < 0)
        return NULL;
    if (screen->hit.count < 2)
        return "";
    if (layer)
        *layer = *(const char **)screen->hit.items[0];
    return *(const char **)screen->hit.items[1];
}

void queries_finish(rd_screen *screen)
{
    answers_clear(&screen->layers);
    answers_clear(&screen->stat_answers);
    answers_clear(&screen->hit);
    free(screen->stats);
}

int rd_power(rd_screen *screen, bool on)
{
    return QUERY(screen, power, 0, on);
}

int rd_brightness(rd_screen *screen, int percent)
{
    return QUERY(screen, brightness, 0, percent);
}

int rd_inject_touch(rd_screen *screen, enum rd_event_type type, int x, int y, int finger)
{
    if (screen && (type < RD_EVENT_DOWN || type > RD_EVENT_CANCEL))
        return screen_fail(screen, RD_ERROR_INVALID,
                           "inject-touch: the type must be down, move, up or cancel");
    return QUERY(screen, inject_touch, 0, type - RD_EVENT_DOWN, finger, x, y);
}

int rd_inject_tap(rd_screen *screen, int x, int y)
{
    int status = rd_inject_touch(screen, RD_EVENT_DOWN, x, y, 0);
    return status < 0 ? status : rd_inject_touch(screen, RD_EVENT_UP, x, y, 0);
}

int rd_inject_wheel(rd_screen *screen, int x, int y, int wheel_x, int wheel_y)
{
    return QUERY(screen, inject_wheel, 0, x, y, wheel_x, wheel_y);
}

int rd_inject_key_state(rd_screen *screen, const char *name, bool down)
{
    return QUERY(screen, inject_key, down, name ? name : "");
}

int rd_inject_key(rd_screen *screen, const char *name)
{
    int status = rd_inject_key_state(screen, name, true);
    return status < 0 ? status : rd_inject_key_state(screen, name, false);
}

int rd_inject_text(rd_screen *screen, const char *text)
{
    return QUERY(screen, inject_text, text ? text : "");
}
