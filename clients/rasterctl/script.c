#include "script.h"

#include <stdio.h>
#include <string.h>

#include "grow.h"
#include "match.h"

enum {
    /* More than fit in a frame, so that a pipe that never commits cannot fill the memory. */
    FRAME_COMMANDS_MAX = 8 << 20
};

void script_fail(struct script *script, const char *cause)
{
    unsigned column = script->words.count ? script->words.items[0].column : 1;
    problem_refusal(&script->problem, column, cause);
    script->failed = true;
}

static void *allocated(struct script *script, void *memory)
{
    if (!memory)
        script_fail(script, "out of memory");
    return memory;
}

void *script_scratch(struct script *script, size_t size)
{
    void *scratch = allocated(script, grow(script->scratch, &script->scratch_capacity, size, 1));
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

static struct layer_change *find_layer_change(const struct script *script, const char *name)
{
    for (size_t i = 0; i < script->layer_change_count; i++)
        if (strcmp(script->layer_changes[i].name, name) == 0)
            return &script->layer_changes[i];
    return NULL;
}

void script_note_layer(struct script *script, const char *name, bool exists)
{
    struct layer_change *changes = find_layer_change(script, name);
    if (changes) {
        changes->exists = exists;
        return;
    }
    changes = grow(script->layer_changes, &script->layer_change_capacity,
                   script->layer_change_count + 1, sizeof *changes);
    if (!allocated(script, changes))
        return;
    script->layer_changes = changes;
    char *copy = allocated(script, strdup(name));
    if (copy)
        changes[script->layer_change_count++] = (struct layer_change){copy, exists};
}

bool script_has_layer(struct script *script, const char *name)
{
    const struct layer_change *change = find_layer_change(script, name);
    if (change)
        return change->exists;
    const rd_display_info *info = rd_info(script->screen);
    if (!info) {
        script_fail(script, rd_error(script->screen));
        return false;
    }
    bool exists = false;
    for (size_t i = 0; i < info->layer_count; i++)
        exists |= strcmp(info->layers[i]->name, name) == 0;
    script_note_layer(script, name, exists);
    return exists;
}

static void forget_frame(struct script *script)
{
    while (script->layer_change_count > 0)
        free(script->layer_changes[--script->layer_change_count].name);
    script->place_count = 0;
    script->needs_commit = script->doomed = false;
}

void script_discard(struct script *script)
{
    rd_discard(script->screen);
    forget_frame(script);
}

/* The rest of a failed frame still runs, so that later frames get the state that they expect. */
static bool survive(struct script *script)
{
    if (script->failed && script->on_drop) {
        if (!script->doomed)
            script->on_drop(script);
        script->doomed = script->needs_commit;
        script->dropped_any = true;
        script->failed = false;
    }
    return !script->failed;
}

bool script_lose_frame(struct script *script)
{
    script_fail(script, "the connection to rasterd was lost in the middle of a frame");
    return survive(script);
}

void script_commit(struct script *script)
{
    if (script->doomed) {
        script_discard(script);
        return;
    }
    int status = rd_commit(script->screen);
    if (status < 0) {
        script_fail(script, rd_error(script->screen));
        uint32_t mark = rd_error_mark(script->screen);
        if (status != RD_ERROR_CONNECTION && mark > 0 && mark <= script->place_count) {
            script->problem.line = script->first_line + script->places[mark - 1].line;
            script->problem.column = script->places[mark - 1].column;
        }
    }
    forget_frame(script);
}

static bool mark_place(struct script *script)
{
    if (script->place_count == FRAME_COMMANDS_MAX) {
        script_fail(script, "the frame has too many commands: add a commit");
        return false;
    }
    struct place *places =
        grow(script->places, &script->place_capacity, script->place_count + 1, sizeof *places);
    if (!allocated(script, places))
        return false;
    script->places = places;
    if (script->place_count == 0)
        script->first_line = script->problem.line;
    places[script->place_count++] =
        (struct place){script->problem.line - script->first_line, script->words.items[0].column};
    rd_mark(script->screen, script->place_count);
    return true;
}

static bool run_words(struct script *script)
{
    struct words *words = &script->words;
    if (words->count == 0)
        return true;
    const struct command *form = command_find(script_commands, words_text(words, 0));
    if (!form)
        return match_unknown(words_text(words, 0), words->items[0].column, script->tools,
                             &script->problem);
    union value *values =
        grow(script->values, &script->value_capacity, words->count, sizeof *values);
    if (!allocated(script, values))
        return false;
    script->values = values;
    form = match_command(form, words, values, &script->problem);
    if (!form)
        return false;
    if (script->screen) {
        if (!form->outside_frame)
            script->needs_commit = mark_place(script);
        if (script->failed)
            return false;
        form->run(&(struct call){script->screen, values, words->count - 1, script, NULL});
    }
    words_clear(words);
    return survive(script);
}

/* Runs the commands that a semicolon ends, and leaves the words of the last one. */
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
    /* An empty argument is most likely an unset variable, and must not shift the others along. */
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
    return survive(script);
}

void script_init(struct script *script, rd_screen *screen)
{
    *script = (struct script){
        .screen = screen,
        .problem.line = 1,
        .lines = {.take = run_line, .context = script, .problem = &script->problem},
    };
}

void script_finish(struct script *script)
{
    forget_frame(script);
    free(script->layer_changes);
    free(script->places);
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
