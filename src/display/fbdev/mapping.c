#include "display/fbdev/mapping.h"

#include <sys/mman.h>

static struct mapping *open_mappings;
static struct sigaction previous_action;

static void on_bus_error(int number, siginfo_t *info, void *context)
{
    (void)context;
    for (struct mapping *mapping = open_mappings; mapping; mapping = mapping->next) {
        if (info->si_code > 0 &&
            (uintptr_t)info->si_addr - (uintptr_t)mapping->start < mapping->size &&
            mmap(mapping->start, mapping->size, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED) {
            mapping->faulted = true;
            return;
        }
    }
    /* The fault is not in our mappings, so it goes to the previous handler. */
    (void)sigaction(number, &previous_action, NULL);
    (void)raise(number);
}

uint8_t *mapping_open(struct mapping *mapping, int fd, size_t size)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (start == MAP_FAILED)
        return NULL;
    struct sigaction action = {.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO};
    if (!open_mappings)
        (void)sigaction(SIGBUS, &action, &previous_action); /* cannot fail for this signal */
    *mapping = (struct mapping){.start = start, .size = size, .next = open_mappings};
    open_mappings = mapping;
    return start;
}

void mapping_close(struct mapping *mapping)
{
    struct mapping **link = &open_mappings;
    while (*link != mapping)
        link = &(*link)->next;
    *link = mapping->next;
    if (!open_mappings)
        (void)sigaction(SIGBUS, &previous_action, NULL);
    munmap(mapping->start, mapping->size);
}
