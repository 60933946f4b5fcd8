/* A shape's outline as straight edges in fixed point, filed by the rows that they cross. */
#pragma once

#include "base/arena.h"
#include "raster/smooth/cells.h"
#include "raster/smooth/vec.h"

enum {
    EDGES_LOOSE = 128, /* so many are quicker to look through than to file */
    EDGE_LEVELS = 6,
};

/* Edges are cut to this square, which holds every layer, and never to a clip: cutting moves their
 * ends by a rounding error, and a clip must not change a pixel. */
#define EDGES_WORLD ((struct extent){{-8192, -8192}, {24576, 24576}})

struct edge_chunk;

struct edge_set {
    struct box box; /* the visible pixels that the edges can cover */
    const struct edge *loose;
    uint32_t loose_count;
    /* The rest. The bins of level n are 16 << 2n rows high from `top`, and hold the edges that
     * start in them and are no higher. So a strip looks at few edges that miss it. */
    int32_t top;
    struct edge_chunk **bins[EDGE_LEVELS];
};

struct edge_builder {
    struct edge_set set;
    struct box visible; /* in subpixels, as is `reach` */
    struct box reach;
    struct edge beside[2]; /* what the latest edges left of `visible` come to */
    struct arena *arena;
    struct fault *fault;
    bool failed;
    struct edge loose[EDGES_LOOSE];
};

/* With no arena there is room for EDGES_LOOSE / 4 calls of edges_add. */
void edges_init(struct edge_builder *builder, struct box visible, struct arena *arena,
                struct fault *fault);

/* Takes pixels of any size. The edges must form closed outlines, but may come in any order. */
void edges_add(struct edge_builder *builder, struct vec from, struct vec to);
void edges_add_polygon(struct edge_builder *builder, const struct vec *corners, uint32_t count);

/* The set, still inside the builder. */
const struct edge_set *edges_end(struct edge_builder *builder);

/* The set, in the arena; or NULL, with the fault set, if anything has failed. */
const struct edge_set *edges_keep(struct edge_builder *builder);

void edges_to_cells(const struct edge_set *set, struct strip *strip, bool antialias);
