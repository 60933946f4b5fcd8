#include "options.h"

#include <ctype.h>
#include <getopt.h>
#include <rasterd.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const struct family *const families[] = {&line_family, &circle_family, &ellipse_family,
                                                &polygon_family, NULL};

/* The arguments as they were typed, before they are checked against the figure's family. */
struct words {
    const char *family, *method, *step, *fill_rule, *cell;
    char *size;
    const char *numbers[2 * FIGURE_POINTS_MAX];
    int count; /* may be more than `numbers` holds */
    bool help, version;
};

bool print_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("rasterlab: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

static void print_help(void)
{
    puts("Usage: rasterlab FIGURE NUMBERS... [OPTIONS]\n"
         "Runs, traces and compares the classical ways to turn a figure into pixels.\n\n"
         "Figures and their methods (* is the default, and gives rasterd's own pixels):");
    for (const struct family *const *each = families; *each; each++) {
        const struct family *family = *each;
        printf("  %s %s\n", family->name, family->arguments);
        for (int i = 0; i < family->method_count; i++)
            printf("    %c %-17s %s\n", i == family->reference ? '*' : ' ', family->methods[i].name,
                   family->methods[i].summary);
    }
    puts(
        "\nOutput (--points if none is chosen):\n"
        "      --points          each pixel once, as \"x y\" on a line\n"
        "      --trace           the table of the method's steps\n"
        "      --compare         all methods side by side, with a table of their faults and times\n"
        "  -o, --output OUT.png  a magnified grid with the true curve over it; needs no daemon\n"
        "      --show            the same on the running daemon's screen\n\n"
        "Options:\n"
        "  -m, --method NAME     one of the methods above\n"
        "      --step DEGREES    for parametric and polyline circles (default 1)\n"
        "      --fill-rule RULE  even-odd (default) or non-zero, for polygons\n"
        "      --cell PIXELS     the side of a grid cell (default 20), shrunk to fit\n"
        "      --size WxH        the most that OUT.png may measure (default 1920x1920)\n"
        "      --socket PATH     the daemon for --show (default: $RASTERD_SOCKET, or the usual "
        "one)\n"
        "  -h, --help, --version\n\n"
        "Examples:\n"
        "  rasterlab line 0 0 4 12 --trace\n"
        "  rasterlab circle 0 0 10 --compare -o circles.png");
}

static bool parse_whole(const char *text, const char *what, int least, int most, int *number)
{
    char *end;
    long value = strtol(text, &end, 10);
    if (end == text || *end || value < least || value > most)
        return print_error("%s must be a whole number from %d to %d, not '%s'", what, least, most,
                           text);
    *number = (int)value;
    return true;
}

static bool parse_size(struct options *options, char *text)
{
    char *cross = strchr(text, 'x');
    if (!cross)
        return print_error("--size takes WxH, such as 800x600, not '%s'", text);
    *cross = '\0';
    return parse_whole(text, "the width", 100, 8192, &options->width) &&
           parse_whole(cross + 1, "the height", 100, 8192, &options->height);
}

static void take_word(struct words *words, const char *word)
{
    if (!words->family)
        words->family = word;
    else if (words->count++ < 2 * FIGURE_POINTS_MAX)
        words->numbers[words->count - 1] = word;
}

/* `word` is the argument that the option came from. */
static bool take_option(struct options *options, struct words *words, int option, const char *word)
{
    // clang-format off
    switch (option) {
    case 1: take_word(words, optarg); return true;
    case 'm': words->method = optarg; return true;
    case 'd': words->step = optarg; return true;
    case 'f': words->fill_rule = optarg; return true;
    case 'h': words->help = true; return true;
    case 'v': words->version = true; return true;
    case 'p': options->points = true; return true;
    case 't': options->trace = true; return true;
    case 'c': options->compare = true; return true;
    case 's': options->show = true; return true;
    case 'o': options->output = optarg; return true;
    case 'k': options->socket = optarg; return true;
    case 'l': words->cell = optarg; return true;
    case 'z': words->size = optarg; return true;
    case ':': return print_error("%s needs a value", word);
    default: return print_error("unknown option '%s'; see rasterlab --help", word);
    }
    // clang-format on
}

static bool read_words(struct options *options, struct words *words, int argc, char **argv)
{
    static const struct option table[] = {{"method", required_argument, NULL, 'm'},
                                          {"step", required_argument, NULL, 'd'},
                                          {"fill-rule", required_argument, NULL, 'f'},
                                          {"help", no_argument, NULL, 'h'},
                                          {"version", no_argument, NULL, 'v'},
                                          {"points", no_argument, NULL, 'p'},
                                          {"trace", no_argument, NULL, 't'},
                                          {"compare", no_argument, NULL, 'c'},
                                          {"show", no_argument, NULL, 's'},
                                          {"output", required_argument, NULL, 'o'},
                                          {"socket", required_argument, NULL, 'k'},
                                          {"cell", required_argument, NULL, 'l'},
                                          {"size", required_argument, NULL, 'z'},
                                          {0}};
    while (optind < argc) {
        const char *word = argv[optind];
        if (word[0] == '-' && isdigit((unsigned char)word[1])) { /* a negative number */
            take_word(words, argv[optind++]);
            continue;
        }
        int option = getopt_long(argc, argv, "-:m:o:h", table, NULL);
        if (option == -1)
            break;
        if (!take_option(options, words, option, word))
            return false;
    }
    while (optind < argc) /* after "--" */
        take_word(words, argv[optind++]);
    return true;
}

static bool parse_numbers(struct figure *figure, const struct words *words)
{
    const struct family *family = figure->family;
    int coordinates = words->count - family->radii;
    figure->count = coordinates / 2;
    if (words->count > 2 * FIGURE_POINTS_MAX)
        return print_error("too many numbers: a figure has at most %d points", FIGURE_POINTS_MAX);
    if (coordinates % 2 || figure->count < family->min_points || figure->count > family->max_points)
        return print_error("%s takes %s, but got %d number%s", family->name, family->arguments,
                           words->count, words->count == 1 ? "" : "s");

    int numbers[2 * FIGURE_POINTS_MAX] = {0};
    for (int i = 0; i < words->count; i++) {
        bool radius = i >= coordinates;
        if (!parse_whole(words->numbers[i], radius ? "a radius" : "a coordinate",
                         radius ? 0 : -FIGURE_COORDINATE_MAX,
                         radius ? FIGURE_RADIUS_MAX : FIGURE_COORDINATE_MAX, &numbers[i]))
            return false;
    }
    for (int i = 0; i < figure->count; i++)
        figure->points[i] = (struct pixel){numbers[2 * i], numbers[2 * i + 1]};
    if (family->radii > 0) { /* a circle's radius is both rx and ry */
        figure->rx = numbers[coordinates];
        figure->ry = numbers[words->count - 1];
    }
    return true;
}

static bool parse_settings(struct figure *figure, const struct words *words)
{
    if (words->step) {
        char *end;
        figure->step = strtod(words->step, &end);
        if (figure->family != &circle_family)
            return print_error("--step is for circles");
        if (*end || !(figure->step >= 0.001 && figure->step <= 180))
            return print_error("--step must be from 0.001 to 180 degrees, not '%s'", words->step);
    }
    if (words->fill_rule) {
        figure->non_zero = strcmp(words->fill_rule, "non-zero") == 0;
        if (figure->family != &polygon_family)
            return print_error("--fill-rule is for polygons");
        if (!figure->non_zero && strcmp(words->fill_rule, "even-odd") != 0)
            return print_error("--fill-rule is even-odd or non-zero, not '%s'", words->fill_rule);
    }
    return true;
}

static bool parse_figure(struct figure *figure, const struct words *words)
{
    if (!words->family)
        return print_error("name a figure: line, circle, ellipse or polygon; see rasterlab --help");
    for (const struct family *const *each = families; *each; each++)
        if (strcmp((*each)->name, words->family) == 0)
            figure->family = *each;
    if (!figure->family)
        return print_error("unknown figure '%s'; choose line, circle, ellipse or polygon",
                           words->family);
    if (!parse_numbers(figure, words) || !parse_settings(figure, words))
        return false;
    const char *error = figure->family->check_size ? figure->family->check_size(figure) : NULL;
    return !error || print_error("%s", error);
}

static bool parse_method(struct options *options, const char *name)
{
    const struct family *family = options->figure.family;
    options->method = family->reference;
    if (!name)
        return true;
    if (options->compare)
        return print_error("--compare runs every method, so it takes no --method");
    char names[FAMILY_METHODS_MAX * 16] = "";
    for (int i = 0, length = 0; i < family->method_count; i++) {
        options->method = i;
        if (strcmp(family->methods[i].name, name) == 0)
            return true;
        length += snprintf(names + length, sizeof names - length, "%s%s", i ? ", " : "",
                           family->methods[i].name);
    }
    return print_error("unknown method '%s'; %s has %s", name, family->name, names);
}

bool options_parse(struct options *options, int argc, char **argv, int *status)
{
    struct words words = {0};
    *options = (struct options){.figure.step = 1, .cell = 20, .width = 1920, .height = 1920};
    *status = EXIT_USAGE;
    if (!read_words(options, &words, argc, argv))
        return false;
    if (words.help || words.version) {
        if (words.help)
            print_help();
        else
            printf("rasterlab %s\n", rd_version());
        *status = EXIT_SUCCESS;
        return false;
    }
    if (!options->trace && !options->compare && !options->show && !options->output)
        options->points = true;
    return parse_figure(&options->figure, &words) && parse_method(options, words.method) &&
           (!words.cell || parse_whole(words.cell, "--cell", 1, 1000, &options->cell)) &&
           (!words.size || parse_size(options, words.size));
}
