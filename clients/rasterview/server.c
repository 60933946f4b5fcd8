#include "server.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "http.h"

enum {
    BROWSERS_MAX = 8,
    DESCRIPTORS_MAX = 64, /* with the connections that have not shown the secret yet */
    REQUEST_SECONDS = 5,
    COMMAND_MAX = 127,
    SEND_BYTES = 1024 * 1024,
    /* An update that took longer to make is followed by a pause as long, so that a busy screen
     * costs the kiosk half a core at most. */
    QUICK_UPDATE_US = 2000,
};

struct connection {
    struct browser browser; /* first, so that a browser leads to its connection */
    struct lws *socket;     /* NULL until it is a WebSocket that is served */
    char command[COMMAND_MAX + 1];
    size_t command_length;
};

struct server {
    lws_sorted_usec_list_t pause; /* first, so that the timer leads to the server */
    struct viewer *viewer;
    struct lws_context *context;
    char secret[HTTP_SECRET_LENGTH + 1];
    int port;
    int screen_fd, signal_fd, notice_fd; /* libwebsockets closes these */
    char line[VIEWER_NOTICE_MAX];
    size_t line_length;
    bool paused, stopped;
};

static void offer_updates(const struct server *server)
{
    for (struct browser *each = server->viewer->browsers; each && !server->paused;
         each = each->next)
        if (viewer_has_update(server->viewer, each))
            lws_callback_on_writable(((struct connection *)each)->socket);
}

static void on_pause_over(lws_sorted_usec_list_t *timer)
{
    struct server *server = (struct server *)timer;
    server->paused = false;
    offer_updates(server);
}

static int close_with(struct lws *socket, enum lws_close_status status, const char *reason)
{
    lws_close_reason(socket, status, (unsigned char *)reason, strlen(reason));
    return -1;
}

static int send_update(struct server *server, struct connection *connection)
{
    static const uint8_t room[LWS_PRE];
    if (server->paused || !viewer_has_update(server->viewer, &connection->browser))
        return 0;
    lws_usec_t start = lws_now_usecs();
    struct buffer out = {0};
    buffer_add(&out, room, sizeof room);
    viewer_write_update(server->viewer, &connection->browser, &out);
    int result = 0;
    if (out.failed)
        result = close_with(connection->socket, LWS_CLOSE_STATUS_UNEXPECTED_CONDITION,
                            "rasterview is out of memory");
    else if (lws_write(connection->socket, out.bytes + LWS_PRE, out.size - LWS_PRE,
                       LWS_WRITE_BINARY) < 0)
        result = -1;
    buffer_finish(&out);
    lws_usec_t spent = lws_now_usecs() - start;
    server->paused = spent > QUICK_UPDATE_US;
    if (server->paused)
        lws_sul_schedule(server->context, 0, &server->pause, on_pause_over, spent);
    return result;
}

static int receive(struct server *server, struct connection *connection, const char *bytes,
                   size_t size)
{
    struct lws *socket = connection->socket;
    if (size > COMMAND_MAX - connection->command_length)
        return close_with(socket, LWS_CLOSE_STATUS_MESSAGE_TOO_LARGE, "the message is too long");
    if (size > 0)
        memcpy(connection->command + connection->command_length, bytes, size);
    connection->command_length += size;
    if (!lws_is_final_fragment(socket) || lws_remaining_packet_payload(socket) > 0)
        return 0;
    connection->command[connection->command_length] = '\0';
    connection->command_length = 0;
    const char *refusal =
        viewer_take_command(server->viewer, &connection->browser, connection->command);
    return refusal ? close_with(socket, LWS_CLOSE_STATUS_POLICY_VIOLATION, refusal) : 0;
}

static void read_notices(struct server *server)
{
    char bytes[VIEWER_NOTICE_MAX];
    ssize_t count = read(server->notice_fd, bytes, sizeof bytes);
    server->stopped |= count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    for (ssize_t i = 0; i < count; i++) {
        if (bytes[i] == '\n') {
            server->line[server->line_length] = '\0';
            server->line_length = 0;
            viewer_add_notice(server->viewer, server->line);
        } else if (server->line_length < sizeof server->line - 1) {
            server->line[server->line_length++] = bytes[i];
        }
    }
}

static void on_readable(struct server *server, int fd)
{
    if (fd == server->screen_fd)
        viewer_take_events(server->viewer);
    else if (fd == server->notice_fd)
        read_notices(server);
    else
        server->stopped = true;
}

static int check_upgrade(const struct server *server, struct lws *socket, const char *protocol)
{
    const char *refusal = strcasecmp(protocol, "websocket") != 0
                              ? "Only WebSocket is spoken here."
                              : http_check(socket, server->secret);
    if (refusal)
        http_refuse(socket, refusal);
    return refusal ? -1 : 0;
}

static int welcome(struct server *server, struct connection *connection, struct lws *socket)
{
    if (server->viewer->browser_count == BROWSERS_MAX)
        return close_with(socket, LWS_CLOSE_STATUS_POLICY_VIOLATION, "too many pages are open");
    connection->socket = socket;
    viewer_add(server->viewer, &connection->browser);
    return 0;
}

