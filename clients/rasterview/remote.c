#include "remote.h"

#include <stdlib.h>
#include <string.h>

enum {
    DAEMON_FINGERS = 16,
    NUMBER_MAX = 1000000
};

/* What follows that word and a space, or NULL. */
static const char *after_word(const char *command, const char *word)
{
    size_t length = strlen(word);
    return strncmp(command, word, length) == 0 && command[length] == ' ' ? command + length + 1
                                                                         : NULL;
}

bool remote_read(const char *command, const char *word, int *numbers, int count)
{
    const char *text = after_word(command, word);
    for (int i = 0; text && i < count; i++) {
        char *end;
        long number = strtol(text, &end, 10);
        if (end == text || number < -NUMBER_MAX || number > NUMBER_MAX)
            return false;
        numbers[i] = (int)number;
        text = end;
    }
    return text && !*text;
}

/* The daemon refuses a finger that is down already, so this finds one that no other page or program
 * holds. Those count from 0. */
static void press(int *finger, rd_screen *screen, int x, int y)
{
    for (int next = DAEMON_FINGERS; !*finger && next > 0; next--)
        if (rd_inject_touch(screen, RD_EVENT_DOWN, x, y, next - 1) == RD_OK)
            *finger = next;
        else if (rd_status(screen) != RD_ERROR_INVALID)
            return;
}

/* A release that is refused, as off a screen that has shrunk, still ends the touch. */
static void lift(int *finger, rd_screen *screen, enum rd_event_type type, int x, int y)
{
    if (*finger && rd_inject_touch(screen, type, x, y, *finger - 1) == RD_ERROR_INVALID)
        rd_inject_touch(screen, RD_EVENT_CANCEL, 0, 0, *finger - 1);
    *finger = 0;
}

static char *find_key(struct remote *remote, const char *name)
{
    for (int i = 0; i < REMOTE_KEYS; i++)
        if (strcmp(remote->keys[i], name) == 0)
            return remote->keys[i];
    return NULL;
}

static bool inject_key(struct remote *remote, rd_screen *screen, const char *name, bool down)
{
    if (!*name || strlen(name) >= REMOTE_KEY_NAME)
        return false;
    char *held = find_key(remote, name);
    if (!down && held) {
        rd_inject_key_state(screen, name, false);
        *held = '\0';
    }
    held = held ? held : find_key(remote, "");
    if (down && held && rd_inject_key_state(screen, name, true) == RD_OK)
        memcpy(held, name, strlen(name) + 1);
    return true;
}

static int *finger_of(struct remote *remote, const char *command, const char *word, int *numbers,
                      int count)
{
    bool read = remote_read(command, word, numbers, count);
    return read && numbers[0] >= 0 && numbers[0] < REMOTE_FINGERS ? &remote->fingers[numbers[0]]
                                                                  : NULL;
}

bool remote_inject(struct remote *remote, rd_screen *screen, const char *command)
{
    int n[4] = {0}, *finger;
    const char *name;
    if ((finger = finger_of(remote, command, "down", n, 3))) {
        press(finger, screen, n[1], n[2]);
    } else if ((finger = finger_of(remote, command, "move", n, 3))) {
        if (*finger)
            rd_inject_touch(screen, RD_EVENT_MOVE, n[1], n[2], *finger - 1);
    } else if ((finger = finger_of(remote, command, "up", n, 3))) {
        lift(finger, screen, RD_EVENT_UP, n[1], n[2]);
    } else if ((finger = finger_of(remote, command, "cancel", n, 1))) {
        lift(finger, screen, RD_EVENT_CANCEL, 0, 0);
    } else if (remote_read(command, "wheel", n, 4)) {
        rd_inject_wheel(screen, n[0], n[1], n[2], n[3]);
    } else if ((name = after_word(command, "key-down"))) {
        return inject_key(remote, screen, name, true);
    } else {
        name = after_word(command, "key-up");
        return name && inject_key(remote, screen, name, false);
    }
    return true;
}

void remote_release(struct remote *remote, rd_screen *screen)
{
    for (int i = 0; i < REMOTE_FINGERS; i++)
        lift(&remote->fingers[i], screen, RD_EVENT_CANCEL, 0, 0);
    for (int i = 0; i < REMOTE_KEYS; i++)
        if (*remote->keys[i])
            inject_key(remote, screen, remote->keys[i], false);
}
