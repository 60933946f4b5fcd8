/* A helicoid and a catenoid, turning. Each is a mesh of small filled quadrilaterals with their
 * edges drawn, painted from the back to the front.
 *
 *     surfaces [FRAMES]      with no number, it runs until it is stopped */
#include <math.h>
#include <rasterd.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    AROUND = 48,
    ALONG = 12,
    FACETS = AROUND * ALONG
};

/* y is up, and z points at the viewer. */
struct point3 {
    double x, y, z;
};

/* u and v run from -1 to 1, and the surface fits a ball of radius 1.3. */
struct surface {
    struct point3 (*at)(double u, double v);
    uint32_t front, back; /* the colours of its two sides */
};

struct facet {
    rd_point corners[4];
    double depth;
    rd_rgba fill, edge;
};

static struct point3 helicoid(double u, double v)
{
    return (struct point3){0.8 * v * cos(u * M_PI), u, 0.8 * v * sin(u * M_PI)};
}

static struct point3 catenoid(double u, double v)
{
    double waist = 0.42, radius = waist * cosh(1.55 * v);
    return (struct point3){radius * cos(u * M_PI), waist * 1.55 * v, radius * sin(u * M_PI)};
}

/* Spins the point about the surface's axis, then leans that axis towards the viewer. */
static struct point3 view(struct point3 p, double spin)
{
    double lean = 0.42 + 0.16 * sin(spin);
    double x = p.x * cos(spin) + p.z * sin(spin), z = p.z * cos(spin) - p.x * sin(spin);
    return (struct point3){x, p.y * cos(lean) - z * sin(lean), z * cos(lean) + p.y * sin(lean)};
}

/* The cross product of the diagonals, with length 1. */
static struct point3 normal_of(const struct point3 p[4])
{
    struct point3 a = {p[2].x - p[0].x, p[2].y - p[0].y, p[2].z - p[0].z};
    struct point3 b = {p[3].x - p[1].x, p[3].y - p[1].y, p[3].z - p[1].z};
    struct point3 n = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    double length = sqrt(n.x * n.x + n.y * n.y + n.z * n.z);
    return (struct point3){n.x / length, n.y / length, n.z / length};
}

static rd_rgba lit(uint32_t rgb, double light)
{
    rd_rgba color = rd_rgb(rgb);
    return (rd_rgba){color.r * light, color.g * light, color.b * light, 255};
}

static struct facet facet_at(const struct surface *surface, int i, int j, double spin, double scale)
{
    struct facet facet = {0};
    struct point3 p[4];
    for (int k = 0; k < 4; k++) {
        double u = 2.0 * (i + (k == 1 || k == 2)) / AROUND - 1,
               v = 2.0 * (j + (k >= 2)) / ALONG - 1;
        p[k] = view(surface->at(u, v), spin);
        facet.corners[k] = (rd_point){lround(p[k].x * scale), lround(-p[k].y * scale)};
        facet.depth += p[k].z;
    }
    struct point3 normal = normal_of(p);
    double light = 0.4 + 0.6 * fabs(-0.36 * normal.x + 0.48 * normal.y + 0.8 * normal.z);
    uint32_t side = normal.z < 0 ? surface->front : surface->back;
    facet.fill = lit(side, light);
    facet.edge = lit(side, light * 0.45);
    return facet;
}

static int farthest_first(const void *a, const void *b)
{
    double first = ((const struct facet *)a)->depth, second = ((const struct facet *)b)->depth;
    return (first > second) - (first < second);
}

static void draw_surface(rd_screen *screen, const struct surface *surface, double spin,
                         double scale)
{
    struct facet facets[FACETS];
    for (int i = 0; i < FACETS; i++)
        facets[i] = facet_at(surface, i / ALONG, i % ALONG, spin, scale);
    qsort(facets, FACETS, sizeof *facets, farthest_first);
    for (int i = 0; i < FACETS; i++) {
        rd_color(screen, facets[i].fill);
        rd_fill_polygon(screen, facets[i].corners, 4);
        rd_color(screen, facets[i].edge);
        rd_polygon(screen, facets[i].corners, 4);
    }
}

static int show_frame(rd_screen *screen, double spin)
{
    static const struct surface surfaces[] = {{helicoid, 0x5ec8ff, 0xffc857},
                                              {catenoid, 0xff7a90, 0x6fe8c0}};
    double width = rd_screen_width(screen), height = rd_screen_height(screen);
    rd_clear(screen, rd_rgb(0x0d1120));
    for (int i = 0; i < 2; i++) {
        rd_save(screen);
        rd_translate(screen, floor(width * (0.25 + 0.48 * i)), floor(height / 2));
        draw_surface(screen, &surfaces[i], spin, fmin(width / 4.8, height / 2.7));
        rd_restore(screen);
    }
    return rd_commit(screen); /* returns when the frame is shown, which paces the loop */
}

int main(int argc, char **argv)
{
    char *end = NULL;
    long long frames = argc > 1 ? strtoll(argv[1], &end, 10) : INT64_MAX;
    if (argc > 2 || frames < 1 || (end && *end)) {
        fputs("Usage: surfaces [FRAMES]\n", stderr);
        return 2;
    }
    rd_screen *screen = rd_connect(NULL);
    int status = RD_OK;
    for (long long frame = 0; frame < frames && status == RD_OK; frame++)
        status = show_frame(screen, (double)(frame % 480) / 480 * 2 * M_PI);
    if (status < 0)
        fprintf(stderr, "surfaces: %s\n", rd_error(screen));
    rd_close(screen);
    return status < 0;
}