/* A result other than 0 closes the connection. */
static int on_event(struct lws *socket, enum lws_callback_reasons reason, void *user, void *in,
                    size_t size)
{
    struct server *server = lws_context_user(lws_get_context(socket));
    struct connection *connection = user;
    int result = 0;
    switch (reason) {
    case LWS_CALLBACK_HTTP:
        http_serve(socket, in, server->secret);
        return -1;
    case LWS_CALLBACK_HTTP_CONFIRM_UPGRADE:
        return check_upgrade(server, socket, in);
    case LWS_CALLBACK_ESTABLISHED:
        result = welcome(server, connection, socket);
        break;
    case LWS_CALLBACK_RECEIVE:
        result = connection->socket ? receive(server, connection, in, size) : -1;
        break;
    case LWS_CALLBACK_SERVER_WRITEABLE:
        result = connection->socket ? send_update(server, connection) : -1;
        break;
    case LWS_CALLBACK_CLOSED:
        if (connection && connection->socket)
            viewer_remove(server->viewer, &connection->browser);
        return 0;
    case LWS_CALLBACK_RAW_RX_FILE:
        on_readable(server, lws_get_socket_fd(socket));
        break;
    case LWS_CALLBACK_RAW_CLOSE_FILE:
        server->stopped = true;
        return 0;
    default:
        return 0;
    }
    offer_updates(server);
    return result;
}

static const struct lws_protocols protocols[] = {
    {.name = "rasterview",
     .callback = on_event,
     .per_session_data_size = sizeof(struct connection),
     .rx_buffer_size = COMMAND_MAX + 1,
     .tx_packet_size = SEND_BYTES},
    {0},
};

static int open_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    return sigprocmask(SIG_BLOCK, &signals, NULL) == 0 ? signalfd(-1, &signals, SFD_CLOEXEC) : -1;
}

/* Takes over the descriptor. Returns it, or -1. */
static int adopt(struct lws_vhost *host, int fd)
{
    return fd >= 0 && lws_adopt_descriptor_vhost(host, LWS_ADOPT_RAW_FILE_DESC,
                                                 (lws_sock_file_fd_type){.filefd = fd},
                                                 protocols[0].name, NULL)
               ? fd
               : -1;
}

static bool start(struct server *server, int port, bool notices)
{
    struct lws_context_creation_info settings = {
        .port = port,
        .iface = "127.0.0.1",
        .protocols = protocols,
        .options = LWS_SERVER_OPTION_EXPLICIT_VHOSTS | LWS_SERVER_OPTION_DISABLE_IPV6 |
                   LWS_SERVER_OPTION_FAIL_UPON_UNABLE_TO_BIND,
        .gid = -1,
        .uid = -1,
        .user = server,
        .fd_limit_per_thread = DESCRIPTORS_MAX,
        .timeout_secs = REQUEST_SECONDS,
        .timeout_secs_ah_idle = REQUEST_SECONDS,
        .max_http_header_data = 16 * 1024, /* other programs' cookies for localhost come here too */
    };
    lws_set_log_level(0, NULL);
    server->context = lws_create_context(&settings);
    struct lws_vhost *host = server->context ? lws_create_vhost(server->context, &settings) : NULL;
    if (!host) {
        fprintf(stderr,
                "rasterview: cannot listen on 127.0.0.1:%d; if another program has that "
                "port, give another --port, or 0 for any\n",
                port);
        return false;
    }
    server->port = lws_get_vhost_listen_port(host);
    server->screen_fd = adopt(host, fcntl(rd_fd(server->viewer->screen), F_DUPFD_CLOEXEC, 0));
    server->signal_fd = adopt(host, open_signals());
    server->notice_fd = notices ? adopt(host, STDIN_FILENO) : -1;
    if (server->screen_fd >= 0 && server->signal_fd >= 0 && (!notices || server->notice_fd >= 0) &&
        http_make_secret(server->secret))
        return true;
    fprintf(stderr, "rasterview: cannot start: %s\n", strerror(errno));
    return false;
}

struct server *server_create(struct viewer *viewer, int port, bool notices)
{
    struct server *server = calloc(1, sizeof *server);
    if (!server) {
        fputs("rasterview: out of memory\n", stderr);
        return NULL;
    }
    server->viewer = viewer;
    if (start(server, port, notices))
        return server;
    server_destroy(server);
    return NULL;
}

void server_print_address(const struct server *server)
{
    printf("http://127.0.0.1:%d/?secret=%s\n", server->port, server->secret);
}

bool server_run(struct server *server)
{
    while (!server->stopped)
        if (lws_service(server->context, 0) < 0)
            return false;
    return true;
}

void server_destroy(struct server *server)
{
    if (server->context) {
        lws_sul_schedule(server->context, 0, &server->pause, on_pause_over,
                         LWS_SET_TIMER_USEC_CANCEL);
        lws_context_destroy(server->context);
    }
    free(server);
}
