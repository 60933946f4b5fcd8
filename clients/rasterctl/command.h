/* How a command is described, and the tables that are generated from the descriptions.
 *
 * A script command is described once, in a file of commands/, as the head of the function that
 * runs it. A tool, such as `info`, is described in the same way in a file of tools/.
 *
 *     SCRIPT_COMMAND(do_circle, "circle CX CY R", "A circle")
 *     {
 *         rd_circle(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole);
 *     }
 *
 * The three arguments are a name for the function, the usage, and one line of help with no full
 * stop. generate_commands.py reads them from the source text. The build runs it to make the tables
 * for the parser, the help and the completion. Run it yourself to update the docs and the man page.
 *
 * The usage is also the grammar. After the command's name:
 *
 *     X              A word in upper case is a parameter.
 *     on|off         A word in lower case is a keyword, or a choice of keywords.
 *     [W H]          The command may end before a bracket. Brackets come last, and do not nest.
 *     [X Y ...]      The last bracket may repeat.
 *
 * A command with several forms has one description for each. They must follow one another, and the
 * first that matches is run.
 *
 * A parameter's type is the member of `union value` that holds it. Common names, such as COLOR,
 * NAME and SECONDS, have a default type (DEFAULT_TYPES in command_descriptions.py). Any other is a
 * whole number. OPACITY and OFFSET run from 0 to 1, and also take a percentage. These optional
 * fields may follow the help:
 *
 *     .real = "DX DY"            Sets the type of those parameters. So do .whole, .color and .text.
 *     .details = "Sentences."    More text for `help COMMAND` and the manuals. It may hold `code`.
 *     .outside_frame = true      The script command adds nothing to the frame, so needs no commit.
 *     .options = "-o [--size]"   The tool's options, from options.c. Brackets are for the manuals.
 *     .offline = true            The tool needs no connection to the daemon, or makes its own. */
#pragma once

#include "rasterd.h"

struct options;
struct script;

union value {
    int whole; /* for a keyword, its index among the choices */
    double real;
    rd_rgba color;
    const char *text;
};

/* What a command's function is called with. */
struct call {
    rd_screen *screen;
    const union value *args; /* one for each word after the command's name, keywords included */
    size_t count;
    struct script *script;         /* set for a script command */
    const struct options *options; /* set for a tool */
};

/* A script command reports a failure of its own with script_fail. An error in a drawing call is
 * reported at the commit. A tool returns the exit status. */
#define SCRIPT_COMMAND(function, ...)       \
    void function(const struct call *call); \
    void function(const struct call *call)
#define TOOL(function, ...)                \
    int function(const struct call *call); \
    int function(const struct call *call)

enum kind {
    KIND_NONE, /* there are no more parameters */
    KIND_KEYWORD,
    KIND_WHOLE,
    KIND_REAL,
    KIND_COLOR,
    KIND_TEXT,
};

struct parameter {
    enum kind kind;
    const char *name;
    int length;    /* of the name, which need not end in a NUL */
    bool optional; /* the command may end just before this parameter */
};

/* A row of a generated table: one form of a command. A row whose name is "" is a heading, with its
 * title in `help`. A row whose name is NULL ends the table. */
struct command {
    const char *name, *usage, *help;
    const char *details; /* wrapped and indented for the terminal, or "" */
    const struct parameter *parameters;
    size_t parameter_count;
    size_t repeated;                      /* how many of the last parameters repeat */
    void (*run)(const struct call *call); /* set for a script command */
    int (*tool)(const struct call *call); /* set for a tool */
    unsigned options;                     /* the OPTION_BIT of each option that it takes */
    bool outside_frame, offline;
};

extern const struct command script_commands[];

/* Returns the first form of the command, or NULL. Case does not matter. */
const struct command *command_find(const struct command *table, const char *name);

/* Returns the next form of the same command, or NULL. */
const struct command *command_next_form(const struct command *form);

/* A search for the known word that is closest to a misspelt one. Set `word`, zero the rest, and
 * offer each candidate. `best` stays NULL if none is close. */
struct suggestion {
    const char *word;
    const char *best;
    int length; /* of `best` */
    size_t distance;
};

void suggestion_consider(struct suggestion *suggestion, const char *candidate, size_t length);
void suggestion_consider_table(struct suggestion *suggestion, const struct command *table);
