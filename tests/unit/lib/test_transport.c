/* The library against a scripted daemon, which does what the real one cannot be made to. */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "address.h"
#include "screen.h"
#include "support.h"
#include "wire.h"

static _Thread_local int sends, receives, polls;

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker's names */
#define COUNTED(type, name, counter, parameters, arguments) \
    type __real_##name parameters;                          \
    type __wrap_##name parameters;                          \
    type __wrap_##name parameters                           \
    {                                                       \
        counter++;                                          \
        return __real_##name arguments;                     \
    }
COUNTED(ssize_t, send, sends, (int fd, const void *at, size_t size, int flags),
        (fd, at, size, flags))
COUNTED(ssize_t, recv, receives, (int fd, void *at, size_t size, int flags), (fd, at, size, flags))
COUNTED(int, poll, polls, (void *fds, unsigned long count, int timeout), (fds, count, timeout))
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

static struct {
    char directory[32];
    struct sockaddr_un address;
    int listener, fd;
    pthread_t thread;
    void (*script)(void);
    struct wire_buffer out;
    _Atomic int lines;
} fake;

static void fake_flush(size_t piece)
{
    while (wire_buffer_size(&fake.out) > 0) {
        size_t size = wire_buffer_size(&fake.out);
        ssize_t sent = send(fake.fd, fake.out.data + fake.out.start, size < piece ? size : piece,
                            MSG_NOSIGNAL);
        wire_buffer_consume(&fake.out, sent < 0 ? size : (size_t)sent);
    }
}

/* Reads up to a request of that kind and gives its first field, or 0 at the end of the stream. */
static uint32_t fake_await(uint16_t opcode)
{
    struct wire_header header;
    uint32_t body[64] = {0};
    while (recv(fake.fd, &header, sizeof header, MSG_WAITALL) == sizeof header) {
        size_t size = header.size - sizeof header;
        if (size > sizeof body || (size > 0 && recv(fake.fd, body, size, MSG_WAITALL) < 0))
            break;
        fake.lines += header.opcode == WIRE_LINE;
        if (header.opcode == opcode)
            return body[0];
    }
    return 0;
}

static void fake_greet(size_t piece)
{
    fake_await(WIRE_HELLO);
    wire_put_welcome(&fake.out, &(struct wire_welcome){WIRE_VERSION, 0, 1 << 20, "1", "none"});
    wire_put_output(
        &fake.out,
        &(struct wire_output){
            .width = 64, .height = 32, .backend = "", .device = "", .connector = "", .format = ""});
    fake_flush(piece);
}

static void fake_show_frames(void)
{
    for (uint32_t serial; (serial = fake_await(WIRE_COMMIT));) {
        wire_put_shown(&fake.out, &(struct wire_shown){.serial = serial});
        fake_flush(SIZE_MAX);
    }
}

static void *fake_run(void *unused)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    fake.fd = accept(fake.listener, NULL, NULL);
    close(fake.listener);
    fake.script();
    close(fake.fd);
    return unused;
}

static void fake_listen(void)
{
    char path[64];
    (void)snprintf(fake.directory, sizeof fake.directory, "/tmp/rasterd-test-XXXXXX");
    (void)snprintf(path, sizeof path, "%s/socket", mkdtemp(fake.directory));
    fake.listener = socket(AF_UNIX, SOCK_STREAM, 0);
    assert_true(wire_address(path, &fake.address) &&
                bind(fake.listener, (struct sockaddr *)&fake.address, sizeof fake.address) == 0 &&
                listen(fake.listener, 1) == 0);
}

static rd_screen *fake_connect(void (*script)(void))
{
    fake_listen();
    fake.script = script;
    fake.lines = 0;
    assert_int_equal(pthread_create(&fake.thread, NULL, fake_run, NULL), 0);
    return rd_connect(fake.address.sun_path);
}

