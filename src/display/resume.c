/* The kernel has no event for a resume. It does report that the wall clock has jumped, by
 * cancelling a timer, and a resume is the one jump in which the boot clock gains on the monotonic
 * clock. */
#include "display/resume.h"

#include <errno.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/clock.h"

/* Any smaller gain may be only the time between the readings of the two clocks. */
#define SHORTEST_SUSPEND ((int64_t)(10 * MILLISECOND))

static int64_t time_suspended(void)
{
    struct timespec boot = {0};
    (void)clock_gettime(CLOCK_BOOTTIME, &boot); /* cannot fail for this clock */
    return (int64_t)(boot.tv_sec * SECOND + boot.tv_nsec - clock_now());
}

static void on_clock_change(void *data, uint32_t events)
{
    (void)events;
    struct resume *resume = data;
    uint64_t expiries;
    if (read(resume->clock_changes.fd, &expiries, sizeof expiries) >= 0 || errno != ECANCELED)
        return;
    int64_t before = resume->time_suspended;
    resume->time_suspended = time_suspended();
    if (resume->time_suspended - before >= SHORTEST_SUSPEND)
        resume->resumed(resume->data);
}

bool resume_watch(struct resume *resume)
{
    int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
    if (fd < 0)
        return false;
    resume->clock_changes = (struct watch){fd, on_clock_change, resume};
    resume->time_suspended = time_suspended();
    /* A timer with no expiry time never fires, but it is still cancelled by every jump. */
    const struct itimerspec never = {0};
    resume->watching =
        timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL) == 0 &&
        loop_watch(resume->loop, &resume->clock_changes, EPOLLIN);
    if (!resume->watching) {
        int cause = errno;
        close(fd);
        errno = cause;
    }
    return resume->watching;
}

void resume_unwatch(struct resume *resume)
{
    if (!resume->watching)
        return;
    loop_unwatch(resume->loop, &resume->clock_changes);
    close(resume->clock_changes.fd);
    resume->watching = false;
}
