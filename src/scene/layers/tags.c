#include "scene/layers/tags.h"

#include "base/hash.h"

#include <string.h>

enum {
    LEAST_CAPACITY = 32
};

static size_t table_bytes(uint32_t capacity)
{
    return capacity * (sizeof(struct tag) + 2 * sizeof(uint32_t));
}

static uint32_t *bucket_of(const struct tags *tags, const char *name)
{
    return &tags->buckets[hash_name(name, tags->key) & (tags->capacity - 1)];
}

void tags_finish(struct tags *tags)
{
    if (tags->account)
        budget_free(&tags->account->budget, tags->slots, table_bytes(tags->capacity));
    account_release(tags->account);
    *tags = (struct tags){.key = tags->key};
}

void tags_collect(struct tags *tags, uint64_t oldest)
{
    memset(tags->buckets, 0, tags->capacity * sizeof *tags->buckets);
    tags->free = 0;
    for (uint32_t id = tags->capacity - 1; id > 0; id--) {
        struct tag *tag = &tags->slots[id];
        if (tags->counts[id] == 0 && tag->frame < oldest)
            tag->name[0] = '\0';
        uint32_t *list = tag->name[0] ? bucket_of(tags, tag->name) : &tags->free;
        tag->next = *list;
        *list = id;
    }
}

bool tags_reserve(struct tags *tags, uint32_t capacity, struct account *account,
                  struct fault *fault)
{
    if (capacity <= tags->capacity && account == tags->account)
        return true;
    struct tags grown = {.key = tags->key, .capacity = LEAST_CAPACITY, .extent = tags->extent};
    while (grown.capacity < capacity || grown.capacity < tags->capacity)
        grown.capacity *= 2;
    grown.slots = budget_alloc(&account->budget, table_bytes(grown.capacity), fault);
    if (!grown.slots)
        return false;
    memset(grown.slots, 0, table_bytes(grown.capacity));
    grown.counts = (uint32_t *)(grown.slots + grown.capacity);
    grown.buckets = grown.counts + grown.capacity;
    grown.account = account_hold(account);
    if (tags->capacity) {
        memcpy(grown.slots, tags->slots, tags->capacity * sizeof *tags->slots);
        memcpy(grown.counts, tags->counts, tags->capacity * sizeof *tags->counts);
    }
    tags_finish(tags);
    *tags = grown;
    tags_collect(tags, 0);
    return true;
}

static bool make_room(struct tags *tags, uint64_t frame, struct fault *fault)
{
    tags_collect(tags, frame);
    uint32_t spare = 0;
    for (uint32_t id = tags->free; id; id = tags->slots[id].next)
        spare++;
    if (spare < tags->capacity / 2 && tags->capacity <= TAGS_MAX)
        return tags_reserve(tags, tags->capacity * 2, tags->account, fault);
    return spare > 0 || fault_set(fault, FAULT_LIMIT, "a layer holds at most %d tags", TAGS_MAX);
}

uint32_t tags_intern(struct tags *tags, const char *name, uint64_t frame, struct fault *fault)
{
    uint32_t id = *bucket_of(tags, name);
    while (id && strcmp(tags->slots[id].name, name) != 0)
        id = tags->slots[id].next;
    if (!id) {
        if (!tags->free && !make_room(tags, frame, fault))
            return 0;
        id = tags->free;
        tags->free = tags->slots[id].next;
        uint32_t *bucket = bucket_of(tags, name);
        tags->slots[id] = (struct tag){.next = *bucket};
        memcpy(tags->slots[id].name, name, strlen(name) + 1);
        *bucket = id;
    }
    tags->slots[id].frame = frame;
    return id;
}

uint32_t tags_in_use(const struct tags *tags)
{
    uint32_t count = 0;
    for (uint32_t id = 1; id < tags->capacity; id++)
        count += tags->counts[id] != 0;
    return count;
}
