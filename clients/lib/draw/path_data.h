/* Drawing SVG path data. Programs and scripts repeat the same short strings for their icons, so a
 * string that comes a second time becomes a kept path. */
#pragma once

#include "rasterd.h"

enum {
    PATH_DATA_SETS = 32,
    PATH_DATA_WAYS = 4
};

/* The strings that share some bits of their hash, the most recently drawn first. */
struct path_data_set {
    struct path_data {
        uint32_t hash;
        char *text; /* NULL, like `path`, while the string has come only once */
        rd_path_t *path;
    } ways[PATH_DATA_WAYS];
};

/* Starts as zeros. */
struct path_data_cache {
    struct path_data_set sets[PATH_DATA_SETS];
};

void path_data_finish(struct path_data_cache *cache);
