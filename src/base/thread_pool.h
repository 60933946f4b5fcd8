/* The threads that draw one frame, and what they draw with. Member 0 is whoever calls; the others
 * start when they are first wanted. */
#pragma once

#include "raster/workspace.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    CREW_MAX = 16
};

typedef void crew_task(void *data, int member, uint32_t item);

struct crew_member {
    struct crew *crew;
    pthread_t thread;
    struct workspace workspace;
};

struct crew {
    int size, wanted;
    struct crew_member members[CREW_MAX];
    struct bins *bins;       /* member 0's, for render.c */
    struct tag_tally *tally; /* member 0's, for tagging.c */
    pthread_mutex_t lock;
    pthread_cond_t called, left;
    uint64_t round;
    bool open, quit;
    atomic_int working;
    crew_task *task;
    void *data;
    uint32_t items;
    atomic_uint next_item;
};

bool crew_init(struct crew *crew, int threads, struct fault *fault);
void crew_finish(struct crew *crew);

/* Starts the other members. A crew that cannot have them all works with fewer. */
void crew_muster(struct crew *crew);

/* Does items 0 to `items` - 1 and returns when all are done. Without `together`, or before
 * crew_muster, the caller does them alone. */
void crew_run(struct crew *crew, bool together, crew_task *task, void *data, uint32_t items);

/* With all signals blocked. Returns 0 or an errno. */
int crew_start_thread(pthread_t *thread, void *(*run)(void *), void *data);
