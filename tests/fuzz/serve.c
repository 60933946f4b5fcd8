#include "serve.h"

#include <unistd.h>

#include "base/clock.h"
#include "fuzz.h"
#include "server/connection.h"

/* A legal frame may take hours. What matters is that it can be abandoned. */
#define TIME_LIMIT (SECOND / 2)

static void send_hello(int fd)
{
    struct wire_buffer hello = {0};
    REQUIRE(wire_put_hello(&hello, &(struct wire_hello){WIRE_MAGIC, WIRE_VERSION, 0}) ==
            WIRE_PUT_OK);
    REQUIRE(write(fd, hello.data, hello.end) == (ssize_t)hello.end);
    wire_buffer_finish(&hello);
}

/* Whatever was asked, the answers are well-formed events. */
static void read_answers(int fd, struct wire_buffer *answers)
{
    enum {
        CHUNK = 64 * 1024
    };
    REQUIRE(wire_buffer_reserve(answers, CHUNK));
    ssize_t size = read(fd, answers->data + answers->end, CHUNK);
    answers->end += size > 0 ? (size_t)size : 0;
    while (wire_buffer_size(answers) >= sizeof(struct wire_header)) {
        const uint8_t *bytes = answers->data + answers->start;
        struct wire_event event;
        struct wire_problem problem;
        REQUIRE(wire_header_check(wire_header_at(bytes), &problem));
        if (wire_header_at(bytes).size > wire_buffer_size(answers))
            break;
        REQUIRE(wire_read_event(bytes, &event, &problem) == WIRE_READ_OK);
        wire_buffer_consume(answers, wire_header_at(bytes).size);
    }
}

void serve_conversation(const uint8_t *data, size_t size)
{
    struct settings settings;
    settings_init(&settings);
    settings.display = (struct display_config){
        .backend = DISPLAY_VIRTUAL, .width = 67, .height = 45, .unpaced = true};
    settings.manual_clock = true; /* or a `settle` could wait for days */
    settings.threads = 1;
    settings.client_memory = 8 << 20;
    settings_fit_memory(&settings, UINT64_MAX);
    struct service service = {0};
    struct server server;
    struct fault fault;
    int ends[2];
    REQUIRE(simd_choose(NULL, &settings.display.simd, &fault));
    REQUIRE(server_init(&server, &settings, &service, &fault));
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0);
    connection_accept(&server, ends[0]);
    send_hello(ends[1]);

    struct wire_buffer answers = {0};
    uint64_t deadline = clock_now() + TIME_LIMIT;
    while (server.clients && clock_now() < deadline) {
        ssize_t sent = size > 0 ? send(ends[1], data, size, MSG_NOSIGNAL) : 0;
        data += sent > 0 ? sent : 0;
        size -= sent > 0 ? (size_t)sent : 0;
        if (size == 0)
            shutdown(ends[1], SHUT_WR);
        REQUIRE(loop_dispatch(&server.loop, 1));
        read_answers(ends[1], &answers);
    }
    wire_buffer_finish(&answers);
    close(ends[1]);
    server_finish(&server);
    REQUIRE(server.memory.used == 0);
}
