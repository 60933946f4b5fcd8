/* Preloaded into a program, this makes its allocation number $FAIL_ALLOCATION fail, and says so.
 * After SIGUSR2 the next one fails. */
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* glibc's own entry points, which need no look-up that itself allocates. */
void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__libc_realloc");

static atomic_long countdown;
static void *(*real_mmap)(void *, size_t, int, int, int, off_t);

static void fail_next(int number)
{
    (void)number;
    countdown = 1;
}

__attribute__((constructor)) static void start(void)
{
    const char *number = getenv("FAIL_ALLOCATION");
    real_mmap = dlsym(RTLD_NEXT, "mmap64");
    (void)signal(SIGUSR2, fail_next);
    countdown = number ? strtol(number, NULL, 10) : 0;
}

static bool fails(void)
{
    static const char note[] = "an allocation was failed\n";
    if (--countdown != 0 || write(STDERR_FILENO, note, sizeof note - 1) < 0)
        return false;
    errno = ENOMEM;
    return true;
}

void *malloc(size_t size)
{
    return fails() ? NULL : real_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    return fails() ? NULL : real_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    return fails() ? NULL : real_realloc(ptr, size);
}

/* With meson's 64-bit file offsets, this is mmap64 on both sides. */
void *mmap(void *addr, size_t len, int prot, int flags, int fd, off_t offset)
{
    return fails() ? MAP_FAILED : real_mmap(addr, len, prot, flags, fd, offset);
}
