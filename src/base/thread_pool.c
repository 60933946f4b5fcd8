#include "base/thread_pool.h"

#include "base/budget.h"
#include "base/clock.h"
#include "base/thread.h"
#include "scene/render/render.h"
#include "scene/render/tagging.h"

enum {
    STACK_BYTES = 1024 * 1024,
    /* Nanoseconds. The last item is often done sooner than a sleeping thread wakes. */
    SPIN_TIME = 30000,
};

int crew_start_thread(pthread_t *thread, void *(*run)(void *), void *data)
{
    return thread_start(thread, STACK_BYTES, run, data);
}

static void take_items(struct crew *crew, int member)
{
    for (uint32_t item; (item = atomic_fetch_add(&crew->next_item, 1)) < crew->items;)
        crew->task(crew->data, member, item);
}

static void *serve(void *data)
{
    struct crew_member *member = data;
    struct crew *crew = member->crew;
    uint64_t served = 0;
    pthread_mutex_lock(&crew->lock);
    while (!crew->quit) {
        if (!crew->open || crew->round == served) {
            pthread_cond_wait(&crew->called, &crew->lock);
            continue;
        }
        served = crew->round;
        crew->working++;
        pthread_mutex_unlock(&crew->lock);
        take_items(crew, (int)(member - crew->members));
        pthread_mutex_lock(&crew->lock);
        if (--crew->working == 0)
            pthread_cond_signal(&crew->left);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

bool crew_init(struct crew *crew, int threads, struct fault *fault)
{
    *crew = (struct crew){
        .size = 1,
        .wanted = min32(threads, CREW_MAX),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .called = PTHREAD_COND_INITIALIZER,
        .left = PTHREAD_COND_INITIALIZER,
    };
    crew->bins = budget_alloc(NULL, sizeof *crew->bins, fault);
    crew->tally = crew->bins ? budget_alloc(NULL, sizeof *crew->tally, fault) : NULL;
    if (crew->tally && workspace_init(&crew->members[0].workspace, fault)) {
        crew->tally->cleared = 0;
        return true;
    }
    crew_finish(crew);
    return false;
}

void crew_finish(struct crew *crew)
{
    pthread_mutex_lock(&crew->lock);
    crew->quit = true;
    pthread_cond_broadcast(&crew->called);
    pthread_mutex_unlock(&crew->lock);
    for (int i = 0; i < crew->size; i++) {
        if (i > 0)
            pthread_join(crew->members[i].thread, NULL);
        workspace_finish(&crew->members[i].workspace);
    }
    budget_free(NULL, crew->bins, sizeof *crew->bins);
    budget_free(NULL, crew->tally, sizeof *crew->tally);
}

void crew_muster(struct crew *crew)
{
    for (; crew->size < crew->wanted; crew->size++) {
        struct crew_member *member = &crew->members[crew->size];
        struct fault ignored;
        member->crew = crew;
        if (!workspace_init(&member->workspace, &ignored))
            return;
        if (crew_start_thread(&member->thread, serve, member) != 0) {
            workspace_finish(&member->workspace);
            return;
        }
    }
}

void crew_run(struct crew *crew, bool together, crew_task *task, void *data, uint32_t items)
{
    if (!together || crew->size == 1 || items < 2) {
        for (uint32_t item = 0; item < items; item++)
            task(data, 0, item);
        return;
    }
    pthread_mutex_lock(&crew->lock);
    crew->task = task;
    crew->data = data;
    crew->items = items;
    crew->next_item = 0;
    crew->round++;
    crew->open = true;
    pthread_mutex_unlock(&crew->lock);
    pthread_cond_broadcast(&crew->called);

    take_items(crew, 0);

    for (uint64_t end = clock_now() + SPIN_TIME; crew->working > 0 && clock_now() < end;)
        continue;
    /* A member that wakes late finds the round closed, so nobody waits for it. */
    pthread_mutex_lock(&crew->lock);
    crew->open = false;
    while (crew->working > 0)
        pthread_cond_wait(&crew->left, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}
