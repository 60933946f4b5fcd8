/* The conversation with the TV on one adapter, in which we are a playback device. The kernel sends
 * messages in the background, and reports the result of each as if it were a message received. */
#pragma once

#include "cec/cec.h"

/* The caller sets the first six fields and zeroes the rest. */
struct tv {
    struct loop *loop;
    const char *path; /* the adapter's, for the log */
    enum cec_power power;
    const struct cec_listener *listener;
    void (*adapter_gone)(void *data); /* must call tv_finish, and may free the struct */
    void *data;

    struct watch watch;
    uint16_t physical_address;
    uint8_t logical_address; /* CEC_LOG_ADDR_UNREGISTERED while we have none */
    bool other_source;       /* the TV shows something else */
    bool turned_off;         /* by its own remote or button */

    bool pending;     /* the TV has yet to be told of `power` */
    uint32_t awaited; /* the sequence number of a message that tells it, until its result comes */
    int failures;
    struct timer retry;
    bool warned;
};

/* Takes an adapter's descriptor. On failure, sets errno and leaves the descriptor open. */
bool tv_init(struct tv *tv, int fd);
void tv_finish(struct tv *tv);

void tv_set_power(struct tv *tv, enum cec_power power);
