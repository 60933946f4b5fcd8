/* The tables of commands. Parsing, help, suggestions and completion are all made from them. */
#pragma once

#include "rasterd.h"

struct options;
struct script;

union value {
    int whole; /* also which of several keywords, from 0 */
    double real;
    rd_rgba color;
    const char *text;
};

/* A command with its arguments: one value for each word after its name. */
struct call {
    rd_screen *screen;
    const union value *v;
    size_t count;
    struct script *script;         /* for a script command */
    const struct options *options; /* for a tool */
};

/* One form of a command. Forms of the same name are neighbours, and are tried in order. A row with
 * the name "" is a heading, and one with no name ends the table. */
struct command {
    const char *name;
    const char *usage; /* which is also the grammar: see usage.h */
    const char *help;
    void (*draw)(const struct call *call); /* for a script command */
    int (*tool)(const struct call *call);  /* for a tool; gives the exit status */
    unsigned options;                      /* a bit for each enum option that it takes */
    bool fractions;                        /* its coordinates need not be whole */
};

extern const struct command script_commands[];

/* The first form, or NULL. Case does not matter. */
const struct command *command_find(const struct command *table, const char *name);
const struct command *command_next_form(const struct command *form);

/* Keeps the candidate that is nearest to a misspelt word, if any is near. */
struct suggestion {
    const char *word;
    const char *best;
    int length; /* of `best` */
    size_t distance;
};

void suggestion_consider(struct suggestion *suggestion, const char *candidate, size_t length);
void suggestion_consider_table(struct suggestion *suggestion, const struct command *table);
