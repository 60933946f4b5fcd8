/* Reports that the system has resumed from suspend. */
#pragma once

#include "base/loop.h"

/* The caller sets the first three fields and zeroes the rest. */
struct resume {
    struct loop *loop;
    void (*resumed)(void *data);
    void *data;
    bool watching;
    struct watch clock_changes;
    int64_t time_suspended; /* in all, since boot */
};

/* Returns false and sets errno on failure. */
bool resume_watch(struct resume *resume);

/* Does nothing unless resume_watch has succeeded. */
void resume_unwatch(struct resume *resume);
