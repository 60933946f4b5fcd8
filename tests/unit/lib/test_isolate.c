/* Whatever a step of decoding does in its child process, the program gets a result or an error. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "image/isolate.h"
#include "support.h"

static struct failure failure;

static bool run(isolated_step *step, int seconds, struct decoding *decoding)
{
    int fds = count_fds();
    *decoding = (struct decoding){.title = "Test", .failure = &failure};
    bool done = isolate_run(step, decoding, NULL, seconds);
    assert_int_equal(count_fds(), fds);
    assert_true(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
    return done;
}

/* Reports whether it can write to its standard error, and whether it can have 2 GiB. */
static bool step_probe(struct decoding *decoding, struct resampler *resampler)
{
    (void)resampler;
    decoding->header.width = (int)write(STDERR_FILENO, "noise", 5);
    decoding->header.has_alpha = mmap(NULL, (size_t)1 << 31, PROT_READ | PROT_WRITE,
                                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED;
    return true;
}

static bool step_refuse(struct decoding *decoding, struct resampler *resampler)
{
    (void)resampler;
    return decoding_fail_cut_short(decoding);
}

static bool step_abort(struct decoding *decoding, struct resampler *resampler)
{
    (void)decoding;
    (void)resampler;
    abort();
}

static bool step_hang(struct decoding *decoding, struct resampler *resampler)
{
    (void)decoding;
    (void)resampler;
    return pause() == 0;
}

static void test_a_step_prints_nothing_and_has_bounded_memory(void **state)
{
    (void)state;
    struct decoding decoding;
    int saved = dup(STDERR_FILENO), log = memfd_create("log", 0);
    dup2(log, STDERR_FILENO);
    bool done = run(step_probe, 60, &decoding);
    dup2(saved, STDERR_FILENO);
    assert_true(done);
    assert_int_equal(decoding.header.width, 5);
    assert_int_equal(lseek(log, 0, SEEK_END), 0);
    assert_false(decoding.header.has_alpha);
    close(saved);
    close(log);
}

static void test_a_failure_a_crash_and_a_hang_are_errors(void **state)
{
    (void)state;
    struct decoding decoding;
    assert_false(run(step_refuse, 60, &decoding));
    assert_string_equal(failure.text, "damaged Test: it is cut short");
    assert_false(run(step_abort, 60, &decoding));
    assert_contains(failure.text, "the Test decoder crashed");
    assert_false(run(step_hang, 0, &decoding));
    assert_int_equal(failure.status, RD_ERROR_LIMIT);
}

static void test_a_program_may_ignore_its_children(void **state)
{
    (void)state;
    struct decoding decoding;
    (void)signal(SIGCHLD, SIG_IGN);
    assert_true(run(step_probe, 60, &decoding));
    (void)signal(SIGCHLD, SIG_DFL);
}

static void test_a_program_may_have_closed_its_standard_streams(void **state)
{
    (void)state;
    struct decoding decoding = {.failure = &failure};
    int saved[3];
    for (int fd = 0; fd < 3; fd++)
        saved[fd] = fcntl(fd, F_DUPFD, 10);
    for (int fd = 0; fd < 3; fd++)
        close(fd);
    bool done = isolate_run(step_probe, &decoding, NULL, 60);
    for (int fd = 0; fd < 3; fd++) {
        dup2(saved[fd], fd);
        close(saved[fd]);
    }
    assert_true(done);
    assert_int_equal(decoding.header.width, 5);
}

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int forks;

/* The first child inherits the lock as held, just as it would from another thread. */
static void release_after_the_first_fork(void)
{
    if (++forks == 1)
        pthread_mutex_unlock(&lock);
}

static bool step_lock(struct decoding *decoding, struct resampler *resampler)
{
    (void)decoding;
    (void)resampler;
    return pthread_mutex_lock(&lock) == 0;
}

static void test_a_child_that_inherits_a_held_lock_is_replaced(void **state)
{
    (void)state;
    struct decoding decoding;
    pthread_mutex_lock(&lock);
    assert_int_equal(pthread_atfork(NULL, release_after_the_first_fork, NULL), 0);
    assert_true(run(step_lock, 60, &decoding));
    assert_true(forks >= 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_step_prints_nothing_and_has_bounded_memory),
        cmocka_unit_test(test_a_failure_a_crash_and_a_hang_are_errors),
        cmocka_unit_test(test_a_program_may_ignore_its_children),
        cmocka_unit_test(test_a_program_may_have_closed_its_standard_streams),
        cmocka_unit_test(test_a_child_that_inherits_a_held_lock_is_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
