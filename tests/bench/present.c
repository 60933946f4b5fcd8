/* The cost of getting a picture into scan-out memory, through display.h on the virtual display.
 * Usage: present [--json]. RASTERD_SIMD picks the tier. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "display/display.h"

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    ROUNDS = 31,
    FRAMES = 6, /* in a round */
    UPDATE = 64,
    UPDATES = 500 /* in a round */
};

struct screen {
    struct loop loop;
    struct display *display;
    uint32_t *picture;
    int32_t width, height;
    uint64_t shown;
};

static _Noreturn void die(const char *why)
{
    (void)fprintf(stderr, "present: %s\n", why);
    exit(1);
}

/* Time on the CPU, which leaves out the time that other processes take. */
static double seconds(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now) != 0)
        die("no clock");
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values)
{
    qsort(values, ROUNDS, sizeof *values, by_value);
    return values[ROUNDS / 2];
}

static uint32_t *new_noise(size_t count)
{
    uint32_t *pixels = aligned_alloc(64, count * sizeof *pixels);
    if (!pixels)
        die("no memory");
    for (size_t i = 0; i < count; i++)
        pixels[i] = (uint32_t)i * 2654435761U | 0xff000000;
    return pixels;
}

static const uint32_t *fetch(void *data, struct box box, uint32_t *scratch, ptrdiff_t *stride)
{
    (void)scratch;
    struct screen *screen = data;
    *stride = screen->width;
    return screen->picture + box.y0 * *stride + box.x0;
}

static void shown(void *data, uint64_t ticket, uint64_t time)
{
    (void)time;
    ((struct screen *)data)->shown = ticket;
}

static void changed(void *data)
{
    (void)data;
}

/* Seconds a frame. */
static double screen_time(struct screen *screen, struct box box, int frames)
{
    struct region damage = {1, {box}};
    double start = seconds();
    for (int i = 0; i < frames; i++)
        for (uint64_t ticket = display_show(screen->display, &damage); screen->shown < ticket;)
            if (!loop_dispatch(&screen->loop, -1))
                die("the event loop failed");
    return (seconds() - start) / frames;
}

static void screen_open(struct screen *screen, struct display_config config)
{
    config.backend = DISPLAY_VIRTUAL;
    config.unpaced = true;
    struct fault fault = {.text = "no event loop"};
    struct display_listener listener = {fetch, shown, changed, .data = screen};
    *screen = (struct screen){.picture = new_noise((size_t)config.width * config.height)};
    if (loop_init(&screen->loop) && simd_choose(getenv("RASTERD_SIMD"), &config.simd, &fault))
        screen->display = display_create(&screen->loop, &config, &listener, &fault);
    if (!screen->display)
        die(fault.text);
    screen->width = display_info(screen->display)->width;
    screen->height = display_info(screen->display)->height;
    screen_time(screen, box_at(0, 0, screen->width, screen->height), 2);
}

/* Work that was not done must not count: the high bits of each channel survive every format. */
static void screen_close(struct screen *screen)
{
    uint32_t *row = new_noise(screen->width / 16 * 16 + 16);
    for (int32_t y = 0; y < screen->height; y += 7) {
        display_read(screen->display, y, 1, row);
        for (int32_t x = 0; x < screen->width; x++)
            for (int shift = 0; shift < 24; shift += 8)
                if (abs((int)(row[x] >> shift & 255) -
                        (int)(screen->picture[y * screen->width + x] >> shift & 255)) > 8)
                    die("the screen does not show the picture");
    }
    free(row);
    display_destroy(screen->display);
    loop_finish(&screen->loop);
    free(screen->picture);
}

/* memcpy moves the bytes that a present reads and writes, on average, and to two buffers in turn.
 */
static void compare_with_memcpy(struct display_config config, int bytes, uint32_t *const targets[2],
                                double result[2])
{
    static void *(*volatile const copy)(void *, const void *, size_t) = memcpy;
    struct screen screen;
    screen_open(&screen, config);
    double ours[ROUNDS], theirs[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        ours[round] = screen_time(&screen, box_at(0, 0, screen.width, screen.height), FRAMES);
        double start = seconds();
        for (int i = 0; i < FRAMES; i++)
            copy(targets[i % 2], screen.picture, (size_t)WIDTH * HEIGHT * (4 + bytes) / 2);
        theirs[round] = (seconds() - start) / FRAMES;
    }
    screen_close(&screen);
    result[0] = median(ours);
    result[1] = median(theirs);
}

static void run_full_screens(bool json)
{
    static const struct {
        const char *format;
        int bytes;
        bool dither;
    } rows[] = {
        {"xrgb8888", 4, false}, {"xbgr8888", 4, false}, {"argb8888", 4, false},
        {"abgr8888", 4, false}, {"rgb888", 3, false},   {"bgr888", 3, false},
        {"rgb565", 2, false},   {"bgr565", 2, false},   {"rgb565", 2, true},
    };
    uint32_t *const targets[2] = {new_noise(WIDTH * HEIGHT), new_noise(WIDTH * HEIGHT)};
    printf(json ? "{\"full_screen\": ["
                : "Speed of a 1920x1080 present against memcpy, at each rotation\n"
                  "                        0     90    180    270");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (!json)
            printf("\n%-8s %-9s", rows[i].format, rows[i].dither ? "dithered" : "");
        for (int rotate = 0; rotate < 360; rotate += 90) {
            double time[2];
            compare_with_memcpy((struct display_config){.format = rows[i].format,
                                                        .width = WIDTH,
                                                        .height = HEIGHT,
                                                        .rotate = rotate,
                                                        .dither = rows[i].dither},
                                rows[i].bytes, targets, time);
            if (json)
                printf("%s\n  {\"format\": \"%s\", \"dither\": %s, \"rotate\": %d, \"present_us\": "
                       "%.1f, \"memcpy_us\": %.1f, \"ratio\": %.3f}",
                       i || rotate ? "," : "", rows[i].format, rows[i].dither ? "true" : "false",
                       rotate, time[0] * 1e6, time[1] * 1e6, time[1] / time[0]);
            else
                printf(" %5.2fx", time[1] / time[0]);
        }
    }
    free(targets[0]);
    free(targets[1]);
}

static void run_small_updates(bool json)
{
    struct screen small, large;
    screen_open(&small, (struct display_config){.width = 800, .height = 480});
    screen_open(&large, (struct display_config){.width = 3840, .height = 2160});
    double on_small[ROUNDS], on_large[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        struct box box = box_at(21 * round, 13 * round, UPDATE, UPDATE);
        on_small[round] = screen_time(&small, box, UPDATES);
        on_large[round] = screen_time(&large, box, UPDATES);
    }
    screen_close(&small);
    screen_close(&large);
    double a = median(on_small) * 1e6, b = median(on_large) * 1e6;
    printf(json ? "],\n \"small_update\": {\"us_800x480\": %.3f, \"us_3840x2160\": %.3f, "
                  "\"ratio\": %.3f}}\n"
                : "\n\nA 64x64 update: %.2f us at 800x480, %.2f us at 3840x2160, %.2fx the time\n",
           a, b, b / a);
}

int main(int argc, char **argv)
{
    bool json = argc == 2 && strcmp(argv[1], "--json") == 0;
    if (argc > 1 && !json) {
        (void)fputs("Usage: present [--json]\n", stderr);
        return 2;
    }
    run_full_screens(json);
    run_small_updates(json);
    return 0;
}
