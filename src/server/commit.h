/* A client's frames as the protocol sees them: refusal, commit, and the "shown" event. */
#pragma once

#include "scene/painter.h"

struct client;

enum {
    COMMIT_UNSHOWN_MAX = 32
};

struct commit_state {
    /* The frame that is being recorded. */
    size_t bytes;
    uint32_t mark;
    bool refused;
    uint16_t refused_opcode;
    struct refusal refusal;

    /* The frame that was committed last. While the scene has it, later requests are not served. */
    bool pending;
    uint32_t serial;

    /* The frames that are applied but not yet on the screen, oldest first. */
    struct {
        uint64_t ticket; /* from display_show */
        uint32_t serial;
    } unshown[COMMIT_UNSHOWN_MAX];
    int unshown_count;
};

/* Spoils the frame that is being recorded. The first cause is reported when it is committed. */
void commit_refuse(struct client *client, uint16_t opcode, const struct fault *fault);
void commit_discard(struct client *client);
void commit_start(struct client *client, uint32_t serial);

/* The painter's `finished` callback, with the client as data. */
void commit_finished(void *data, const struct refusal *refusal);

/* Call after the server's shown_ticket has advanced. Returns whether a frame of the client's was
 * shown. */
bool commit_report_shown(struct client *client, uint64_t time);
