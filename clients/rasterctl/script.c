#include "script.h"

#include <stdio.h>
#include <string.h>

#include "grow.h"
#include "match.h"

enum {
    /* This is more than the daemon accepts in a frame. It bounds `positions` when a pipe never
     * sends a commit. */
    FRAME_COMMANDS_MAX = 8 << 20
};

void script_fail(struct script *script, const char *cause)
{
    unsigned column = script->words.count ? script->words.items[0].column : 1;
    problem_set_runtime(&script->problem, column, cause);
    script->failed = true;
}

static void *check_allocation(struct script *script, void *memory)
{
    if (!memory)
        script_fail(script, "out of memory");
    return memory;
}

void *script_scratch(struct script *script, size_t size)
{
    void *scratch =
        check_allocation(script, grow(script->scratch, &script->scratch_capacity, size, 1));
    if (scratch)
        script->scratch = scratch;
    return scratch;
}

const char *script_path(struct script *script, const char *file)
{
    if (!script->folder || *file == '/' || !*file)
        return file;
    size_t size = strlen(script->folder) + strlen(file) + 2;
    char *path = script_scratch(script, size);
    if (path)
        snprintf(path, size, "%s/%s", script->folder, file);
    return path;
}

static struct known_layer *find_known_layer(const struct script *script, const char *name)
{
    for (size_t i = 0; i < script->known_layer_count; i++)
        if (strcmp(script->known_layers[i].name, name) == 0)
            return &script->known_layers[i];
    return NULL;
}

void script_remember_layer(struct script *script, const char *name, bool exists)
{
    struct known_layer *layers = find_known_layer(script, name);
    if (layers) {
        layers->exists = exists;
        return;
    }
    layers = grow(script->known_layers, &script->known_layer_capacity,
                  script->known_layer_count + 1, sizeof *layers);
    if (!check_allocation(script, layers))
        return;
    script->known_layers = layers;
    char *copy = check_allocation(script, strdup(name));
    if (copy)
        layers[script->known_layer_count++] = (struct known_layer){copy, exists};
}

bool script_has_layer(struct script *script, const char *name)
{
    const struct known_layer *layer = find_known_layer(script, name);
    if (layer)
        return layer->exists;
    const rd_display_info *info = rd_info(script->screen);
    if (!info) {
        script_fail(script, rd_error(script->screen));
        return false;
    }
    bool exists = false;
    for (size_t i = 0; i < info->layer_count; i++)
        exists |= strcmp(info->layers[i]->name, name) == 0;
    script_remember_layer(script, name, exists);
    return exists;
}

static void reset_frame(struct script *script)
{
    while (script->known_layer_count > 0)
        free(script->known_layers[--script->known_layer_count].name);
    script->position_count = 0;
    script->needs_commit = script->dropping_frame = false;
}

void script_discard(struct script *script)
{
    rd_discard(script->screen);
    reset_frame(script);
}

/* Returns whether the script can continue. With `on_drop` set, a failure is reported once and the
 * frame is marked to be dropped. The rest of that frame still runs, because later frames rely on
 * the state that it sets. */
static bool recover(struct script *script)
{
    if (script->failed && script->on_drop) {
        if (!script->dropping_frame)
            script->on_drop(script->context, &script->problem);
        script->dropping_frame = script->needs_commit;
        script->dropped_any = true;
        script->failed = false;
    }
    return !script->failed;
}

bool script_frame_lost(struct script *script)
{
    script_fail(script, "the connection to rasterd was lost in the middle of a frame");
    return recover(script);
}

void script_commit(struct script *script)
{
    if (script->dropping_frame) {
        script_discard(script);
        return;
    }
    int status = rd_commit(script->screen);
    if (status < 0) {
        script_fail(script, rd_error(script->screen));
        uint32_t mark = rd_error_mark(script->screen);
        if (status != RD_ERROR_CONNECTION && mark > 0 && mark <= script->position_count) {
            script->problem.line = script->first_line + script->positions[mark - 1].line;
            script->problem.column = script->positions[mark - 1].column;
        }
    }
    reset_frame(script);
}

