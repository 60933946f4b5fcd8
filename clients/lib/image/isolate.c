#include "image/isolate.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util/deadline.h"

enum {
    STEP_MEMORY = 1536 << 20, /* beyond what the program has */
    STACK_BYTES = 8 << 20,
    REPORT_FD = 3,
    IDLE_MS = 500,
    ATTEMPTS = 4
};

struct job {
    isolated_step *step;
    struct decoding *decoding;
    struct resampler *resampler;
    void *output; /* what the child sends after its status, from and to this address */
    size_t output_size;
};

/* The limit stops a decompression bomb. If the machine runs out first, the score makes the kernel
 * choose the child. Without /proc the child runs with neither. */
static void child_limit_memory(void)
{
    char text[128] = "";
    int fd = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    struct rlimit limit;
    if (fd >= 0 && read(fd, text, sizeof text - 1) > 0 && getrlimit(RLIMIT_DATA, &limit) == 0) {
        /* The sixth number is the pages of data. */
        char *at = text;
        rlim_t pages = 0;
        for (int i = 0; i < 6; i++)
            pages = strtoull(at, &at, 10);
        rlim_t most = pages * (rlim_t)getpagesize() + STEP_MEMORY;
        limit.rlim_cur = most < limit.rlim_cur ? most : limit.rlim_cur;
        (void)setrlimit(RLIMIT_DATA, &limit);
    }
    close(fd);
    fd = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    (void)!write(fd, "1000", 4);
    close(fd);
}

/* Leaves the child with its report and /dev/null, and none of the program's descriptors. */
static bool child_detach(int report)
{
    if (dup2(report, REPORT_FD) < 0)
        return false;
#ifdef SYS_close_range
    (void)syscall(SYS_close_range, REPORT_FD + 1, ~0U, 0);
#endif
    int null = open("/dev/null", O_RDWR);
    for (int fd = 0; fd < REPORT_FD; fd++)
        if (dup2(null, fd) < 0)
            return false;
    child_limit_memory();
    /* A crash here is only a bad file, and should leave no core dump. */
    return prctl(PR_SET_DUMPABLE, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0;
}

static bool child_send(const void *bytes, size_t size)
{
    for (size_t sent = 0; sent < size;) {
        ssize_t count = write(REPORT_FD, (const char *)bytes + sent, size - sent);
        if (count < 0)
            return false;
        sent += (size_t)count;
    }
    return true;
}

static void *child_work(void *data)
{
    const struct job *job = data;
    struct failure failure = {0};
    job->decoding->failure = &failure;
    if (job->step(job->decoding, job->resampler))
        failure.status = RD_OK;
    if (child_send(&failure, sizeof failure) && failure.status == RD_OK)
        child_send(job->output, job->output_size);
    return NULL;
}

/* The step gets a new thread, for a stack of a known size and for fresh thread-local state: Pango's
 * would refer to threads of the program, which a child does not have. The child ends by SIGKILL,
 * which runs none of the program's exit handlers and flushes none of its streams. */
__attribute__((noreturn)) static void child_run(struct job *job, int report)
{
    pthread_attr_t attributes;
    pthread_t thread;
    if (child_detach(report) && pthread_attr_init(&attributes) == 0 &&
        pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
        pthread_create(&thread, &attributes, child_work, job) == 0)
        pthread_join(thread, NULL);
    for (;;)
        kill(getpid(), SIGKILL);
}

/* The child keeps every signal blocked, so that the program's handlers do not run in it. */
static pid_t isolate_start(struct job *job, int report)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pid_t child = fork();
    if (child == 0)
        child_run(job, report);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return child;
}

enum outcome {
    RECEIVED,
    NOT_STARTED,
    CHILD_DIED,
    CHILD_STUCK,
    TIMED_OUT
};

struct child {
    pid_t pid;
    int report;
    int64_t deadline;
    bool may_be_stuck; /* give up on it if it stops using the CPU */
};

/* In nanoseconds, or -1. */
static int64_t isolate_cpu_time(pid_t pid)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) < 0)
        return -1;
    return (int64_t)used.tv_sec * 1000000000 + used.tv_nsec;
}

static enum outcome isolate_receive(const struct child *child, void *bytes, size_t size)
{
    for (int64_t used = -1; size > 0;) {
        if (deadline_poll(child->report, POLLIN, MIN(child->deadline, deadline_after(IDLE_MS)))) {
            ssize_t count = read(child->report, bytes, size);
            if (count <= 0)
                return CHILD_DIED;
            bytes = (char *)bytes + count;
            size -= (size_t)count;
            continue;
        }
        if (deadline_now() >= child->deadline)
            return TIMED_OUT;
        int64_t before = used;
        used = isolate_cpu_time(child->pid);
        if (child->may_be_stuck && used >= 0 && used == before)
            return CHILD_STUCK;
    }
    return RECEIVED;
}

static enum outcome isolate_attempt(struct job *job, int64_t deadline, bool may_be_stuck)
{
    struct failure *failure = job->decoding->failure;
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) < 0)
        return NOT_STARTED;
    struct child child = {isolate_start(job, ends[1]), ends[0], deadline, may_be_stuck};
    close(ends[1]);
    enum outcome outcome =
        child.pid < 0 ? NOT_STARTED : isolate_receive(&child, failure, sizeof *failure);
    if (outcome == RECEIVED && failure->status == RD_OK)
        outcome = isolate_receive(&child, job->output, job->output_size);
    if (outcome == TIMED_OUT || outcome == CHILD_STUCK)
        kill(child.pid, SIGKILL);
    /* The status is not used, because the program may have collected the child itself. */
    while (child.pid > 0 && waitpid(child.pid, NULL, 0) < 0 && errno == EINTR)
        ;
    close(ends[0]);
    return outcome;
}

bool isolate_run(isolated_step *step, struct decoding *decoding, struct resampler *resampler,
                 int seconds)
{
    struct job job = {step, decoding, resampler, &decoding->header, sizeof decoding->header};
    if (resampler) {
        /* The child writes straight into a bitmap that is shared memory. */
        job.output = resampler->bitmap->pixels;
        job.output_size = resampler->bitmap->shareable ? 0 : bitmap_bytes(resampler->bitmap);
    }
    /* A lock that another thread holds at the fork, such as one of fontconfig's, stays locked in
     * the child for ever. Such a child is replaced. The last one is left alone, in case what holds
     * it up is a slow disk. */
    int64_t deadline = deadline_after(1000 * seconds);
    enum outcome outcome;
    for (int attempt = 1;
         (outcome = isolate_attempt(&job, deadline, attempt < ATTEMPTS)) == CHILD_STUCK; attempt++)
        if (resampler)
            memset(job.output, 0, bitmap_bytes(resampler->bitmap));

    struct failure *failure = decoding->failure;
    if (outcome == NOT_STARTED)
        return failure_from_errno(failure, "cannot start a process to decode it");
    if (outcome == TIMED_OUT)
        return failure_set(failure, RD_ERROR_LIMIT, "decoding it took over the limit of %d s",
                           seconds);
    if (outcome == CHILD_DIED)
        return failure_set(failure, RD_ERROR_INVALID,
                           "the %s decoder crashed on it, or ran out of memory", decoding->title);
    return failure->status == RD_OK;
}
