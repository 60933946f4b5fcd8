/* Gives the scene's motions their frames and their time, which is the display's or a manual
 * clock's. While no motion can be seen it asks for no frames, except one at the end of each motion.
 */
#pragma once

#include "base/loop.h"
#include "scene/scene.h"

struct client;
struct server;

struct animator {
    struct timer timer;   /* asks for the next frame */
    bool dormant;         /* there are no frames, so the layers may be behind the clock */
    uint64_t manual_time; /* 0 unless the clock is manual */
};

/* A client's `settle` request. */
struct settling {
    bool pending;
    bool worth_checking; /* it is new, or one of the client's motions has ended since */
    uint32_t serial;
    uint64_t ticket; /* of the frame that shows that */
};

void animator_init(struct server *server);

/* The display's `frame_starts` and the scene's `moved`, with the server as data. */
void animator_start_frame(void *data, uint64_t time);
void animator_report(void *data, const struct motion_report *report);

/* Asks for the next frame, if one is needed. Call it when a frame has been shown at `time`, and
 * when the display has changed. `awaited` says that a client has just been told of the frame. */
void animator_schedule(struct server *server, uint64_t time, bool awaited);

/* Call before anything reads or changes the layers. */
void animator_catch_up(struct server *server);

/* The manual clock's time if there is one, or else `real_time`. */
static inline uint64_t animator_time(const struct animator *animator, uint64_t real_time)
{
    return animator->manual_time ? animator->manual_time : real_time;
}

bool animator_advance_clock(struct server *server, double seconds, struct fault *fault);

bool animator_settle(struct client *client, uint32_t serial, struct fault *fault);

/* Call after the server's shown_ticket has advanced. */
void animator_answer_if_settled(struct client *client);