static bool record_position(struct script *script)
{
    if (script->position_count == FRAME_COMMANDS_MAX) {
        script_fail(script, "the frame has too many commands: add a commit");
        return false;
    }
    struct position *positions = grow(script->positions, &script->position_capacity,
                                      script->position_count + 1, sizeof *positions);
    if (!check_allocation(script, positions))
        return false;
    script->positions = positions;
    if (script->position_count == 0)
        script->first_line = script->problem.line;
    positions[script->position_count++] =
        (struct position){script->problem.line - script->first_line, script->words.items[0].column};
    rd_mark(script->screen, script->position_count);
    return true;
}

/* Only the first is reported, since a feed may repeat its text in every frame. */
static void warn_of_replacement(struct script *script)
{
    if (!script->words.replaced_column || script->warned || !script->on_warning)
        return;
    struct problem warning = {.line = script->problem.line};
    problem_set_runtime(&warning, script->words.replaced_column,
                        "warning: text that is not valid UTF-8 is shown as U+FFFD, from here on "
                        "with no warning");
    script->on_warning(script->context, &warning);
    script->warned = true;
}

static bool run_words(struct script *script)
{
    struct words *words = &script->words;
    if (words->count == 0)
        return true;
    warn_of_replacement(script);
    const struct command *form = command_find(script_commands, words_text(words, 0));
    if (!form)
        return match_unknown(words_text(words, 0), words->items[0].column, script->tools,
                             &script->problem);
    union value *values =
        grow(script->values, &script->value_capacity, words->count, sizeof *values);
    if (!check_allocation(script, values))
        return false;
    script->values = values;
    form = match_command(form, words, values, &script->problem);
    if (!form)
        return false;
    if (script->screen) {
        if (!form->outside_frame)
            script->needs_commit = record_position(script);
        if (script->failed)
            return false;
        form->run(&(struct call){script->screen, values, words->count - 1, script, NULL});
    }
    words_clear(words);
    return recover(script);
}

/* Runs each command that ends in a semicolon. The words after the last semicolon stay in `words`,
 * since the next argument may continue that command. */
static bool read_commands(struct script *script, struct cursor *cursor)
{
    while (words_read(&script->words, cursor, &script->problem)) {
        if (cursor->at == cursor->end)
            return true;
        cursor->at++;
        cursor->column++;
        if (!run_words(script))
            break;
    }
    return false;
}

static bool run_line(void *context, const char *line, size_t size)
{
    return read_commands(context, &(struct cursor){line, line + size, 1}) && run_words(context);
}

bool script_feed(struct script *script, const void *bytes, size_t size)
{
    return lines_feed(&script->lines, bytes, size);
}

bool script_feed_argument(struct script *script, const char *argument, unsigned *column)
{
    const char *end = argument + strlen(argument);
    struct cursor cursor = {argument, end, *column};
    /* An empty argument is probably an unset shell variable. It counts as a word, so that it is
     * reported and the later arguments keep their positions. */
    if (!*argument || match_wants_text(&script->words)) {
        if (!words_read_whole(&script->words, &cursor, &script->problem))
            return false;
    }
    while (cursor.at < end) {
        cursor.end = cursor.at + strcspn(cursor.at, "\n");
        if (!read_commands(script, &cursor))
            return false;
        if (cursor.end == end)
            break;
        if (!run_words(script))
            return false;
        script->problem.line++;
        cursor = (struct cursor){cursor.end + 1, end, 1};
    }
    *column = cursor.column + 1;
    return true;
}

bool script_end(struct script *script)
{
    if (!lines_end(&script->lines) || !run_words(script))
        return false;
    if (script->needs_commit)
        script_commit(script);
    return recover(script);
}

void script_init(struct script *script, rd_screen *screen)
{
    *script = (struct script){
        .screen = screen,
        .problem.line = 1,
        .lines = {.on_line = run_line, .context = script, .problem = &script->problem},
    };
}

void script_keep_going(struct script *script,
                       void (*on_drop)(void *context, const struct problem *problem))
{
    script->on_drop = on_drop;
    script->words.replace_invalid = script->lines.nul_is_invalid = true;
}

void script_finish(struct script *script)
{
    reset_frame(script);
    free(script->known_layers);
    free(script->positions);
    free(script->scratch);
    free(script->values);
    words_finish(&script->words);
    lines_finish(&script->lines);
}

bool script_run_memory(rd_screen *screen, const void *bytes, size_t size, struct problem *problem)
{
    struct script script;
    script_init(&script, screen);
    script.skip_sleep = true;
    bool ok = script_feed(&script, bytes, size) && script_end(&script);
    *problem = script.problem;
    script_finish(&script);
    return ok;
}
