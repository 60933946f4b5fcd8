#include "display/flusher.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/thread.h"

enum {
    STACK_BYTES = 128 * 1024
};

enum task {
    TASK_NONE,
    TASK_PREPARE,
    TASK_FLIP,
    TASK_QUIT
};

struct flusher {
    struct loop *loop;
    struct output *output;
    flusher_done *done;
    void *data;
    struct watch finished; /* an eventfd */
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    enum task task; /* under the lock; while it is set, the fields below are the thread's */

    int buffer;
    struct clips damage;
    enum flip_result result;
    int error;
};

static void set_task(struct flusher *flusher, enum task task)
{
    pthread_mutex_lock(&flusher->lock);
    flusher->task = task;
    pthread_mutex_unlock(&flusher->lock);
    pthread_cond_broadcast(&flusher->changed);
}

static enum task wait_until(struct flusher *flusher, bool has_task)
{
    pthread_mutex_lock(&flusher->lock);
    while ((flusher->task != TASK_NONE) != has_task)
        pthread_cond_wait(&flusher->changed, &flusher->lock);
    enum task task = flusher->task;
    pthread_mutex_unlock(&flusher->lock);
    return task;
}

static void *run(void *data)
{
    struct flusher *flusher = data;
    struct output *output = flusher->output;
    for (enum task task; (task = wait_until(flusher, true)) != TASK_QUIT;) {
        if (task == TASK_PREPARE)
            output->ops->prepare(output);
        else
            flusher->result = output->ops->flip(output, flusher->buffer, &flusher->damage);
        flusher->error = errno;
        set_task(flusher, TASK_NONE);
        (void)eventfd_write(flusher->finished.fd, 1); /* the count never passes 1 */
    }
    return NULL;
}

static void on_finished(void *data, uint32_t events)
{
    (void)events;
    struct flusher *flusher = data;
    eventfd_t count;
    if (eventfd_read(flusher->finished.fd, &count) != 0)
        return;
    flusher_wait(flusher);
    flusher->done(flusher->data, flusher->result, flusher->error);
}

struct flusher *flusher_create(struct loop *loop, struct output *output, flusher_done *done,
                               void *data)
{
    struct flusher *flusher = malloc(sizeof *flusher);
    if (!flusher)
        return NULL;
    *flusher = (struct flusher){
        .loop = loop,
        .output = output,
        .done = done,
        .data = data,
        .finished = {eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), on_finished, flusher},
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .changed = PTHREAD_COND_INITIALIZER,
    };
    if (flusher->finished.fd >= 0 && loop_watch(loop, &flusher->finished, EPOLLIN)) {
        if (thread_start(&flusher->thread, STACK_BYTES, run, flusher) == 0)
            return flusher;
        loop_unwatch(loop, &flusher->finished);
    }
    if (flusher->finished.fd >= 0)
        close(flusher->finished.fd);
    free(flusher);
    return NULL;
}

void flusher_destroy(struct flusher *flusher)
{
    if (!flusher)
        return;
    flusher_wait(flusher);
    set_task(flusher, TASK_QUIT);
    pthread_join(flusher->thread, NULL);
    loop_unwatch(flusher->loop, &flusher->finished);
    close(flusher->finished.fd);
    free(flusher);
}

void flusher_prepare(struct flusher *flusher)
{
    set_task(flusher, TASK_PREPARE);
}

void flusher_flip(struct flusher *flusher, int buffer, const struct clips *damage)
{
    flusher->buffer = buffer;
    flusher->damage = *damage;
    set_task(flusher, TASK_FLIP);
}

void flusher_wait(struct flusher *flusher)
{
    if (flusher)
        wait_until(flusher, false);
}
