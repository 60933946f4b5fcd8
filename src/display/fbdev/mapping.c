#include "display/fbdev/mapping.h"

#include <signal.h>
#include <sys/mman.h>

static struct {
    void *start;
    size_t size;
    volatile sig_atomic_t faulted;
    struct sigaction previous;
} mapping;

static void on_bus_error(int number, siginfo_t *info, void *context)
{
    (void)context;
    if (info->si_code > 0 && (uintptr_t)info->si_addr - (uintptr_t)mapping.start < mapping.size &&
        mmap(mapping.start, mapping.size, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED) {
        mapping.faulted = true;
        return;
    }
    /* The fault is not in our mapping, so it goes to the previous handler. */
    (void)sigaction(number, &mapping.previous, NULL);
    (void)raise(number);
}

uint8_t *mapping_open(int fd, size_t size)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (start == MAP_FAILED)
        return NULL;
    mapping.start = start;
    mapping.size = size;
    mapping.faulted = false;
    struct sigaction action = {.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO};
    (void)sigaction(SIGBUS, &action, &mapping.previous); /* cannot fail for this signal */
    return start;
}

void mapping_close(void)
{
    (void)sigaction(SIGBUS, &mapping.previous, NULL);
    munmap(mapping.start, mapping.size);
}

bool mapping_has_faulted(void)
{
    return mapping.faulted;
}
