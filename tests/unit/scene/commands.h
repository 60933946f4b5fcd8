/* Seeded random commands, and their recording on a real painter. */
#pragma once

#include "model.h"

void state_init(struct state *state);

/* Changes some of the state. */
void state_stir(struct state *state, uint64_t *seed);

/* Any command but a change to a layer. */
void command_draw(struct command *command, const struct state *state, uint64_t *seed);
void command_change(struct command *command, int layer, uint64_t *seed);

/* `sent` is the state that the painter has. Only what differs is set, as a client would. */
bool command_record(const struct command *command, struct painter *painter, struct state *sent,
                    struct fault *fault);
