/* Runs commands on a screen, and traces each failure back to its line and column. */
#pragma once

#include "command.h"
#include "lines.h"
#include "words.h"

struct place {
    uint32_t line; /* from the frame's first */
    unsigned column;
};

struct layer_change {
    char *name;
    bool exists;
};

struct script {
    rd_screen *screen;           /* NULL only checks the syntax, and opens no file */
    const char *folder;          /* of relative file names, or NULL */
    const struct command *tools; /* to suggest for an unknown command, or NULL */
    bool skip_sleep;
    /* If set, a frame that cannot be shown is reported to this and dropped, and the script goes on.
     */
    void (*on_drop)(const struct script *script);
    const char *name; /* of the file, for on_drop */
    bool dropped_any;
    struct problem problem;
    bool failed;

    struct lines lines;
    struct words words;
    union value *values;
    size_t value_capacity;
    void *scratch;
    size_t scratch_capacity;

    /* The frame so far. A command's mark is its index in `places`, plus one. */
    uint64_t first_line;
    struct place *places;
    size_t place_count, place_capacity;
    bool needs_commit;
    bool doomed; /* it has been reported, and its commit drops it */
    struct layer_change *layer_changes;
    size_t layer_change_count, layer_change_capacity;
};

void script_init(struct script *script, rd_screen *screen);
void script_finish(struct script *script);

/* These give false with `problem` filled in, and the frame so far is then never committed. */

/* Runs each line that these bytes complete. */
bool script_feed(struct script *script, const void *bytes, size_t size);

/* Takes an argument of a command line, which is one word where text is due and a piece of script
 * anywhere else. `column` is moved past it. */
bool script_feed_argument(struct script *script, const char *argument, unsigned *column);

/* Takes the news that the library has dropped the frame so far. */
bool script_lose_frame(struct script *script);

/* Runs what is left, and commits it. */
bool script_end(struct script *script);

/* All of it at once. With a NULL screen this is the entry for a fuzzer. */
bool script_run_memory(rd_screen *screen, const void *bytes, size_t size, struct problem *problem);

/* For the commands themselves. A failure ends the script after the current command. */

void script_commit(struct script *script);
void script_discard(struct script *script);
void script_fail(struct script *script, const char *cause);

/* Memory that lasts until the next call, or NULL. */
void *script_scratch(struct script *script, size_t size);

/* A file name as seen from the script, in scratch memory, or NULL. */
const char *script_path(struct script *script, const char *file);

/* Whether a layer will be there at this point of the frame. */
bool script_has_layer(struct script *script, const char *name);
void script_note_layer(struct script *script, const char *name, bool exists);
