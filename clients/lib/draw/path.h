/* Paths of moves, lines and cubic curves, and reading them from SVG path data. This needs no
 * screen, so it can be tested and fuzzed alone. */
#pragma once

#include <math.h>

#include "util/failure.h"
#include "wire.h"

enum path_verb {
    PATH_MOVE,
    PATH_LINE,
    PATH_CUBIC,
    PATH_CLOSE
};

/* Starts as zeros. */
struct path {
    uint8_t *verbs;
    struct wire_vector *points;
    uint32_t verb_count, point_count, capacity;
    struct wire_vector start, at; /* of the current subpath */
    int status;                   /* the first failure of the calls that add to it */
};

/* Whether a point is within the protocol's limits. A NaN is not. */
static inline bool path_holds(struct wire_vector point)
{
    return fabs(point.x) <= WIRE_COORD_MAX && fabs(point.y) <= WIRE_COORD_MAX;
}

/* Adds the path that the data describes, within the protocol's limits. */
bool path_parse(struct path *path, const char *data, struct failure *failure);

void path_move(struct path *path, struct wire_vector to);
void path_line(struct path *path, struct wire_vector to);
void path_lines(struct path *path, const struct wire_vector *points, uint32_t count);
void path_quadratic(struct path *path, struct wire_vector control, struct wire_vector to);
void path_cubic(struct path *path, struct wire_vector control0, struct wire_vector control1,
                struct wire_vector to);
void path_arc(struct path *path, struct wire_vector radii, double degrees, bool large,
              bool clockwise, struct wire_vector to);
void path_close(struct path *path);

/* See rd_path_arc. */
void path_circular_arc(struct path *path, struct wire_vector center, double radius, double start,
                       double end);

/* Whether every call that added to the path succeeded. */
bool path_check(const struct path *path, struct failure *failure);

/* Gives `to` the verbs and points of `from`. False when out of memory. */
bool path_copy(struct path *to, const struct path *from);

/* Empties the path, and keeps its memory. */
void path_clear(struct path *path);
void path_finish(struct path *path);
