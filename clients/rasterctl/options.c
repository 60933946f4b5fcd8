#include "options.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "command.h"
#include "number.h"

const struct option_spec option_specs[OPTION_TOTAL] = {
    [OPTION_SOCKET] = {"--socket", "PATH", .help = "The daemon's socket, before $RASTERD_SOCKET"},
    [OPTION_HELP] = {"--help", NULL, "Show help", .short_name = "-h"},
    [OPTION_VERSION] = {"--version", .help = "Show the version"},
    [OPTION_JSON] = {"--json", .help = "Print JSON"},
    [OPTION_PICTURE] = {"-o", "OUT.png", .help = "The picture to write"},
    [OPTION_OUTPUT] = {"--output", "NAME", .help = "One of the outputs that `info` lists"},
    [OPTION_SIZE] = {"--size", "WxH", .help = "The screen's size; by default 1280x720"},
    [OPTION_PORT] = {"--port", "N", "The page's port; by default any that is free", .max = 65535,
                     .whole = true},
    [OPTION_KEEP_GOING] = {"--keep-going",
                           .help = "Report and drop a frame that cannot be shown, and go on"},
    [OPTION_TOLERANCE] = {"--tolerance", "N", "Let each channel differ by up to N", .max = 255,
                          .whole = true},
    [OPTION_DIFF] = {"--diff", "OUT.png", .help = "If pixels differ, show them in red there"},
    [OPTION_WAIT] = {"--wait", "SECONDS", "Look again until it matches, for up to that long",
                     .max = 1e9},
    [OPTION_FONT] = {"--font", "FONT", .help = "A family or a file; by default sans-serif"},
    [OPTION_FONT_SIZE] = {"--font-size", "SIZE", "In pixels; by default 24", .max = 16384},
    [OPTION_FONT_FEATURES] = {"--font-features", "LIST", .help = "OpenType features, such as tnum"},
    [OPTION_FONT_AXES] = {"--font-axes", "LIST", .help = "Variable axes, such as wght=650"},
    [OPTION_TEXT_LANGUAGE] = {"--text-language", "LANGUAGE", .help = "A tag such as sr"},
    [OPTION_TEXT_RENDERING] = {"--text-rendering", "MODE",
                               .help = "smooth, hinted or crisp; by default smooth"},
    [OPTION_WIDTH] = {"--width", "W", "Wrap the text at that width", .max = 8388607},
    [OPTION_LAYER] = {"--layer", "NAME", .help = "Only touches on that layer"},
    [OPTION_ALL] = {"--all", .help = "A copy of all input, whoever it is for"},
    [OPTION_TAPS] = {"--taps",
                     .help = "Select presses that end on the tag where they began, but not drags"},
    [OPTION_LINES] = {"--lines", .help = "Select what is typed or scanned, a line at each Return"},
    [OPTION_KEYS] = {"--keys", .help = "Select key events"},
    [OPTION_NO_KEYS] = {"--no-keys", .help = "Leave the keys to other programs"},
    [OPTION_NO_INPUT] = {"--no-input",
                         .help = "Print no touches or keys, only changes to the screen"},
    [OPTION_FOCUS] = {"--focus", .help = "Take the keys from whoever has them"},
    [OPTION_READY] = {"--ready", .help = "Print a ready event first, once nothing can be missed"},
    [OPTION_VERBOSE] = {"--verbose", .help = "Also print focus, unfocus and display events"},
    [OPTION_COUNT] = {"--count", "N", "End after N input events", .max = 1e9, .whole = true},
    [OPTION_TIMEOUT] = {"--timeout", "SECONDS", "Give up after that long", .max = 1e9},
    [OPTION_FINGER] = {"--finger", "N", "Which finger touches, from 0 to 15", .max = 15,
                       .whole = true},
};

bool options_is_option(const char *argument)
{
    return argument[0] == '-' && (argument[1] == '-' || isalpha((unsigned char)argument[1]));
}

static int find(const char *argument, struct problem *problem)
{
    size_t length = strcspn(argument, "=");
    struct suggestion suggestion = {.word = argument};
    for (int i = 0; i < OPTION_TOTAL; i++) {
        const struct option_spec *spec = &option_specs[i];
        if ((strncmp(argument, spec->name, length) == 0 && !spec->name[length]) ||
            (spec->short_name && strcmp(argument, spec->short_name) == 0))
            return i;
        suggestion_consider(&suggestion, spec->name, strlen(spec->name));
    }
    problem_set(problem, 0, "unknown option ");
    problem_append_word(problem, argument);
    if (suggestion.best)
        problem_append(problem, "; did you mean \"%s\"?", suggestion.best);
    return -1;
}

static bool read_number(const struct option_spec *spec, const char *text, double *number,
                        struct problem *problem)
{
    if (number_read(text, number) && *number >= 0 && *number <= spec->max &&
        (!spec->whole || *number == floor(*number)))
        return true;
    problem_set(problem, 0, "%s must be a %snumber from 0 to %.0f, not ", spec->name,
                spec->whole ? "whole " : "", spec->max);
    return problem_append_word(problem, text);
}

bool options_read(struct options *options, char ***arguments, struct problem *problem)
{
    const char *argument = *(*arguments)++;
    int option = find(argument, problem);
    if (option < 0)
        return false;
    const struct option_spec *spec = &option_specs[option];
    const char *equals = strchr(argument, '=');
    if (!spec->value) {
        options->text[option] = "";
        return !equals || problem_set(problem, 0, "%s takes no value", spec->name);
    }
    if (!equals && !**arguments)
        return problem_set(problem, 0, "%s needs a value: %s", argument, spec->value);
    const char *text = options->text[option] = equals ? equals + 1 : *(*arguments)++;
    return spec->max == 0 || read_number(spec, text, &options->number[option], problem);
}

double options_number(const struct options *options, enum option option, double fallback)
{
    return options->text[option] ? options->number[option] : fallback;
}
