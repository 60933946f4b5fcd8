/* A browser's touches and keys. They are injected, and remembered so that they can be ended. */
#pragma once

#include <rasterd.h>

enum {
    REMOTE_FINGERS = 10,
    REMOTE_KEYS = 8,
    REMOTE_KEY_NAME = 64
};

/* Starts as zeros. */
struct remote {
    int fingers[REMOTE_FINGERS]; /* for each of the page's, the daemon's finger plus 1; 0 if up */
    char keys[REMOTE_KEYS][REMOTE_KEY_NAME]; /* those that are down; "" for a free place */
};

/* Reads a command of the form "WORD N N ...", with that word and count of numbers. */
bool remote_read(const char *command, const char *word, int *numbers, int count);

/* Carries out "down|move|up FINGER X Y", "cancel FINGER", "wheel X Y DX DY", "key-down NAME" or
 * "key-up NAME". Returns false for any other text. What the daemon refuses is dropped. */
bool remote_inject(struct remote *remote, rd_screen *screen, const char *command);

/* Cancels every touch, and releases every key. */
void remote_release(struct remote *remote, rd_screen *screen);
