/* Reads and writes sysfs attributes, which are short text files. A failed system call sets
 * errno. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Reads the first line, without its newline. */
bool sysfs_read(const char *folder, const char *name, char *text, size_t size);

/* Returns -1 on failure. */
long sysfs_read_number(const char *folder, const char *name);
bool sysfs_write_number(const char *folder, const char *name, long number);
