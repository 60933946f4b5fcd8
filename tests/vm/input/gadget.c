/* Usage: gadget NAME ABILITIES FIFO
 *
 * Makes an input device through uinput, prints its node, and sends the events that are written to
 * the FIFO, a list a line. Besides events a list may have pause=MICROSECONDS, "again", which
 * starts it over for good, "echo", which prints a line, and "lights", which prints the lights that
 * are on. For use in the test guest only. */
#include <err.h>
#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "words.h"

static void print_lights(const char *node)
{
    unsigned long lights = 0;
    int fd = open(node, O_RDONLY);
    if (fd < 0 || ioctl(fd, EVIOCGLED(sizeof lights), &lights) < 0)
        err(1, "%s", node);
    close(fd);
    dprintf(STDOUT_FILENO, "lights %lu\n", lights);
}

static void play(struct libevdev_uinput *device, const char *line)
{
    const char *rest = line;
    for (struct word word; words_next(&rest, &word);) {
        if (strcmp(word.name, "pause") == 0)
            usleep(word.first);
        else if (strcmp(word.name, "again") == 0)
            rest = line;
        else if (strcmp(word.name, "echo") == 0)
            dprintf(STDOUT_FILENO, "sent\n");
        else if (strcmp(word.name, "lights") == 0)
            print_lights(libevdev_uinput_get_devnode(device));
        else if (libevdev_uinput_write_event(device, word.type, word.code, word.first) != 0)
            errx(1, "cannot send %s", word.name);
    }
}

int main(int argc, char **argv)
{
    if (argc != 4)
        errx(2, "usage: gadget NAME ABILITIES FIFO");
    FILE *fifo = fopen(argv[3], "r+"); /* as a writer too, so that it never ends */
    if (!fifo)
        err(1, "%s", argv[3]);
    struct libevdev *evdev = words_describe(argv[2]);
    libevdev_set_name(evdev, argv[1]);
    struct libevdev_uinput *device;
    if (libevdev_uinput_create_from_device(evdev, LIBEVDEV_UINPUT_OPEN_MANAGED, &device) != 0)
        errx(1, "cannot make the device");
    dprintf(STDOUT_FILENO, "%s\n", libevdev_uinput_get_devnode(device));

    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, fifo) > 0;) {
        line[strcspn(line, "\n")] = '\0';
        play(device, line);
    }
    err(1, "%s", argv[3]);
}
