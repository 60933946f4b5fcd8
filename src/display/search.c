#include "display/search.h"

#include <string.h>

/* Outputs that have been probed, best first. They stay open until one is chosen, because a second
 * probe of a monitor takes time and may make it flicker. */
struct candidates {
    int count;
    struct output *outputs[2 * NODES_MAX];
};

/* Cards of one rank are ordered by their address on the bus, which is the same at every boot.
 * Framebuffers keep the order of their numbers, since the consoles are on the first. */
static bool is_better(const struct output *a, const struct output *b)
{
    if (a->rank != b->rank || !a->connector[0])
        return a->rank < b->rank;
    char a_address[OUTPUT_PATH_MAX], b_address[OUTPUT_PATH_MAX];
    nodes_bus_address(a->device, a_address);
    nodes_bus_address(b->device, b_address);
    return strcmp(a_address, b_address) < 0;
}

static void add_candidates(struct candidates *list, struct search *search,
                           enum display_backend kind, const struct output *current,
                           const struct nodes *skip)
{
    struct nodes nodes;
    nodes_find(&nodes, kind, search->config->device);
    for (int i = 0; i < nodes.count; i++) {
        const char *path = nodes.paths[i];
        if ((current && strcmp(path, current->device) == 0) || (skip && nodes_have(skip, path)))
            continue;
#if HAVE_DRM
        struct output *output = (kind == DISPLAY_DRM ? drm_probe : fbdev_probe)(search, path);
#else
        struct output *output = fbdev_probe(search, path);
#endif
        if (!output)
            continue;
        int at = list->count++;
        for (; at > 0 && is_better(output, list->outputs[at - 1]); at--)
            list->outputs[at] = list->outputs[at - 1];
        list->outputs[at] = output;
    }
}

static bool is_fbdev_requested(const struct display_config *config)
{
    return config->backend == DISPLAY_FBDEV || config->device || !HAVE_DRM;
}

/* A card that is busy is waited for, and nothing is used that may be the same screen. A card's
 * fbdev emulation is used only if the user asked for fbdev or if a card failed with an error. */
static bool may_use(const struct search *search, const struct output *output)
{
    if (output->rank >= RANK_FRAMEBUFFER && search->failure == SEARCH_BUSY)
        return false;
    return !output->emulated || is_fbdev_requested(search->config) ||
           search->failure == SEARCH_ERROR;
}

/* Tries the candidates up to the rank `worst`, and removes those from the list. Opening a card may
 * have made us its DRM master, so each one that fails is closed at once. */
static struct output *enable_first(struct candidates *list, struct search *search,
                                   const struct output *current, enum output_rank worst)
{
    while (list->count > 0 && list->outputs[0]->rank <= worst) {
        struct output *output = list->outputs[0];
        list->count--;
        for (int i = 0; i < list->count; i++)
            list->outputs[i] = list->outputs[i + 1];
        if ((!current || is_better(output, current)) && may_use(search, output) &&
            output->ops->enable(output, search))
            return output;
        search->warning = (struct fault){0};
        output->ops->close(output);
    }
    return NULL;
}

struct output *search_best_output(struct search *search, const struct output *current,
                                  const struct nodes *skip)
{
    const struct display_config *config = search->config;
    struct candidates list = {0};
    if (HAVE_DRM && config->backend != DISPLAY_FBDEV)
        add_candidates(&list, search, DISPLAY_DRM, current, skip);
    struct output *output = enable_first(&list, search, current, RANK_UNKNOWN_STATUS);

    if (!output && config->backend != DISPLAY_DRM &&
        (!config->connector || is_fbdev_requested(config)) &&
        (!current || current->rank > RANK_FRAMEBUFFER))
        add_candidates(&list, search, DISPLAY_FBDEV, current, NULL);
    if (!output)
        output = enable_first(&list, search, current, RANK_FIRMWARE_FRAMEBUFFER);

    for (int i = 0; i < list.count; i++)
        list.outputs[i]->ops->close(list.outputs[i]);
    return output;
}