static void fake_remove_socket(void)
{
    assert_true(unlink(fake.address.sun_path) == 0 && rmdir(fake.directory) == 0);
}

static void fake_finish(rd_screen *screen)
{
    rd_close(screen);
    pthread_join(fake.thread, NULL);
    wire_buffer_finish(&fake.out);
    fake_remove_socket();
}

static void draw_lines(rd_screen *screen, int count)
{
    for (int i = 0; i < count; i++)
        rd_line(screen, 0, 0, i, i);
}

static void script_plain(void)
{
    fake_greet(SIZE_MAX);
    fake_show_frames();
}

static void test_a_small_frame_is_one_write_and_one_read(void **state)
{
    (void)state;
    rd_screen *screen = fake_connect(script_plain);
    sends = receives = polls = 0;
    rd_color(screen, rd_rgb(0xff0000));
    draw_lines(screen, 100);
    assert_int_equal(rd_commit(screen), RD_OK);
    assert_true(sends == 1 && receives == 1 && polls == 1);
    fake_finish(screen);
}

static void test_a_long_frame_streams_before_its_commit(void **state)
{
    (void)state;
    rd_screen *screen = fake_connect(script_plain);
    draw_lines(screen, 5000);
    fake_finish(screen);
    assert_in_range(fake.lines, 3000, 4999);
}

static void script_from_the_future(void)
{
    fake_greet(1);
    wire_begin(&fake.out, 0x7777, 24, 24);
    wire_put_pointer(&fake.out,
                     &(struct wire_pointer){.action = 99, .layer = "", .tag = "", .down_tag = ""});
    wire_put_done(&fake.out, &(struct wire_done){12345});
    wire_put_lost(&fake.out, &(struct wire_lost){3});
    fake_flush(1);
    wire_put_error(&fake.out, &(struct wire_error){fake_await(WIRE_COMMIT), 99, 0x7777, 0, "new"});
    fake_flush(1);
    fake_show_frames();
}

static void test_unknown_messages_are_skipped_and_split_ones_joined(void **state)
{
    (void)state;
    rd_screen *screen = fake_connect(script_from_the_future);
    assert_int_equal(rd_screen_width(screen), 64);
    assert_int_equal(rd_commit(screen), RD_ERROR_SYSTEM);
    assert_string_equal(rd_error(screen), "new");
    assert_int_equal(rd_next_event(screen, 0)->count, 3);
    assert_null(rd_next_event(screen, 0));
    assert_int_equal(rd_commit(screen), RD_OK);
    fake_finish(screen);
}

static void fake_put_pointer(uint32_t action)
{
    wire_put_pointer(&fake.out, &(struct wire_pointer){
                                    .action = action, .layer = "", .tag = "a", .down_tag = "a"});
}

static void script_travelling(void)
{
    fake_greet(SIZE_MAX);
    wire_put_travel(&fake.out, &(struct wire_travel){40, true});
    fake_put_pointer(WIRE_ACTION_UP);
    fake_put_pointer(WIRE_ACTION_UP);
    wire_put_travel(&fake.out, &(struct wire_travel){50, true});
    fake_put_pointer(99);
    fake_put_pointer(WIRE_ACTION_UP);
    fake_flush(1);
    fake_show_frames();
}

static void test_travel_belongs_to_the_next_pointer_message_alone(void **state)
{
    (void)state;
    rd_screen *screen = fake_connect(script_travelling);
    for (int i = 0; i < 3; i++) {
        const rd_event *event = rd_next_event(screen, 20000);
        assert_int_equal(event->distance, i == 0 ? 40 : 0);
        assert_int_equal(event->tapped, i != 0);
    }
    fake_finish(screen);
}

static void script_full(void)
{
    wire_put_fatal(&fake.out, &(struct wire_fatal){WIRE_CAUSE_LIMIT, "too many clients"});
    fake_flush(SIZE_MAX);
}

