/* What the daemon costs beside drawing: replies, start-up, growth, and delay under a hog. */
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "trial.h"

struct work {
    rd_screen *screen;
    int size;
    rd_point *points;
    rd_screen **crowd;
};

static void square(void *data)
{
    const struct work *work = data;
    rd_fill_rect(work->screen, 100, 100, work->size, work->size);
    trial_commit(work->screen);
}

static void ping(void *data)
{
    char bytes[48] = {0};
    int fd = *(int *)data;
    trial_require(write(fd, bytes, 48) == 48 && read(fd, bytes, 24) == 24, "no echo");
}

static void time_small_commit(void)
{
    int ends[2];
    trial_require(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0, "no socket pair");
    pid_t echo = fork();
    trial_require(echo >= 0, "cannot fork");
    if (echo == 0) {
        char bytes[48];
        close(ends[0]);
        while (read(ends[1], bytes, 48) > 0 && write(ends[1], bytes, 24) > 0)
            continue;
        _exit(0);
    }
    close(ends[1]);
    struct work small = {.screen = trial_screen(1920, 1080, "0"), .size = 10};
    trial_compare((struct side){"a 10x10 commit until its reply", square, &small},
                  (struct side){"a bare round trip", ping, &ends[0]});
    rd_close(small.screen);
    close(ends[0]);
    waitpid(echo, NULL, 0);
}

static void time_screen_size(void)
{
    struct work large = {.screen = trial_screen(3840, 2160, "0"), .size = 64};
    struct work small = {.screen = trial_screen(800, 480, "0"), .size = 64};
    trial_compare((struct side){"a 64x64 update at 3840x2160", square, &large},
                  (struct side){"at 800x480", square, &small});
    rd_close(large.screen);
    rd_close(small.screen);
}

static void circles(void *data)
{
    const struct work *work = data;
    for (int i = 0; i < work->size; i++)
        rd_circle(work->screen, i * 37 % 1920, i * 101 % 1080, 7);
    trial_commit(work->screen);
}

/* A polygon whose every edge crosses the same 30 rows. */
static void comb(void *data)
{
    const struct work *work = data;
    for (int i = 0; i < work->size; i++)
        work->points[i] = (rd_point){(int32_t)(i * 7919U % 1920), i % 2 * 30};
    rd_fill_polygon(work->screen, work->points, (size_t)work->size);
    trial_commit(work->screen);
}

static void everyone_draws(void *data)
{
    const struct work *work = data;
    for (int i = 0; i < work->size; i++) {
        rd_fill_rect(work->crowd[i], i % 16 * 100, i / 16 * 60, 10, 10);
        trial_require(rd_commit_nowait(work->crowd[i], NULL) == 0, "a commit failed");
    }
    for (int i = 0; i < work->size; i++) {
        const rd_event *event = rd_next_event(work->crowd[i], -1);
        trial_require(event && event->type == RD_EVENT_SHOWN, "a frame was not shown");
    }
}

static void time_growth(void)
{
    enum {
        VERTICES = 1000000,
        CLIENTS = 250
    };
    static rd_point points[VERTICES];
    rd_screen *crowds[2][CLIENTS];
    struct work more = {trial_screen(1920, 1080, "1"), 200000, points, crowds[0]};
    struct work less = {trial_screen(1920, 1080, "1"), 20000, points, crowds[1]};
    trial_compare((struct side){"200,000 commands", circles, &more},
                  (struct side){"20,000", circles, &less});
    more.size = VERTICES;
    less.size = VERTICES / 10;
    trial_compare((struct side){"1,000,000 vertices", comb, &more},
                  (struct side){"100,000", comb, &less});
    more.size = CLIENTS;
    less.size = CLIENTS / 10;
    struct work *both[] = {&more, &less};
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < both[side]->size; i++)
            crowds[side][i] = rd_connect(rd_socket_path(both[side]->screen));
    trial_compare((struct side){"250 clients, a frame each", everyone_draws, &more},
                  (struct side){"25", everyone_draws, &less});
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < both[side]->size; i++)
            rd_close(crowds[side][i]);
        rd_close(both[side]->screen);
    }
}

