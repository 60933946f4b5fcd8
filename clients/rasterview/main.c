/* rasterview shows rasterd's screen in a browser. */
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "server.h"

enum {
    DEFAULT_PORT = 5980,
    EXIT_USAGE = 2,
    GO_ON = -1
};

static const char help[] =
    "Usage: rasterview [--port N] [--control] [--socket PATH] [--notices]\n"
    "Shows rasterd's screen in a browser. The first line that it prints is the page's address.\n"
    "\n"
    "  --port N       on 127.0.0.1; default 5980, and 0 picks one\n"
    "  --control      let the page touch the screen and type\n"
    "  --socket PATH  the daemon's socket, before $RASTERD_SOCKET\n"
    "  --notices      show the lines of standard input on the page, and end when that ends;\n"
    "                 an empty line clears them\n"
    "  --help, --version\n"
    "\n"
    "For a kiosk elsewhere: ssh -t -L 5980:127.0.0.1:5980 KIOSK sudo rasterview\n";

struct options {
    int port;
    bool control, notices;
    const char *socket;
};

static bool read_port(const char *text, int *port)
{
    char *end;
    long number = strtol(text, &end, 10);
    *port = (int)number;
    if (end != text && !*end && number >= 0 && number <= 65535)
        return true;
    fprintf(stderr, "rasterview: --port must be a number from 0 to 65535, not '%s'\n", text);
    return false;
}

/* Returns GO_ON, or the exit status. */
static int read_options(int argc, char **argv, struct options *options)
{
    static const struct option known[] = {
        {"port", required_argument, NULL, 'p'},
        {"control", no_argument, NULL, 'c'},
        {"socket", required_argument, NULL, 's'},
        {"notices", no_argument, NULL, 'n'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},
        {0},
    };
    for (int letter; (letter = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        if (letter == 'h' || letter == 'v') {
            fputs(letter == 'h' ? help : "rasterview " RASTERD_VERSION "\n", stdout);
            return EXIT_SUCCESS;
        }
        if (letter == '?' || (letter == 'p' && !read_port(optarg, &options->port)))
            return EXIT_USAGE;
        options->control |= letter == 'c';
        options->notices |= letter == 'n';
        options->socket = letter == 's' ? optarg : options->socket;
    }
    if (optind == argc)
        return GO_ON;
    fprintf(stderr, "rasterview: '%s' is not an option; see rasterview --help\n", argv[optind]);
    return EXIT_USAGE;
}

static bool serve(rd_screen *screen, const struct options *options)
{
    /* This finds out at once whether we may watch. */
    if (rd_status(screen) < 0 || rd_watch(screen, false) < 0 || rd_fd(screen) < 0) {
        fprintf(stderr, "rasterview: %s\n", rd_error(screen));
        return false;
    }
    struct viewer viewer = {.screen = screen, .control = options->control, .connected = true};
    struct server *server = server_create(&viewer, options->port, options->notices);
    if (!server)
        return false;
    server_print_address(server);
    bool served = fflush(stdout) == 0 && server_run(server);
    if (!served)
        perror("rasterview");
    server_destroy(server);
    viewer_finish(&viewer);
    return served;
}

int main(int argc, char **argv)
{
    struct options options = {.port = DEFAULT_PORT};
    int status = read_options(argc, argv, &options);
    if (status != GO_ON)
        return status;
    (void)signal(SIGPIPE, SIG_IGN);
    rd_screen *screen = rd_connect(options.socket);
    bool served = serve(screen, &options);
    rd_close(screen);
    return served ? EXIT_SUCCESS : EXIT_FAILURE;
}
