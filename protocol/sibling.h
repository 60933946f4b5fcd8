/* Finds another of this project's programs, so that a program that is not installed starts the
 * version that was built with it. */
#pragma once

#include <limits.h>

/* Where a meson build tree has each program, from the top of the tree. */
#define SIBLING_RASTERD "src/server/rasterd"
#define SIBLING_RASTERCTL "clients/rasterctl/rasterctl"
#define SIBLING_RASTERVIEW "clients/rasterview/rasterview"

/* Looks for `program`, one of the constants above, beside the running executable and then in the
 * build tree that holds that executable. Returns `path`, filled in, if it is there. Otherwise
 * returns the program's bare name, which posix_spawnp() looks up in PATH. */
const char *sibling_find(const char *program, char path[PATH_MAX]);