static void heavy_frame(void *data)
{
    rd_screen *screen = data;
    rd_antialias(screen, true);
    rd_color(screen, rd_rgb_alpha(0x3080ff, 128));
    for (int i = 0; i < 4000; i++)
        rd_fill_circle(screen, i * 37 % 1920, i * 101 % 1080, 127);
    trial_commit(screen);
}

static void time_threads(void)
{
    rd_screen *one = trial_screen(1920, 1080, "1"), *two = trial_screen(1920, 1080, "2");
    trial_compare((struct side){"a heavy frame on one thread", heavy_frame, one},
                  (struct side){"on two", heavy_frame, two});
    rd_close(one);
    rd_close(two);
}

static void time_start(void)
{
    double samples[21];
    for (int i = 0; i < 21; i++) {
        uint64_t start = clock_now();
        rd_screen *screen = trial_screen(1920, 1080, "0");
        samples[i] = (double)(clock_now() - start);
        rd_close(screen);
    }
    trial_report("exec to the first frame, 1920x1080", trial_quantile(samples, 21, 0.5));
}

/* Each frame is just under 64 MiB, and stays in the top 900 rows. */
static void hog(const char *path, bool vertices)
{
    static rd_point points[1000000];
    for (int i = 0; i < 1000000; i++)
        points[i] = (rd_point){(int32_t)(i * 7919U % 1920), i % 2 * 8};
    rd_screen *screen = rd_connect(path);
    rd_color(screen, rd_rgb_alpha(0xff0000, 9));
    for (;;) {
        for (int i = 0; i < (vertices ? 8 : 2790000); i++) {
            if (vertices)
                rd_fill_polygon(screen, points, 1000000);
            else
                rd_circle(screen, i * 37U % 1920, i * 101U % 880, 7);
        }
        trial_commit(screen);
    }
}

static void time_under_hog(bool vertices, const char *const names[4])
{
    enum {
        SAMPLES = 4000
    };
    static double frames[SAMPLES], touches[SAMPLES];
    rd_screen *screen = trial_screen(1920, 1080, "0");
    pid_t child = fork();
    trial_require(child >= 0, "cannot fork");
    if (child == 0)
        hog(rd_socket_path(screen), vertices);
    trial_require(rd_subscribe(screen, NULL, RD_POINTER) == 0, "cannot subscribe");
    for (int i = 0; i < SAMPLES; i++) {
        usleep(1000);
        uint64_t start = clock_now();
        rd_fill_rect(screen, 0, 1000, 10, 10);
        trial_commit(screen);
        uint64_t shown = clock_now();
        trial_require(rd_inject_touch(screen, i % 2 ? RD_EVENT_UP : RD_EVENT_DOWN, 5, 5, 0) == 0 &&
                          rd_next_event(screen, -1),
                      "a touch was lost");
        frames[i] = (double)(shown - start);
        touches[i] = (double)(clock_now() - shown);
    }
    trial_require(waitpid(child, NULL, WNOHANG) == 0, "the hog gave up");
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    rd_close(screen);
    trial_report(names[0], trial_quantile(frames, SAMPLES, 0.99));
    trial_report(names[1], trial_quantile(frames, SAMPLES, 1));
    trial_report(names[2], trial_quantile(touches, SAMPLES, 0.99));
    trial_report(names[3], trial_quantile(touches, SAMPLES, 1));
}

#define HOG_NAMES(kind)                                                               \
    ((const char *[]){"beside " kind ": frame, 99%", "beside " kind ": frame, worst", \
                      "beside " kind ": touch, 99%", "beside " kind ": touch, worst"})

int main(int argc, char **argv)
{
    trial_begin(argc, argv);
    time_small_commit();
    time_screen_size();
    time_threads();
    time_growth();
    time_start();
    time_under_hog(false, HOG_NAMES("64 MiB of circles"));
    time_under_hog(true, HOG_NAMES("64 MiB of vertices"));
    trial_end();
    return EXIT_SUCCESS;
}
