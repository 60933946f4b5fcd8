/* Hashing of names and ids. Clients choose those and could make them collide, so each hash takes a
 * secret key, which must be odd. */
#pragma once

#include <stdint.h>

static inline uint32_t hash_name(const char *name, uint64_t key)
{
    uint64_t hash = key;
    for (; *name; name++) {
        hash = (hash ^ (uint8_t)*name) * key;
        hash ^= hash >> 29;
    }
    return (uint32_t)(hash * key >> 32);
}

static inline uint32_t hash_number(uint64_t number, uint64_t key)
{
    uint64_t hash = number * key;
    return (uint32_t)((hash ^ hash >> 32) * key >> 32);
}
