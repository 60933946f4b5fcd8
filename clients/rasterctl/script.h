/* The script interpreter. It runs commands on a screen, and traces each failure back to its line
 * and column. */
#pragma once

#include "command.h"
#include "lines.h"
#include "words.h"

struct position {
    uint32_t line; /* relative to the script's `first_line` */
    unsigned column;
};

struct known_layer {
    char *name;
    bool exists;
};

struct script {
    rd_screen *screen;           /* NULL only checks the syntax, and opens no file */
    const char *folder;          /* where relative file names start, or NULL */
    const struct command *tools; /* to suggest for an unknown command, or NULL */
    bool skip_sleep;
    /* If `on_drop` is set, a frame that cannot be shown is reported through it and dropped, and the
     * script continues. See script_keep_going. */
    void (*on_drop)(void *context, const struct problem *problem);
    void (*on_warning)(void *context, const struct problem *problem); /* may be NULL */
    void *context;
    bool dropped_any, warned;
    struct problem problem;
    bool failed;

    struct lines lines;
    struct words words;
    union value *values;
    size_t value_capacity;
    void *scratch;
    size_t scratch_capacity;

    /* The current frame. Each command is marked, by rd_mark, with its index in `positions` plus
     * one. If the frame is refused, rd_error_mark then says which command was at fault. */
    uint64_t first_line;
    struct position *positions;
    size_t position_count, position_capacity;
    bool needs_commit;
    bool dropping_frame; /* it has failed, so its commit will discard it */
    struct known_layer *known_layers;
    size_t known_layer_count, known_layer_capacity;
};

void script_init(struct script *script, rd_screen *screen);
void script_finish(struct script *script);

/* Makes the script outlast frames that fail, and text that is not valid UTF-8. */
void script_keep_going(struct script *script,
                       void (*on_drop)(void *context, const struct problem *problem));

/* On failure, the next four functions return false with `problem` set. The current frame is then
 * never committed. */

/* Runs each line that these bytes complete. */
bool script_feed(struct script *script, const void *bytes, size_t size);

/* Feeds one command-line argument. Where the command expects text, the whole argument is one word.
 * Anywhere else it is parsed as script. `column` is advanced past it. */
bool script_feed_argument(struct script *script, const char *argument, unsigned *column);

/* Tells the script that the library lost its connection, and so dropped the current frame. */
bool script_frame_lost(struct script *script);

/* Runs what is left, and commits it. */
bool script_end(struct script *script);

/* Runs a whole script from memory, without sleeping. The fuzzer calls this with a NULL screen. */
bool script_run_memory(rd_screen *screen, const void *bytes, size_t size, struct problem *problem);

/* The rest is for the functions in commands/. After script_fail, the script ends when the current
 * command returns. */

void script_commit(struct script *script);
void script_discard(struct script *script);
void script_fail(struct script *script, const char *cause);

/* Returns a buffer that is valid until the next script_scratch or script_path. If memory runs out,
 * it fails the script and returns NULL. */
void *script_scratch(struct script *script, size_t size);

/* Resolves a file name against the script's folder. The result may be in the scratch buffer, and is
 * NULL if memory runs out. */
const char *script_path(struct script *script, const char *file);

/* Whether a layer exists at this point of the frame. The daemon knows only about committed frames,
 * so a command that creates or removes a layer must call script_remember_layer. */
bool script_has_layer(struct script *script, const char *name);
void script_remember_layer(struct script *script, const char *name, bool exists);
