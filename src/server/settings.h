/* Everything that a flag or a line of the config file can set. Both go by one table. */
#pragma once

#include <stdio.h>

#include "base/arena.h"
#include "display/display.h"
#include "input/input.h"

enum {
    SETTINGS_PATTERNS = 32
};

struct patterns {
    const char *items[SETTINGS_PATTERNS];
    size_t count;
};

struct settings {
    struct display_config display;
    struct input_config input; /* settings_input fills in `devices`, `grab` and the patterns */
    struct patterns only, ignore;
    bool no_input, no_grab;
    bool manual_clock;
    int blank_after; /* seconds, or 0 */
    const char *cec; /* "auto", a device, or NULL for off */
    const char *socket, *socket_group, *control_group;
    int socket_mode;
    const char *splash;
    int threads; /* 0 for one a core */
    int max_clients;
    size_t client_memory, total_memory; /* 0 if not set, until settings_fit_memory */
    struct arena strings;
};

struct setting {
    const char *name;
    const char *value; /* how --help writes it; NULL for a switch */
    const char *help;
    bool (*parse)(const struct setting *setting, const char *text, void *to, struct fault *fault);
    size_t offset;
    int low, high;
};

/* Ends with an entry that has no name. */
extern const struct setting settings_table[];

void settings_init(struct settings *settings);
void settings_finish(struct settings *settings);

/* Gives the memory limits that were not set their defaults for a machine with that many bytes. */
void settings_fit_memory(struct settings *settings, uint64_t available);

/* Whether the settings go together. */
bool settings_check(const struct settings *settings, struct fault *fault);

/* The parts of total_memory that are held back for the daemon, and that one user may take. */
size_t settings_reserve(const struct settings *settings);
size_t settings_user_share(const struct settings *settings);

/* NULL if there is none; the fault then suggests the nearest name. */
const struct setting *settings_find(const char *name, struct fault *fault);

/* The text is copied. A switch takes yes, no and their like. */
bool settings_set(struct settings *settings, const struct setting *setting, const char *text,
                  struct fault *fault);

struct input_config settings_input(const struct settings *settings);
