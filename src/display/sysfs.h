/* Attributes in sysfs: short files that are read and written whole. Failures leave errno. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The first line, without its end. */
bool sysfs_read(const char *folder, const char *name, char *text, size_t size);

/* -1 on failure. */
long sysfs_read_number(const char *folder, const char *name);
bool sysfs_write_number(const char *folder, const char *name, long number);
