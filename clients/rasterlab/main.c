/* rasterlab: runs, traces and compares the classical rasterisation algorithms. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "options.h"
#include "picture.h"

static bool run_method(const struct options *options, int method, struct result *result)
{
    const struct figure *figure = &options->figure;
    const struct method *chosen = &figure->family->methods[method];
    bool headed = options->compare && (options->trace || options->points);
    if (headed)
        printf("# %s\n", chosen->name);
    if (!result_init(result, figure, chosen, options->trace ? stdout : NULL))
        return false;
    if (options->trace && options->points)
        putchar('\n');
    if (options->points && !result_print_points(result, stdout))
        return false;
    if (headed)
        putchar('\n');
    return !(options->compare || options->output || options->show) ||
           result_measure(result, figure);
}

/* Runs the chosen method, or all of them for --compare. A picture also needs the reference method,
 * to mark the pixels that only rasterd draws. */
static bool run_methods(const struct options *options, struct result *results)
{
    const struct family *family = options->figure.family;
    for (int i = 0; i < family->method_count; i++) {
        bool done = true;
        if (options->compare || i == options->method)
            done = run_method(options, i, &results[i]);
        else if (i == family->reference && (options->output || options->show))
            done = result_init(&results[i], &options->figure, &family->methods[i], NULL);
        if (!done)
            return print_error("out of memory");
    }
    return true;
}

static void print_table(const struct picture *picture)
{
    printf("%-12s %8s %7s %8s %9s %12s %8s\n", "method", "pixels", "gaps", "repeats", "distance",
           "time", "differs");
    for (int i = 0; i < picture->count; i++) {
        const struct result *result = &picture->results[i];
        printf("%-12s %8zu %7zu %8zu %9.3f %10.2fus %8zu\n", result->method->name, result->count,
               result->gaps, result->repeats, result->distance, result->seconds * 1e6,
               result_difference(result, picture->reference));
    }
}

static bool is_connected(const rd_screen *screen)
{
    return rd_status(screen) == RD_OK || print_error("%s", rd_error(screen));
}

static bool save(const struct options *options, const struct picture *picture)
{
    struct layout layout = layout_choose(picture->figure, picture->count, options->cell,
                                         options->width, options->height);
    rd_screen *screen = rd_connect_virtual(layout.width, layout.height, NULL, NULL);
    bool saved = is_connected(screen) && picture_draw(screen, picture, &layout);
    if (saved) {
        const rd_picture *shot = rd_screenshot(screen);
        if (!shot || rd_picture_save(shot, options->output) != RD_OK)
            saved = print_error("%s", rd_error(screen));
    }
    rd_close(screen);
    return saved;
}

static bool show(const struct options *options, const struct picture *picture)
{
    rd_screen *screen = rd_connect(options->socket);
    bool shown = is_connected(screen);
    if (shown) {
        struct layout layout = layout_choose(picture->figure, picture->count, options->cell,
                                             rd_screen_width(screen), rd_screen_height(screen));
        shown = picture_draw(screen, picture, &layout);
    }
    rd_close(screen);
    return shown;
}

static bool run(const struct options *options)
{
    const struct family *family = options->figure.family;
    struct result results[FAMILY_METHODS_MAX] = {0};
    const struct picture picture = {
        .figure = &options->figure,
        .results = options->compare ? results : &results[options->method],
        .count = options->compare ? family->method_count : 1,
        .reference = &results[family->reference],
    };
    bool done = run_methods(options, results);
    if (done && options->compare)
        print_table(&picture);
    done = done && (!options->output || save(options, &picture)) &&
           (!options->show || show(options, &picture));
    for (int i = 0; i < FAMILY_METHODS_MAX; i++)
        result_finish(&results[i]);
    return done;
}

int main(int argc, char **argv)
{
    struct options options;
    int status;
    if (options_parse(&options, argc, argv, &status))
        status = run(&options) ? EXIT_SUCCESS : EXIT_FAILURE;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        print_error("cannot write to standard output: %s", strerror(errno));
        return EXIT_FAILURE;
    }
    return status;
}
