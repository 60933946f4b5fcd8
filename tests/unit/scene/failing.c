#include "failing.h"

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <sys/mman.h>

atomic_int failing_countdown;
atomic_long failing_calls, failing_mapped;

static bool fails(void)
{
    failing_calls++;
    if (failing_countdown <= 0 || atomic_fetch_sub(&failing_countdown, 1) != 1)
        return false;
    errno = ENOMEM;
    return true;
}

/* The linker's --wrap sends calls of NAME to wrap_NAME, which has the original as real_NAME. */
#define WRAP(type, name, symbol, parameters)               \
    type real_##name parameters __asm__("__real_" symbol); \
    type wrap_##name parameters __asm__("__wrap_" symbol); \
    type wrap_##name parameters

#ifdef __GLIBC__
#define MMAP "mmap64"
#else
#define MMAP "mmap"
#endif

WRAP(void *, malloc, "malloc", (size_t size))
{
    return fails() ? NULL : real_malloc(size);
}

WRAP(void *, calloc, "calloc", (size_t count, size_t size))
{
    return fails() ? NULL : real_calloc(count, size);
}

WRAP(void *, realloc, "realloc", (void *memory, size_t size))
{
    return fails() ? NULL : real_realloc(memory, size);
}

WRAP(void *, mmap, MMAP, (void *at, size_t size, int access, int flags, int fd, off_t offset))
{
    void *memory = fails() ? MAP_FAILED : real_mmap(at, size, access, flags, fd, offset);
    if (memory != MAP_FAILED)
        failing_mapped += (long)size;
    return memory;
}

WRAP(void *, mremap, "mremap", (void *memory, size_t size, size_t new_size, int flags))
{
    memory = fails() ? MAP_FAILED : real_mremap(memory, size, new_size, flags);
    if (memory != MAP_FAILED)
        failing_mapped += (long)new_size - (long)size;
    return memory;
}

WRAP(int, munmap, "munmap", (void *memory, size_t size))
{
    failing_mapped -= (long)size;
    return real_munmap(memory, size);
}

WRAP(int, memfd_create, "memfd_create", (const char *name, unsigned flags))
{
    return fails() ? -1 : real_memfd_create(name, flags);
}

WRAP(int, pipe2, "pipe2", (int *ends, int flags))
{
    return fails() ? -1 : real_pipe2(ends, flags);
}

WRAP(int, pthread_create, "pthread_create",
     (pthread_t * thread, const pthread_attr_t *attributes, void *(*run)(void *), void *data))
{
    return fails() ? EAGAIN : real_pthread_create(thread, attributes, run, data);
}
