#include "server/screenshot.h"

#include <stdlib.h>

#include "server/client.h"

/* All rows are queued at once, so they show one frame however slowly the client reads them. */
static bool send_rows(struct client *client, uint32_t serial, struct fault *fault)
{
    enum {
        STRIP_BYTES = 128 * 1024,
        MESSAGE_BYTES = 64
    };
    struct display *display = client->server->display;
    int output = client->screenshot.output;
    const struct display_info *info =
        output == DISPLAY_ALL ? display_info(display) : display_output(display, output).panel;
    int32_t width = info->width, height = info->height;
    size_t row_bytes = (size_t)width * sizeof(uint32_t);
    int32_t strip_rows = (int32_t)(STRIP_BYTES / row_bytes);
    size_t headers = (size_t)(height / strip_rows + 2) * MESSAGE_BYTES;
    if (!outbox_reserve(client, row_bytes * (size_t)height + headers, fault))
        return false;
    uint32_t *strip = malloc(STRIP_BYTES);
    if (!strip)
        return fault_set(fault, FAULT_MEMORY, "out of memory");
    for (int32_t y = 0; y < height; y += strip_rows) {
        int32_t rows = min32(strip_rows, height - y);
        if (output == DISPLAY_ALL)
            display_read(display, y, rows, strip);
        else
            display_read_output(display, output, y, rows, strip);
        CLIENT_SEND(client, rows, .serial = serial, .width = width, .height = height, .y = y,
                    .pixels = (const uint8_t *)strip, .pixels_count = (uint32_t)(rows * row_bytes));
    }
    free(strip);
    return true;
}

static uint64_t last_shown(const struct client *client)
{
    int output = client->screenshot.output;
    return output == DISPLAY_ALL ? client->server->shown_ticket
                                 : display_output(client->server->display, output).shown_ticket;
}

void screenshot_send_if_ready(struct client *client)
{
    if (!client->screenshot.pending || client->screenshot.ticket > last_shown(client))
        return;
    client->screenshot.pending = false;
    uint32_t serial = client->screenshot.serial;
    struct fault fault;
    if (send_rows(client, serial, &fault))
        CLIENT_SEND(client, done, .serial = serial);
    else
        outbox_send_error(client, serial, WIRE_SCREENSHOT, client->commit.mark, &fault);
}

void screenshot_request(struct client *client, uint32_t serial, int output)
{
    client->screenshot.pending = true;
    client->screenshot.output = output;
    client->screenshot.serial = serial;
    client->screenshot.ticket = client->server->ticket;
    screenshot_send_if_ready(client);
}
