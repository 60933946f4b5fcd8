#include "base/thread_pool.h"

#include "base/clock.h"
#include "base/thread.h"

/* Nanoseconds for which the caller spins before it sleeps. The last item is often done sooner than
 * a sleeping thread wakes. */
enum {
    SPIN_TIME = 30000
};

static void take_items(struct thread_pool *pool, int thread)
{
    for (uint32_t item; (item = atomic_fetch_add(&pool->next_item, 1)) < pool->items;)
        pool->task(pool->data, thread, item);
}

static void *serve(void *data)
{
    struct pool_thread *thread = data;
    struct thread_pool *pool = thread->pool;
    uint64_t served = 0;
    pthread_mutex_lock(&pool->lock);
    while (!pool->quit) {
        if (!pool->open || pool->round == served) {
            pthread_cond_wait(&pool->work_ready, &pool->lock);
            continue;
        }
        served = pool->round;
        pool->working++;
        pthread_mutex_unlock(&pool->lock);
        take_items(pool, (int)(thread - pool->threads));
        pthread_mutex_lock(&pool->lock);
        if (--pool->working == 0)
            pthread_cond_signal(&pool->work_done);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

void thread_pool_init(struct thread_pool *pool)
{
    *pool = (struct thread_pool){
        .size = 1,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .work_ready = PTHREAD_COND_INITIALIZER,
        .work_done = PTHREAD_COND_INITIALIZER,
    };
}

void thread_pool_finish(struct thread_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->quit = true;
    pthread_cond_broadcast(&pool->work_ready);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 1; i < pool->size; i++)
        pthread_join(pool->threads[i].id, NULL);
}

bool thread_pool_grow(struct thread_pool *pool)
{
    struct pool_thread *thread = &pool->threads[pool->size];
    thread->pool = pool;
    if (thread_start(&thread->id, THREAD_STACK_BYTES, serve, thread) != 0)
        return false;
    pool->size++;
    return true;
}

void thread_pool_run(struct thread_pool *pool, bool parallel, thread_pool_task *task, void *data,
                     uint32_t items)
{
    if (!parallel || pool->size == 1 || items < 2) {
        for (uint32_t item = 0; item < items; item++)
            task(data, 0, item);
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->task = task;
    pool->data = data;
    pool->items = items;
    pool->next_item = 0;
    pool->round++;
    pool->open = true;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_broadcast(&pool->work_ready);

    take_items(pool, 0);

    for (uint64_t end = clock_now() + SPIN_TIME; pool->working > 0 && clock_now() < end;)
        continue;
    /* A thread that wakes late finds the round closed, so nobody waits for it. */
    pthread_mutex_lock(&pool->lock);
    pool->open = false;
    while (pool->working > 0)
        pthread_cond_wait(&pool->work_done, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}
