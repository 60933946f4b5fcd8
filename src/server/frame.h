/* A client's frames, from the first command to "shown". */
#pragma once

#include "scene/painter.h"

struct client;

enum {
    FRAME_UNSHOWN = 32
};

struct frame {
    /* The frame being gathered. */
    size_t bytes;
    uint32_t mark;
    bool refused;
    uint16_t refused_opcode;
    struct refusal refusal;

    /* A request that is not over, and holds up those behind it. */
    bool running, photographing;
    uint32_t serial;
    uint64_t photograph_ticket;

    /* Applied, oldest first. */
    struct {
        uint64_t ticket;
        uint32_t serial;
    } unshown[FRAME_UNSHOWN];
    int unshown_count;
};

static inline bool frame_is_blocking(const struct frame *frame)
{
    return frame->running || frame->photographing;
}

/* The first refusal stands, and is reported at commit. */
void frame_refuse(struct client *client, uint16_t opcode, const struct fault *fault);
void frame_discard(struct client *client);
void frame_commit(struct client *client, uint32_t serial);

/* Sends a screenshot once every frame that was applied is shown. */
void frame_photograph(struct client *client, uint32_t serial);

/* For painter_config, with the client as data. */
void frame_note_finished(void *data, const struct refusal *refusal);

/* After the server's shown_ticket has moved on. */
void frame_note_shown(struct client *client, uint64_t time);
