#pragma once

#include "problem.h"

enum option {
    OPTION_SOCKET,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_JSON,
    OPTION_PICTURE,
    OPTION_OUTPUT,
    OPTION_SIZE,
    OPTION_PORT,
    OPTION_KEEP_GOING,
    OPTION_TOLERANCE,
    OPTION_DIFF,
    OPTION_WAIT,
    OPTION_FONT,
    OPTION_FONT_SIZE,
    OPTION_FONT_FEATURES,
    OPTION_FONT_AXES,
    OPTION_TEXT_LANGUAGE,
    OPTION_TEXT_RENDERING,
    OPTION_WIDTH,
    OPTION_LAYER,
    OPTION_ALL,
    OPTION_TAPS,
    OPTION_LINES,
    OPTION_KEYS,
    OPTION_NO_KEYS,
    OPTION_NO_INPUT,
    OPTION_FOCUS,
    OPTION_READY,
    OPTION_VERBOSE,
    OPTION_COUNT,
    OPTION_TIMEOUT,
    OPTION_FINGER,
    OPTION_TOTAL
};

_Static_assert(OPTION_TOTAL <= 32, "each has a bit of an unsigned");

#define OPTION_BIT(name) (1U << OPTION_##name)
#define OPTIONS_GLOBAL (OPTION_BIT(SOCKET) | OPTION_BIT(HELP) | OPTION_BIT(VERSION))

/* generate_commands.py also reads the table of these in options.c, for the manuals. */
struct option_spec {
    const char *name, *value, *help;
    const char *short_name;
    double max; /* the largest value of a numeric option; 0 for any other */
    bool whole;
};

extern const struct option_spec option_specs[OPTION_TOTAL];

struct options {
    const char *text[OPTION_TOTAL]; /* NULL if it was not given */
    double number[OPTION_TOTAL];
};

/* "-" and negative numbers are not options. */
bool options_is_option(const char *argument);

/* Reads the option that `*arguments` points at, and moves past it and its value. */
bool options_read(struct options *options, char ***arguments, struct problem *problem);

double options_number(const struct options *options, enum option option, double fallback);
