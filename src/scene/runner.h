/* A thread of low priority that draws heavy frames, one at a time, on shadows of their layers. */
#pragma once

#include "scene/render.h"

struct runner;

/* It writes to `wake_fd`, an eventfd, whenever it is done with a frame. */
struct runner *runner_create(const struct scene *scene, int wake_fd, struct fault *fault);

/* Waits for the thread, so it should be done or stopped. */
void runner_destroy(struct runner *runner);

/* Takes a reserved plan, which the caller may then only read until runner_is_done. */
bool runner_start(struct runner *runner, struct plan *plan);

/* From its return on, the runner reads no layer. It is done a little later. */
void runner_stop(struct runner *runner);

/* Once it is, `drawn` says whether it got to the end, and `time` how long it took. */
bool runner_is_done(struct runner *runner, bool *drawn, uint64_t *time);
