/* The CPU time of playing video through rasterdsink and the daemon, against fbdevsink.
 * docs/video.md has the method. */
#include <gst/video/video.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../daemon/trial.h"
#include "framebuffer.h"

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    BANNER = 200, /* the height of the overlay that is not full */
    RATE = 30,
    CLIP_FRAMES = 8,  /* different ones, which are played in a loop */
    WARM_FRAMES = 15, /* by which both sides have touched all their buffers */
    FRAMES = 30,
    ROUNDS = 5
};

struct row {
    const char *format;
    int height, overlay_height;
};

struct clip {
    GstCaps *caps;
    GstBuffer *frames[CLIP_FRAMES];
};

struct playback {
    const struct clip *clip;
    int sent;
    uint64_t start, end; /* the CPU time when the first counted frame was asked for, and the next */
};

static rd_screen *screen;
static clockid_t daemon_clock;

/* The daemon is the only child so far. */
static void find_daemon_clock(void)
{
    g_autofree char *children = NULL;
    trial_require(g_file_get_contents("/proc/thread-self/children", &children, NULL, NULL) &&
                      children[0] &&
                      clock_getcpuclockid((pid_t)strtol(children, NULL, 10), &daemon_clock) == 0,
                  "cannot find the daemon's CPU clock");
}

static uint64_t cpu_time(void)
{
    return trial_clock(CLOCK_PROCESS_CPUTIME_ID) + trial_clock(daemon_clock);
}

static uint64_t daemon_frames(void)
{
    size_t count;
    const rd_stat *stats = rd_stats(screen, &count);
    for (size_t i = 0; stats && i < count; i++)
        if (strcmp(stats[i].name, "frames") == 0)
            return stats[i].value;
    trial_fail("the daemon does not count its frames");
}

static GstElement *launch(const char *description)
{
    GError *error = NULL;
    GstElement *pipeline = gst_parse_launch(description, &error);
    if (error)
        trial_fail(error->message);
    return pipeline;
}

/* Colour bars that move, so that each frame differs from the last. */
static struct clip clip_create(const struct row *row)
{
    g_autofree char *description = g_strdup_printf(
        "videotestsrc horizontal-speed=8 ! video/x-raw,format=%s,width=%d,height=%d,"
        "framerate=%d/1,colorimetry=bt709,pixel-aspect-ratio=1/1 ! appsink name=end sync=false "
        "max-buffers=1",
        row->format, row->height * 16 / 9, row->height, RATE);
    g_autoptr(GstElement) pipeline = launch(description);
    g_autoptr(GstElement) end = gst_bin_get_by_name(GST_BIN(pipeline), "end");
    gst_element_set_state(pipeline, GST_STATE_PLAYING);
    struct clip clip = {0};
    for (int i = 0; i < CLIP_FRAMES; i++) {
        g_autoptr(GstSample) sample = NULL;
        g_signal_emit_by_name(end, "try-pull-sample", 10 * GST_SECOND, &sample);
        trial_require(sample != NULL, "videotestsrc gave no frame");
        gst_caps_replace(&clip.caps, gst_sample_get_caps(sample));
        clip.frames[i] = gst_buffer_copy_deep(gst_sample_get_buffer(sample));
    }
    gst_element_set_state(pipeline, GST_STATE_NULL);
    return clip;
}

static void clip_finish(struct clip *clip)
{
    gst_caps_unref(clip->caps);
    for (int i = 0; i < CLIP_FRAMES; i++)
        gst_buffer_unref(clip->frames[i]);
}

/* The source asks for a frame when the sink has taken the one before. Its pixels are not copied. */
static void feed(GstElement *source, guint bytes, struct playback *playback)
{
    (void)bytes;
    GstFlowReturn flow;
    if (playback->sent == WARM_FRAMES)
        playback->start = cpu_time();
    if (playback->sent == WARM_FRAMES + FRAMES) {
        playback->end = cpu_time();
        g_signal_emit_by_name(source, "end-of-stream", &flow);
        return;
    }
    g_autoptr(GstBuffer) buffer =
        gst_buffer_copy(playback->clip->frames[playback->sent % CLIP_FRAMES]);
    GST_BUFFER_PTS(buffer) = playback->sent++ * GST_SECOND / RATE;
    g_signal_emit_by_name(source, "push-buffer", buffer, &flow);
}

/* Returns the nanoseconds of CPU time for a frame. No frame may be dropped, however late. */
static double play(const struct clip *clip, const char *sink)
{
    g_autofree char *description =
        g_strdup_printf("appsrc name=start format=time ! %s qos=false max-lateness=-1", sink);
    g_autoptr(GstElement) pipeline = launch(description);
    g_autoptr(GstElement) source = gst_bin_get_by_name(GST_BIN(pipeline), "start");
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline);
    struct playback playback = {.clip = clip};
    g_object_set(source, "caps", clip->caps, NULL);
    g_signal_connect(source, "need-data", G_CALLBACK(feed), &playback);
    gst_element_set_state(pipeline, GST_STATE_PLAYING);
    g_autoptr(GstMessage) message =
        gst_bus_timed_pop_filtered(bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) {
        GError *error;
        gst_message_parse_error(message, &error, NULL);
        trial_fail(error->message);
    }
    gst_element_set_state(pipeline, GST_STATE_NULL);
    return (double)(playback.end - playback.start) / FRAMES;
}

