/* A pool of threads for one parallel loop at a time. The caller counts as thread 0 and works too.
 */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    THREAD_POOL_MAX = 16
};

/* `thread` is below the pool's size, and no two calls that run at once have the same one. */
typedef void thread_pool_task(void *data, int thread, uint32_t item);

struct thread_pool {
    int size;
    struct pool_thread {
        struct thread_pool *pool;
        pthread_t id;
    } threads[THREAD_POOL_MAX];

    pthread_mutex_t lock;
    pthread_cond_t work_ready, work_done;
    uint64_t round; /* counts the parallel loops */
    bool open;      /* threads may still join this round */
    bool quit;
    atomic_int working;
    thread_pool_task *task;
    void *data;
    uint32_t items;
    atomic_uint next_item;
};

/* The pool starts with a size of 1: the caller alone. */
void thread_pool_init(struct thread_pool *pool);
void thread_pool_finish(struct thread_pool *pool);

/* Starts one more thread, with the caller's priority. The size must be below THREAD_POOL_MAX. */
bool thread_pool_grow(struct thread_pool *pool);

/* Runs the task for items 0 to `items` - 1, and returns when all are done. Without `parallel`, the
 * caller does them alone. */
void thread_pool_run(struct thread_pool *pool, bool parallel, thread_pool_task *task, void *data,
                     uint32_t items);
