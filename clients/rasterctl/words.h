/* The tokenizer. It splits a line into words, and handles spaces, commas, quotes, comments and
 * semicolons. */
#pragma once

#include "problem.h"

struct word {
    uint32_t offset; /* of its text in `words.text` */
    unsigned column;
    bool quoted;
    bool after_bare_comma; /* only a comma, and no space, precedes it */
};

/* The words of one command. Initialise this with zeros. */
struct words {
    struct word *items;
    size_t count, capacity;
    char *text;
    size_t text_size, text_capacity;
    unsigned end_column;
    bool replace_invalid;     /* read invalid UTF-8 as U+FFFD, and not as an error */
    unsigned replaced_column; /* where that was first done, or 0 */
};

struct cursor {
    const char *at, *end;
    unsigned column;
};

static inline const char *words_text(const struct words *words, size_t index)
{
    return words->text + words->items[index].offset;
}

/* Adds words until the end of the line or a semicolon, where it leaves the cursor. */
bool words_read(struct words *words, struct cursor *cursor, struct problem *problem);

/* Adds all that is left as one word, whatever it holds. Invalid UTF-8 is always replaced. */
bool words_read_whole(struct words *words, struct cursor *cursor, struct problem *problem);

/* Adds a word that need not be UTF-8, such as the name of a file. */
bool words_add(struct words *words, const char *text, struct problem *problem);

void words_clear(struct words *words);
void words_finish(struct words *words);
