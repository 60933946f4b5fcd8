#include "server/foreign.h"

#include <fcntl.h>
#include <stdint.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/thread.h"

enum {
    STACK_BYTES = 128 * 1024
};

bool foreign_is_memory(int fd)
{
    return fcntl(fd, F_GET_SEALS) >= 0;
}

static void *close_slowly(void *fd)
{
    close((int)(intptr_t)fd);
    return NULL;
}

void foreign_close(int fd)
{
    if (foreign_is_memory(fd)) {
        close(fd);
        return;
    }
    /* Turning lingering off keeps the thread short-lived. It fails, harmlessly, on a non-socket. */
    (void)setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){0}, sizeof(struct linger));
    pthread_t thread;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the number is the thread's whole argument */
    if (thread_start(&thread, STACK_BYTES, close_slowly, (void *)(intptr_t)fd) == 0)
        pthread_detach(thread);
    else
        close(fd);
}
