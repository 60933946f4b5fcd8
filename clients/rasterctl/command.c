#include "command.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    SPELLING_MAX = 32
};

const struct command *command_find(const struct command *table, const char *name)
{
    int initial = tolower((unsigned char)*name);
    for (; initial && table->name; table++)
        if (*table->name == initial && strcasecmp(table->name, name) == 0)
            return table;
    return NULL;
}

const struct command *command_next_form(const struct command *form)
{
    return form[1].name && strcmp(form[1].name, form->name) == 0 ? form + 1 : NULL;
}

static size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char typed, char known)
{
    return tolower((unsigned char)typed) == known;
}

/* The Damerau-Levenshtein distance: how many letters must be added, dropped, changed or swapped
 * with their neighbour to turn `a` into `b`. */
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size)
{
    size_t cost[SPELLING_MAX + 1][SPELLING_MAX + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = min_size(min_size(cost[i - 1][j], cost[i][j - 1]) + 1,
                                  cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = min_size(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_size][b_size];
}

void suggestion_consider(struct suggestion *suggestion, const char *candidate, size_t length)
{
    size_t typed = strlen(suggestion->word);
    if (typed > SPELLING_MAX || length > SPELLING_MAX || length == 0)
        return;
    size_t distance = edit_distance(suggestion->word, typed, candidate, length);
    size_t common = min_size(typed, length);
    /* A common prefix also counts as close, so that "rectangle" suggests "rect". */
    bool same_start = common >= 4 && strncasecmp(suggestion->word, candidate, common) == 0;
    if (!same_start && distance > (length + 1) / 3)
        return;
    if (!suggestion->best || distance < suggestion->distance)
        *suggestion = (struct suggestion){suggestion->word, candidate, (int)length, distance};
}

void suggestion_consider_table(struct suggestion *suggestion, const struct command *table)
{
    for (; table->name; table++)
        suggestion_consider(suggestion, table->name, strlen(table->name));
}
