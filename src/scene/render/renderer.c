#include "scene/render/render.h"

#include <string.h>

static size_t renderer_size(int threads)
{
    return offsetof(struct renderer, strips) + (size_t)threads * sizeof(uint32_t[2 * STRIP_WORDS]);
}

struct renderer *renderer_create(int max_threads, enum simd_tier simd, struct fault *fault)
{
    max_threads = max32(min32(max_threads, THREAD_POOL_MAX), 1);
    struct renderer *renderer = budget_alloc(NULL, renderer_size(max_threads), fault);
    if (!renderer)
        return NULL;
    /* The large arrays are not cleared, so their pages cost nothing until a frame needs them. */
    memset(renderer, 0, offsetof(struct renderer, bins));
    renderer->tally.cleared = 0;
    renderer->simd = simd;
    renderer->max_threads = max_threads;
    thread_pool_init(&renderer->pool);
    if (workspace_init(&renderer->workspaces[0], fault))
        return renderer;
    renderer_destroy(renderer);
    return NULL;
}

void renderer_destroy(struct renderer *renderer)
{
    if (!renderer)
        return;
    thread_pool_finish(&renderer->pool);
    for (int i = 0; i < renderer->pool.size; i++)
        workspace_finish(&renderer->workspaces[i]);
    budget_free(NULL, renderer, renderer_size(renderer->max_threads));
}

void renderer_start_threads(struct renderer *renderer)
{
    struct fault ignored;
    for (int i = renderer->pool.size; i < renderer->max_threads; i++) {
        if (!workspace_init(&renderer->workspaces[i], &ignored) ||
            !thread_pool_grow(&renderer->pool)) {
            workspace_finish(&renderer->workspaces[i]);
            return;
        }
    }
}