static void show_overlay(int height)
{
    rd_layer(screen, "overlay", 0, HEIGHT - height, WIDTH, height);
    rd_clear(screen, rd_rgb_alpha(0x102040, 128));
    trial_commit(screen);
}

/* Both sides must have ended on the same picture. Their scalers differ at the edges of the bars,
 * and videoconvert is several levels too dark. */
static void compare_pictures(const uint32_t *theirs)
{
    rd_layer_remove(screen, "overlay");
    trial_commit(screen);
    rd_picture *shot = rd_screenshot(screen);
    const uint32_t *ours = rd_picture_pixels(shot, NULL);
    trial_require(ours != NULL, rd_error(screen));
    int alike = 0, count = WIDTH * HEIGHT / 2;
    for (int i = 0; i < count; i++) {
        int most = 0;
        for (int shift = 0; shift < 24; shift += 8)
            most = MAX(most, abs((int)(ours[i] >> shift & 255) - (int)(theirs[i] >> shift & 255)));
        alike += most <= 8;
    }
    trial_require(alike > 0.98 * count, "the two sinks show different pictures");
    rd_picture_free(shot);
}

/* Gives the medians of rasterd's time, of the peer's, and of the ratios of the rounds. */
static void measure(const struct row *row, const uint32_t *framebuffer, double medians[3])
{
    g_autofree char *ours = g_strdup_printf("rasterdsink socket=%s", rd_socket_path(screen));
    g_autofree char *peer = g_strdup_printf(
        "videoconvert ! videoscale ! video/x-raw,width=%d,height=%d ! fbdevsink device=%s", WIDTH,
        HEIGHT, framebuffer_path());
    struct clip clip = clip_create(row);
    show_overlay(row->overlay_height);
    double samples[3][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        uint64_t before = daemon_frames();
        samples[0][round] = play(&clip, ours);
        trial_require(daemon_frames() - before >= WARM_FRAMES + FRAMES, "frames were dropped");
        samples[1][round] = play(&clip, peer);
        samples[2][round] = samples[1][round] / samples[0][round];
    }
    compare_pictures(framebuffer);
    clip_finish(&clip);
    for (int i = 0; i < 3; i++)
        medians[i] = trial_quantile(samples[i], ROUNDS, 0.5);
}

int main(int argc, char **argv)
{
    static const struct row rows[] = {
        {"I420", 720, BANNER},  {"NV12", 720, BANNER},  {"YUY2", 720, BANNER},
        {"I420", 1080, BANNER}, {"NV12", 1080, BANNER}, {"YUY2", 1080, BANNER},
        {"I420", 720, HEIGHT},  {"I420", 1080, HEIGHT},
    };
    bool json = argc > 1 && strcmp(argv[1], "--json") == 0;
    const char *filter = argc > 1 + json ? argv[1 + json] : "";
    screen =
        rd_connect_virtual(WIDTH, HEIGHT, BENCH_RASTERD, (const char *[]){"--unpaced=no", NULL});
    trial_commit(screen);
    find_daemon_clock();
    const uint32_t *framebuffer = framebuffer_create(WIDTH, HEIGHT);
    gst_init(NULL, NULL);
    trial_require(gst_plugin_load_file(BENCH_PLUGIN, NULL) != NULL, "cannot load " BENCH_PLUGIN);

    if (json)
        printf("[");
    else
        printf(
            "Microseconds of CPU time for a frame, median of %d rounds, and the peer's over ours."
            "\nOnly rasterd draws the overlay.\n\n%-28s %9s %9s %7s\n",
            ROUNDS, "", "rasterd", "fbdevsink", "ratio");
    const char *comma = "";
    for (const struct row *row = rows; row < rows + G_N_ELEMENTS(rows); row++) {
        g_autofree char *name = g_strdup_printf("%dp-%s-%s", row->height, row->format,
                                                row->overlay_height == HEIGHT ? "full" : "banner");
        if (!strstr(name, filter))
            continue;
        double medians[3];
        measure(row, framebuffer, medians);
        if (json)
            printf("%s\n  {\"name\": \"%s\", \"microseconds\": %.0f, \"against\": \"fbdevsink\", "
                   "\"against_microseconds\": %.0f, \"ratio\": %.3f}",
                   comma, name, medians[0] / 1000, medians[1] / 1000, medians[2]);
        else
            printf("%-28s %9.0f %9.0f %6.2fx\n", name, medians[0] / 1000, medians[1] / 1000,
                   medians[2]);
        comma = ",";
    }
    if (json)
        printf("\n]\n");
    rd_close(screen);
    return 0;
}
