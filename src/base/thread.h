/* Threads beside the event loop. They take no signals: the loop reads those from descriptors. */
#pragma once

#include <pthread.h>
#include <stddef.h>

/* Enough for a thread that draws. */
#define THREAD_STACK_BYTES ((size_t)1024 * 1024)

/* Returns 0 or an errno value. */
int thread_start(pthread_t *thread, size_t stack_bytes, void *(*run)(void *data), void *data);
