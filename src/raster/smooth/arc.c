/* Arcs. Most are cut straight into chords. The rest become cubic curves that are short enough to
 * pass for the real thing, since those can be dashed, and skipped where they are out of view. */
#include "raster/smooth/trace.h"

#define RADIANS_PER_DEGREE (3.14159265358979323846 / 180)

enum {
    MOST_CHORDS = 1024
};

/* The sine and cosine are summed as series, since C libraries' own differ in the last bit. */
struct vec direction_of(double degrees)
{
    double quarters = floor(degrees / 90 + 0.5);
    double angle = (degrees - 90 * quarters) * RADIANS_PER_DEGREE, square = angle * angle;
    struct vec direction = {1, 1};
    for (int n = 16; n > 0; n -= 2) {
        direction.x = 1 - direction.x * square * (1.0 / (n * (n - 1)));
        direction.y = 1 - direction.y * square * (1.0 / (n * (n + 1)));
    }
    direction.y *= angle;
    for (int turns = (int)quarters & 3; turns > 0; turns--)
        direction = vec_turn(direction);
    return direction;
}

/* A cubic that spans `a` radians of the unit circle strays from it by less than a^6 / 50,000. */
static int count_cubics(double sweep_degrees, double radius_in_pixels)
{
    int count = max32((int)ceil(fabs(sweep_degrees) / 90), 1);
    for (; count < 1024; count *= 2) {
        double angle = sweep_degrees * RADIANS_PER_DEGREE / count, cube = angle * angle * angle;
        if (cube * cube / 50000 * radius_in_pixels < 0.001)
            break;
    }
    return count;
}

static struct vec on_ellipse(struct vec centre, struct vec radii, struct vec direction)
{
    return (struct vec){centre.x + radii.x * direction.x, centre.y + radii.y * direction.y};
}

/* Returns false if the arc needs cubics. */
static bool trace_chords(struct tracer *tracer, struct chord_arc arc, struct vec radii,
                         double sweep_degrees)
{
    double reach = greater(radii.x, radii.y) * tracer->style->most_scale;
    if (tracer->stroking) {
        double half = tracer->stroker.style.half_width;
        if (tracer->style->dash_count || radii.x != radii.y || radii.x <= half)
            return false;
        reach = radii.x + half;
    }
    double count = ceil(fabs(sweep_degrees) * RADIANS_PER_DEGREE /
                        chords_longest_step(reach, tracer->tolerance));
    if (!(count >= 1 && count <= MOST_CHORDS))
        return false;
    arc.count = (int)count;
    arc.chords = chords_of(direction_of(sweep_degrees / count / 2));
    if (tracer->stroking) {
        stroke_arc(&tracer->stroker, &arc, radii.x);
        tracer->at = on_ellipse(arc.centre, radii, arc.to);
        tracer->drawn = tracer->moved = true;
        return true;
    }
    struct vec at = vec_rotate(vec_scale(arc.from, arc.chords.bulge), arc.chords.half_step);
    for (int i = 0; i < arc.count; i++, at = vec_rotate(at, arc.chords.step))
        trace_line(tracer, on_ellipse(arc.centre, radii, at));
    trace_line(tracer, on_ellipse(arc.centre, radii, arc.to));
    return true;
}

void trace_arc(struct tracer *tracer, struct vec centre, struct vec radii, double from_degrees,
               double sweep_degrees, bool move)
{
    struct vec from = direction_of(from_degrees);
    (move ? trace_move : trace_line)(tracer, on_ellipse(centre, radii, from));
    struct chord_arc arc = {centre, from, .to = direction_of(from_degrees + sweep_degrees)};
    if (trace_chords(tracer, arc, radii, sweep_degrees))
        return;
    int count = count_cubics(sweep_degrees, greater(radii.x, radii.y) * tracer->style->most_scale);
    struct vec quarter = direction_of(sweep_degrees / count / 4);
    double handle = 4 * quarter.y / (3 * quarter.x);
    for (int i = 1; i <= count; i++) {
        struct vec to = direction_of(from_degrees + sweep_degrees * i / count);
        trace_cubic(tracer, (struct vec[]){
                                on_ellipse(centre, radii, vec_step(from, vec_turn(from), handle)),
                                on_ellipse(centre, radii, vec_step(to, vec_turn(to), -handle)),
                                on_ellipse(centre, radii, to),
                            });
        from = to;
    }
}
