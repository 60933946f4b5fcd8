/* SDL2_gfx on SDL's software renderer, with batching, and with SDL's own Bresenham for lines in
 * place of its slower default of drawing them point by point. */
#include "bench.h"

#include <SDL.h>
#include <SDL2_gfxPrimitives.h>

static uint32_t *target;
static SDL_Surface *surface;
static SDL_Renderer *renderer;

static void start(void)
{
    SDL_SetHint(SDL_HINT_RENDER_BATCHING, "1");
    SDL_SetHint("SDL_RENDER_LINE_METHOD", "2");
    target = target_create();
    surface =
        SDL_CreateRGBSurfaceWithFormatFrom(target, TARGET_WIDTH, TARGET_HEIGHT, 32,
                                           TARGET_STRIDE * sizeof *target, SDL_PIXELFORMAT_RGB888);
    renderer = surface ? SDL_CreateSoftwareRenderer(surface) : NULL;
    if (!renderer)
        bench_fail("SDL: %s", SDL_GetError());
}

static void stop(void)
{
    SDL_DestroyRenderer(renderer);
    SDL_FreeSurface(surface);
    free(target);
}

static void clear(void)
{
    target_clear(target);
}

static void fill_polygon(const int32_t *p, Uint32 color)
{
    Sint16 xs[ITEM_POINTS], ys[ITEM_POINTS];
    for (int i = 0; i < ITEM_POINTS; i++) {
        xs[i] = p[2 * i];
        ys[i] = p[2 * i + 1];
    }
    filledPolygonColor(renderer, xs, ys, ITEM_POINTS, color);
}

static void draw(const struct workload *w)
{
    for (int i = 0; i < ITEM_COUNT; i++) {
        const int32_t *p = workload_points(w, i);
        int x = w->items[i].x, y = w->items[i].y;
        /* It wants the bytes R, G, B and A, in that order in memory. */
        Uint32 color = SDL_SwapBE32(w->items[i].color << 8 | w->items[i].color >> 24);
        if (w->row == ROW_LINE)
            lineColor(renderer, p[0], p[1], p[2], p[3], color);
        else if (w->row == ROW_FILL_RECT || w->row == ROW_BLEND_RECT)
            boxColor(renderer, x, y, x + w->side - 1, y + w->side - 1, color);
        else if (w->row == ROW_FILL_POLYGON)
            fill_polygon(p, color);
        else if (w->row == ROW_FILL_CIRCLE)
            filledCircleColor(renderer, x, y, w->rx, color);
        else
            ellipseColor(renderer, x, y, w->rx, w->ry, color);
    }
    SDL_RenderFlush(renderer);
}

static void read_out(uint32_t *pixels)
{
    target_read(target, pixels);
}

const struct contender contender_sdl = {
    "sdl2_gfx", true,     EXACT_ROWS | ROW_BIT(BLEND_RECT), ROW_BIT(FILL_RECT), start, stop, clear,
    draw,       read_out,
};
