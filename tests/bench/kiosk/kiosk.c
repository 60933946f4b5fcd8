/* The kiosk frames, in CPU time against each peer that is installed. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "rows.h"
#include "trial.h"

enum {
    MOST_ROUNDS = 99,
    BLOCK = 8,
    CHECKED_FRAME = 3,
};
#define SAMPLE_TIME (30 * MILLISECOND)

static const struct panel panels[] = {
    {"1920x1080", 1920, 1080, "xrgb8888", 0},
    {"800x480", 480, 800, "rgb565", 90},
};
static const char *const size_names[ROW_SIZES] = {"whole", "half", "quarter"};
static const struct canvas *const canvases[] = {&canvas_rasterd, KIOSK_PEERS};

enum {
    PANELS = sizeof panels / sizeof *panels,
    CANVASES = sizeof canvases / sizeof(struct canvas *),
};

struct options {
    bool json;
    int rounds, count;
    char **filters;
};

/* Sums of the logarithms of each canvas's time over ours. */
struct mean {
    double logs[CANVASES];
    int count;
};

struct means {
    struct mean all, by_panel[PANELS], by_size[ROW_SIZES];
};

/* If any filter is one of the names of this kind, the name must be among the filters. */
static bool is_picked(const struct options *options, const char *name,
                      bool (*is_kind)(const char *))
{
    bool filtered = false;
    for (int i = 0; i < options->count; i++) {
        if (strcmp(options->filters[i], name) == 0)
            return true;
        filtered |= is_kind(options->filters[i]);
    }
    return !filtered;
}

static bool is_row(const char *word)
{
    for (int i = 0; i < row_count; i++)
        if (strcmp(word, rows[i].name) == 0)
            return true;
    return false;
}

static bool is_panel(const char *word)
{
    for (int i = 0; i < PANELS; i++)
        if (strcmp(word, panels[i].name) == 0)
            return true;
    return false;
}

static bool is_size(const char *word)
{
    for (int i = 0; i < ROW_SIZES; i++)
        if (strcmp(word, size_names[i]) == 0)
            return true;
    return false;
}

/* The most by which the mean of a channel differs in any block. */
static double worst_block(const struct panel *panel, const uint32_t *ours, const uint32_t *theirs)
{
    int32_t worst = 0;
    for (int32_t i = 0; i < panel->width / BLOCK * (panel->height / BLOCK) * 3; i++) {
        int32_t block = i / 3, shift = i % 3 * 8, across = panel->width / BLOCK, sum = 0;
        int32_t corner = (block / across * panel->width + block % across) * BLOCK;
        for (int32_t k = 0; k < BLOCK * BLOCK; k++) {
            int32_t at = corner + k / BLOCK * panel->width + k % BLOCK;
            sum += (int32_t)(ours[at] >> shift & 255) - (int32_t)(theirs[at] >> shift & 255);
        }
        worst = max32(worst, abs(sum));
    }
    return (double)worst / (BLOCK * BLOCK);
}

static void draw_frame(const struct canvas *canvas, const struct row *row,
                       const struct stage *stage, int frame)
{
    canvas->show(row->draw(canvas, stage, frame));
}

/* Opens every canvas, and stores how far each one's picture is from ours. */
static void set_up(const struct panel *panel, const struct row *row, const struct stage *stage,
                   double differences[CANVASES])
{
    size_t count = (size_t)panel->width * panel->height;
    uint32_t *ours = malloc(2 * count * sizeof *ours), *theirs = ours + count;
    trial_require(ours != NULL, "out of memory");
    for (int i = 0; i < CANVASES; i++) {
        const struct canvas *canvas = canvases[i];
        canvas->open(panel);
        for (int id = 0; id < CANVAS_PICTURES && stage->bitmaps[id].pixels; id++)
            canvas->keep_picture(id, &stage->bitmaps[id]);
        if (row->keep)
            row->keep(canvas, stage);
        for (int frame = 0; frame <= CHECKED_FRAME; frame++)
            draw_frame(canvas, row, stage, frame);
        canvas->read(i ? theirs : ours);
        differences[i] = i ? worst_block(panel, ours, theirs) : 0;
        if (differences[i] > row->tolerance) {
            (void)fprintf(stderr, "bench: %s on %s differs from %s's by %.1f levels in a block\n",
                          row->name, panel->name, canvas->name, differences[i]);
            exit(EXIT_FAILURE);
        }
    }
    free(ours);
}

static uint64_t cpu_time(const struct canvas *canvas)
{
    return trial_clock(CLOCK_PROCESS_CPUTIME_ID) +
           (canvas->other_cpu_time ? canvas->other_cpu_time() : 0);
}

/* Nanoseconds for a frame. The first two warm the caches, and are not counted. */
static double sample(const struct canvas *canvas, const struct row *row, const struct stage *stage,
                     int *frame)
{
    draw_frame(canvas, row, stage, ++*frame);
    draw_frame(canvas, row, stage, ++*frame);
    uint64_t start = cpu_time(canvas), end = clock_now() + SAMPLE_TIME;
    int first = *frame;
    while (clock_now() < end)
        draw_frame(canvas, row, stage, ++*frame);
    return (double)(cpu_time(canvas) - start) / max32(*frame - first, 1);
}

