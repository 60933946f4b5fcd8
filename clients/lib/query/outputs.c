#include "query/outputs.h"

#include <stdio.h>
#include <strings.h>

#include "screen.h"

struct lookup {
    const char *name;
    uint32_t id;
    char others[300];
};

static bool outputs_take(void *data, const struct wire_event *answer)
{
    struct lookup *lookup = data;
    if (answer->opcode != WIRE_OUTPUT_INFO)
        return true;
    if (strcasecmp(answer->output_info.name, lookup->name) == 0)
        lookup->id = answer->output_info.output;
    size_t length = strlen(lookup->others);
    (void)snprintf(lookup->others + length, sizeof lookup->others - length, "%s%s",
                   length ? ", " : "", answer->output_info.name);
    return true;
}

bool outputs_find(rd_screen *screen, const char *name, uint32_t *id)
{
    *id = 0;
    if (!screen || !name)
        return screen != NULL;
    struct wire_info query = {query_begin(screen)};
    if (!query.serial)
        return false;
    struct lookup lookup = {.name = name};
    screen->request.take = outputs_take;
    screen->request.data = &lookup;
    int status = query_finish(screen, wire_put_info(&screen->link.out, &query));
    screen->request.data = NULL;
    if (status == RD_OK && screen->link.peer.version < 2)
        screen_fail(screen, RD_ERROR_UNSUPPORTED, LINK_TOO_OLD, "naming an output",
                    screen->link.peer.release);
    else if (status == RD_OK && !lookup.id)
        screen_fail(screen, RD_ERROR_NOT_FOUND, "there is no output \"%.63s\"; the outputs are %s",
                    name, lookup.others);
    *id = lookup.id;
    return screen_status(screen) == RD_OK;
}

int rd_output_power(rd_screen *screen, const char *output, bool on)
{
    uint32_t id;
    return outputs_find(screen, output, &id) ? QUERY(screen, power, id, on) : screen_status(screen);
}

int rd_output_brightness(rd_screen *screen, const char *output, int percent)
{
    uint32_t id;
    return outputs_find(screen, output, &id) ? QUERY(screen, brightness, id, percent)
                                             : screen_status(screen);
}
