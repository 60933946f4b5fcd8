/* A shape's outline as straight edges in fixed point, sorted into bins by the rows that they
 * cross. */
#pragma once

#include "base/arena.h"
#include "raster/smooth/cells.h"
#include "raster/smooth/vec.h"

enum {
    EDGES_LOOSE = CELLS_BATCH, /* up to this many, a scan is quicker than bins */
    EDGES_CHUNK = 32,
    EDGES_CORNERS = EDGES_LOOSE / 4, /* cutting makes up to three edges of one */
    EDGE_LEVELS = 6,
};

/* Edges are cut to this square, which holds every layer, and never to a clip: cutting moves their
 * ends by a rounding error, and a clip must not change a pixel. */
#define EDGES_WORLD ((struct extent){{-8192, -8192}, {24576, 24576}})

struct edge_chunk;

struct edge_set {
    struct box box; /* holds the visible pixels that the edges cover */
    const struct edge *loose;
    uint32_t loose_count;
    /* The edges that are not in `loose`, in chunks of neighbours. The bins of level n are 16 << 2n
     * rows high, counted from `top`. Each holds the chunks that start in it and are no taller than
     * it, so a strip looks at few chunks that miss it. */
    int32_t top;
    struct edge_chunk **bins[EDGE_LEVELS];
};

struct edge_builder {
    struct edge_set set;
    struct box visible; /* in subpixels, as is `reach` */
    struct box reach;
    struct edge beside[2][2]; /* the merged edges left and right of `visible` */
    struct arena *arena;
    struct fault *fault;
    bool failed;
    struct edge loose[EDGES_LOOSE];
    struct edge next_chunk[EDGES_CHUNK];
    uint32_t next_count;
    int32_t next_top, next_bottom; /* of the edges in `next_chunk` */
};

void edges_init(struct edge_builder *builder, struct box visible, struct arena *arena,
                struct fault *fault);

/* Adds an edge, in pixel coordinates of any magnitude. The edges must form closed outlines, but may
 * come in any order. */
void edges_add(struct edge_builder *builder, struct vec from, struct vec to);

/* The same for the edges between 2 to EDGES_CHUNK + 1 points, which run backwards if `reversed`. */
void edges_add_chain(struct edge_builder *builder, const struct vec *points, uint32_t count,
                     bool reversed);

/* Returns the finished set, in the arena. If anything has failed, returns NULL with the fault
 * set. */
const struct edge_set *edges_keep(struct edge_builder *builder);

/* Builds the set for a polygon of 1 to EDGES_CORNERS corners, without an arena. The result points
 * into the builder. */
const struct edge_set *edges_of_polygon(struct edge_builder *builder, const struct vec *corners,
                                        uint32_t count, struct box visible);

void edges_to_cells(const struct edge_set *set, const struct strip *strip, bool antialias);