static void measure(const struct panel *panel, const struct row *row, int size, int rounds,
                    double times[CANVASES], double differences[CANVASES])
{
    int32_t width = panel->width >> size, height = panel->height >> size;
    struct stage stage = {
        .box = box_at((panel->width - width) / 3, (panel->height - height) / 3, width, height)};
    if (row->make)
        row->make(&stage);
    set_up(panel, row, &stage, differences);
    double samples[CANVASES][MOST_ROUNDS];
    int frames[CANVASES] = {0};
    for (int round = 0; round < rounds; round++)
        for (int i = 0; i < CANVASES; i++)
            samples[i][round] = sample(canvases[i], row, &stage, &frames[i]);
    for (int i = 0; i < CANVASES; i++) {
        times[i] = trial_quantile(samples[i], rounds, 0.5);
        canvases[i]->close();
    }
    for (int id = 0; id < CANVAS_PICTURES; id++)
        free(stage.bitmaps[id].pixels);
}

static void mean_add(struct mean *mean, const double times[CANVASES])
{
    for (int i = 0; i < CANVASES; i++)
        mean->logs[i] += log(times[i] / times[0]);
    mean->count++;
}

/* A line for one frame, with its times and differences, or for a mean of frames, with NULL. */
static void print_line(const struct options *options, const char *row, const char *panel,
                       const char *size, const struct mean *mean, const double *times,
                       const double *differences)
{
    static const char *comma = "";
    if (!times && mean->count < 2)
        return;
    if (options->json)
        printf("%s\n  {\"row\": \"%s\", \"panel\": \"%s\", \"size\": \"%s\"", comma, row, panel,
               size);
    else
        printf("%-16s %-10s %-8s", row, panel, size);
    comma = ",";
    for (int i = 0; i < CANVASES; i++) {
        double ratio = exp(mean->logs[i] / mean->count);
        if (options->json && times)
            printf(", \"%s\": {\"ratio\": %.3f, \"microseconds\": %.1f, \"difference\": %.1f}",
                   canvases[i]->name, ratio, times[i] / 1000, differences[i]);
        else if (options->json)
            printf(", \"%s\": {\"ratio\": %.3f}", canvases[i]->name, ratio);
        else if (times)
            printf(i ? " %9.1f %6.2fx" : " %9.1f", times[i] / 1000, ratio);
        else
            printf(i ? " %9s %6.2fx" : " %9s", "", ratio);
    }
    printf(options->json ? "}" : "\n");
    (void)fflush(stdout);
}

static void run_row(const struct options *options, const struct row *row, struct means *means)
{
    struct mean of_row = {0};
    for (int i = 0; i < PANELS * ROW_SIZES; i++) {
        const struct panel *panel = &panels[i / ROW_SIZES];
        const char *size = size_names[i % ROW_SIZES];
        if (!is_picked(options, panel->name, is_panel) || !is_picked(options, size, is_size))
            continue;
        double times[CANVASES], differences[CANVASES];
        measure(panel, row, i % ROW_SIZES, options->rounds, times, differences);
        struct mean alone = {0};
        mean_add(&alone, times);
        mean_add(&of_row, times);
        if (row->in_means) {
            mean_add(&means->by_panel[i / ROW_SIZES], times);
            mean_add(&means->by_size[i % ROW_SIZES], times);
            mean_add(&means->all, times);
        }
        print_line(options, row->name, panel->name, size, &alone, times, differences);
    }
    print_line(options, row->name, "all", "all", &of_row, NULL, NULL);
}

/* The filters are gathered at the start of `argv`. */
static bool read_options(struct options *options, int argc, char **argv)
{
    *options = (struct options){.rounds = 7, .filters = argv};
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--json") == 0)
            options->json = true;
        else if (strcmp(argv[i], "--rounds") == 0 && i + 1 < argc)
            options->rounds = (int)strtol(argv[++i], NULL, 10);
        else if (is_row(argv[i]) || is_panel(argv[i]) || is_size(argv[i]))
            options->filters[options->count++] = argv[i];
        else
            return false;
    }
    return options->rounds >= 1 && options->rounds <= MOST_ROUNDS;
}

static void print_usage(void)
{
    printf("kiosk takes --rounds 1 to %d, and these filters:\n ", MOST_ROUNDS);
    for (int i = 0; i < PANELS; i++)
        printf(" %s", panels[i].name);
    for (int i = 0; i < ROW_SIZES; i++)
        printf("%s %s", i ? "" : "\n ", size_names[i]);
    for (int i = 0; i < row_count; i++)
        printf("%s %s", i % 6 ? "" : "\n ", rows[i].name);
    printf("\n");
}

static void print_heading(int rounds)
{
    printf("Microseconds of CPU time for a frame, median of %d rounds, and each peer's over ours.\n"
           "\"all\" is a geometric mean. Those of all rows leave out:",
           rounds);
    for (int i = 0; i < row_count; i++)
        if (!rows[i].in_means)
            printf(" %s", rows[i].name);
    printf("\n\n%-16s %-10s %-8s", "row", "panel", "size");
    for (int i = 0; i < CANVASES; i++)
        printf(i ? " %9s        " : " %9s", canvases[i]->name);
    printf("\n");
}

int main(int argc, char **argv)
{
    struct options options;
    if (!read_options(&options, argc, argv)) {
        print_usage();
        return strcmp(argv[1], "--help") == 0 ? EXIT_SUCCESS : 2;
    }
    if (options.json)
        printf("[");
    else
        print_heading(options.rounds);
    struct means means = {0};
    for (int i = 0; i < row_count; i++)
        if (is_picked(&options, rows[i].name, is_row))
            run_row(&options, &rows[i], &means);
    for (int i = 0; i < PANELS; i++)
        print_line(&options, "all", panels[i].name, "all", &means.by_panel[i], NULL, NULL);
    for (int i = 0; i < ROW_SIZES; i++)
        print_line(&options, "all", "all", size_names[i], &means.by_size[i], NULL, NULL);
    print_line(&options, "all", "all", "all", &means.all, NULL, NULL);
    if (options.json)
        printf("\n]\n");
    return EXIT_SUCCESS;
}