static void script_stranger(void)
{
    send(fake.fd, "HTTP/1.1 400 Bad Request\r\n", 26, MSG_NOSIGNAL);
}

static void test_a_refused_greeting_says_why(void **state)
{
    (void)state;
    rd_screen *screen = fake_connect(script_full);
    assert_int_equal(rd_status(screen), RD_ERROR_LIMIT);
    assert_contains(rd_error(screen), "too many clients");
    fake_finish(screen);
    screen = fake_connect(script_stranger);
    assert_int_equal(rd_status(screen), RD_ERROR_PROTOCOL);
    fake_finish(screen);
}

/* It reads nothing until all of this is written. */
static void script_talkative(void)
{
    fake_greet(SIZE_MAX);
    for (int i = 0; i < 10000; i++)
        wire_put_key(&fake.out, &(struct wire_key){.code = i, .name = "a", .text = "a"});
    fake_flush(SIZE_MAX);
    fake_show_frames();
}

static void on_alarm(int number)
{
    (void)number;
}

static void test_both_sides_writing_under_signals_do_not_deadlock(void **state)
{
    (void)state;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 300}, {0, 300}}, NULL);
    rd_screen *screen = fake_connect(script_talkative);
    draw_lines(screen, 50000);
    int status = rd_commit(screen);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    assert_int_equal(status, RD_OK);
    assert_int_equal(fake.lines, 50000);
    for (int i = 0; i < 10000; i++)
        assert_int_equal(rd_next_event(screen, 0)->code, i);
    fake_finish(screen);
}

static void test_a_signal_ends_a_wait_for_events_even_with_sa_restart(void **state)
{
    (void)state;
    rd_screen *screen = fake_connect(script_plain);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 10000}, {0, 10000}}, NULL);
    assert_null(rd_next_event(screen, -1));
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    fake_finish(screen);
}

static void script_dying(void)
{
    fake_greet(SIZE_MAX);
    fake_await(WIRE_LINE);
}

static void test_a_daemon_that_dies_mid_frame_raises_no_signal(void **state)
{
    (void)state;
    rd_screen *screen = fake_connect(script_dying);
    draw_lines(screen, 100000);
    assert_int_equal(rd_commit(screen), RD_ERROR_CONNECTION);
    assert_int_equal(rd_next_event(screen, 0)->type, RD_EVENT_DISCONNECTED);
    fake_finish(screen);
}

static void test_the_wait_for_a_daemon_that_never_starts_has_an_end(void **state)
{
    (void)state;
    fake_listen();
    rd_screen *screen = rd_connect_timeout(fake.address.sun_path, 0);
    assert_contains(rd_error(screen), "does not answer");
    assert_int_equal(rd_wait(screen, 10), RD_ERROR_CONNECTION);
    /* Pretend that 84 of the 90 seconds have passed. */
    screen->link.handshake_start -= 84 * INT64_C(1000000000);
    assert_null(rd_info(screen));
    assert_contains(rd_error(screen), "does not answer");
    assert_true(deadline_now() - screen->link.handshake_start >= 90 * INT64_C(1000000000));
    rd_close(screen);
    close(fake.listener);
    fake_remove_socket();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_small_frame_is_one_write_and_one_read),
        cmocka_unit_test(test_a_long_frame_streams_before_its_commit),
        cmocka_unit_test(test_unknown_messages_are_skipped_and_split_ones_joined),
        cmocka_unit_test(test_travel_belongs_to_the_next_pointer_message_alone),
        cmocka_unit_test(test_a_refused_greeting_says_why),
        cmocka_unit_test(test_both_sides_writing_under_signals_do_not_deadlock),
        cmocka_unit_test(test_a_signal_ends_a_wait_for_events_even_with_sa_restart),
        cmocka_unit_test(test_a_daemon_that_dies_mid_frame_raises_no_signal),
        cmocka_unit_test(test_the_wait_for_a_daemon_that_never_starts_has_an_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
