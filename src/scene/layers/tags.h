/* The names of one layer's tags. Each pixel holds an id, 0 for none. The pixels of each id are
 * counted, so a name is known to be free as soon as its last pixel is drawn over. */
#pragma once

#include "scene/layers/buffer.h"
#include "scene/scene.h"

enum {
    TAGS_MAX = LAYER_TAG_IDS - 1
};

struct tag {
    char name[SCENE_NAME_MAX + 1]; /* "" in a free slot */
    uint64_t frame;                /* the serial of the last frame that used it */
    uint32_t next;                 /* in its bucket, or among the free slots */
};

/* Starts as all zeros but for the key. */
struct tags {
    uint64_t key;
    uint32_t capacity, free;
    struct tag *slots;
    uint32_t *counts, *buckets;
    struct account *account;
    struct box extent; /* around every pixel that has a tag */
};

void tags_finish(struct tags *tags);

/* Makes room for that many ids, charged to `account`. Ids stay as they are. */
bool tags_reserve(struct tags *tags, uint32_t capacity, struct account *account,
                  struct fault *fault);

/* Frees the names that have no pixels, unless frame `oldest` or a later one has used them. */
void tags_collect(struct tags *tags, uint64_t oldest);

/* Returns the name's id, or 0 on failure. To make room it may call tags_collect with `frame`. */
uint32_t tags_intern(struct tags *tags, const char *name, uint64_t frame, struct fault *fault);

/* Counts the names that have pixels. */
uint32_t tags_in_use(const struct tags *tags);
