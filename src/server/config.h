/* The config file: "name = value" lines with the names of the flags. */
#pragma once

#include "server/settings.h"

/* Stops at the first bad line, with "name:line: cause". */
bool config_read(struct settings *settings, FILE *file, const char *name, struct fault *fault);

bool config_load(struct settings *settings, const char *path, struct fault *fault);
