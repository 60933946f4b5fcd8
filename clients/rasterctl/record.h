/* Prints named values, as a JSON object on one line or as a "name value" line for each. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct record {
    FILE *out;
    bool json;
    bool started;
};

/* Starts a field whose value the caller prints. */
void record_name(struct record *record, const char *name);

void record_text(struct record *record, const char *name, const char *text);
void record_number(struct record *record, const char *name, double number);
void record_count(struct record *record, const char *name, uint64_t count);
void record_flag(struct record *record, const char *name, bool flag);

/* Ends the object, but not the line. */
void record_close(struct record *record);
void record_end(struct record *record);

/* Prints a text with its control characters escaped, so that it stays on one line and cannot send
 * commands to a terminal. */
void record_put_plain(FILE *out, const char *text);
