#include "base/clock.h"
#include "failing.h"
#include "rig.h"
#include "scene/saved/format.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    FILE_MAX = 32 * 1024
};

static const struct scene_config small = {.width = 64, .height = 48};
static struct rig rig;
static struct store store;

/* The fixture is a 40x20 layer as version 1.0.0 saved it, less the zeros at its end. */
static union {
    struct saved_header header;
    uint8_t bytes[FILE_MAX];
} file;
static size_t file_count;

static void load_file(const char *path)
{
    FILE *stream = fopen(path, "rb");
    assert_non_null(stream);
    file_count = fread(file.bytes, 1, sizeof file.bytes, stream);
    assert_int_equal(fclose(stream), 0);
}

static void load_fixture(void)
{
    load_file(FROZEN "/saved-layer-1.bin");
}

static bool restore_file(size_t size)
{
    store_add(&store, "old", memfd_with(file.bytes, file_count, size));
    rig_init(&rig, small, &store);
    bool restored = rig_restore(&rig) == 1;
    assert_int_equal(store.count, restored);
    assert_int_equal(rig_stats(&rig).layers, 1 + restored);
    return restored;
}

static void finish(void)
{
    rig_finish(&rig);
    store_finish(&store);
}

/* At 10,5 and opacity 204: blue, with a red button at 4,2 of 12x8 and a clear corner at 32,16. */
static void expect_fixture(void)
{
    for (int32_t y = 0; y < rig.height; y++) {
        for (int32_t x = 0; x < rig.width; x++) {
            bool button = box_holds(box_at(14, 7, 12, 8), x, y);
            bool blue = box_holds(box_at(10, 5, 40, 20), x, y) && (x < 42 || y < 21);
            assert_int_equal(rig_pixel(&rig, x, y), button ? 0xffcc0000
                                                    : blue ? 0xff0000cc
                                                           : BLACK);
            assert_string_equal(rig_tag(&rig, x, y), button ? "ok" : "");
        }
    }
    struct layer_info info;
    assert_true(scene_layer_at(rig.scene, 1, &info));
    assert_string_equal(info.name, "panel");
    assert_true(info.kept && info.z == 3 && info.owner == USER);
}

/* A restored layer is saved again, in the same version and with the same settings. */
static void expect_same_header_saved(void)
{
    struct {
        struct saved_header header;
        struct saved_window window;
    } saved;
    assert_int_equal(pread(store.slots[0].fd, &saved, sizeof saved, 0), sizeof saved);
    assert_memory_equal(&saved, file.bytes, sizeof saved);
}

static void the_first_release_is_still_restored(void **state)
{
    (void)state;
    load_fixture();
    assert_true(restore_file(file.header.file_size));
    expect_fixture();
    expect_same_header_saved();
    finish();
}

/* The same layer with a window of 30x12 at the scroll 3,1, and a marquee of -2.5 pixels a second.
 */
static void version_2_is_restored_with_its_marquee_running(void **state)
{
    (void)state;
    load_file(FROZEN "/saved-layer-2.bin");
    assert_true(restore_file(file.header.file_size));
    expect_same_header_saved();
    struct layer_info info;
    assert_true(scene_layer_at(rig.scene, 1, &info));
    assert_true(info.window.x1 == 40 && info.window.y1 == 17 && info.drag == SCENE_AXIS_Y);
    for (int32_t left = 11; left <= 16; left += 5) {
        scene_advance(rig.scene, left == 11 ? SECOND : 3 * SECOND);
        assert_int_equal(rig_pixel(&rig, left - 1, 6), 0xff0000cc);
        assert_int_equal(rig_pixel(&rig, left, 6), 0xffcc0000);
        assert_string_equal(rig_tag(&rig, left, 6), "ok");
    }
    finish();
}

static void a_forged_window_is_refused(void **state)
{
    (void)state;
    static const struct saved_window forged[] = {
        {.drag = 4},      {.width = -1},     {.height = 16385},  {.scroll_x = 40},
        {.scroll_y = -1}, {.scroll_y = NAN}, {.marquee_x = NAN}, {.marquee_y = INFINITY},
    };
    for (size_t i = 0; i < sizeof forged / sizeof *forged; i++) {
        load_file(FROZEN "/saved-layer-2.bin");
        struct saved_window window = forged[i];
        window.sum = saved_window_sum(&window);
        memcpy(file.bytes + sizeof file.header, &window, sizeof window);
        assert_false(restore_file(file.header.file_size));
        assert_fault(&rig.fault, FAULT_INVALID, "damaged in its window");
        finish();
    }
}

static void a_changed_byte_is_refused_or_harmless(void **state)
{
    (void)state;
    load_fixture();
    size_t size = file.header.file_size, refused = 0;
    for (size_t at = 0; at < file_count; at += at < sizeof file.header ? 1 : 29) {
        file.bytes[at] ^= 1 << at % 8;
        if (restore_file(size)) {
            assert_true(at >= sizeof file.header);
            expect_fixture();
        } else {
            refused++;
        }
        finish();
        file.bytes[at] ^= 1 << at % 8;
    }
    assert_in_range(refused, sizeof file.header + 2 * 40 * 20 * 4 / 29 - 20, FILE_MAX);
}

static void expect_refusal(size_t size, enum fault_kind kind, const char *words)
{
    assert_false(restore_file(size));
    assert_fault(&rig.fault, kind, words);
    finish();
    load_fixture();
}

static void each_refusal_says_why(void **state)
{
    (void)state;
    load_fixture();
    size_t size = file.header.file_size;
    expect_refusal(0, FAULT_INVALID, "damaged in its size");
    expect_refusal(size - 1, FAULT_INVALID, "damaged in its size");
    file.header.version = 2;
    expect_refusal(size, FAULT_INVALID, "damaged in its window");
    file.header.version = 3;
    expect_refusal(size, FAULT_UNSUPPORTED, "version 3");
    file.header.state = 0;
    expect_refusal(size, FAULT_INVALID, "middle of a frame");
    file.bytes[4096]++;
    expect_refusal(size, FAULT_INVALID, "damaged in its pixels");
    file.bytes[file_count - 1]++;
    expect_refusal(size, FAULT_INVALID, "damaged in its tags");
}

static void a_forged_header_does_no_harm(void **state)
{
    (void)state;
    static const uint32_t values[] = {0, 1, 17, 16384, 16385, INT32_MAX, 0x80000000, UINT32_MAX};
    int refused = 0;
    for (size_t at = offsetof(struct saved_header, owner); at < 80; at += 4) {
        for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
            load_fixture();
            size_t size = file.header.file_size;
            memcpy(file.bytes + at, &values[i], 4);
            file.header.sum = saved_header_sum(&file.header);
            refused += !restore_file(size);
            assert_int_equal(rig_pixel(&rig, 63, 47), BLACK);
            finish();
        }
    }
    assert_in_range(refused, 50, 120);
}

static void each_allocation_of_a_restore_fails_in_turn(void **state)
{
    (void)state;
    load_fixture();
    int call = 0;
    for (bool restored = false; !restored;) {
        store_add(&store, "old", memfd_with(file.bytes, file_count, file.header.file_size));
        rig_init(&rig, small, &store);
        failing_countdown = ++call;
        restored = rig_restore(&rig) == 1;
        failing_countdown = 0;
        assert_true(restored || rig.fault.kind == FAULT_MEMORY);
        finish();
        assert_int_equal(failing_mapped, 0);
    }
    assert_in_range(call, 6, 20);
}

static void paint_both(struct client *client, uint32_t color)
{
    for (int i = 0; i < 2; i++) {
        painter_set_layer(client->painter, i ? "kept" : SCENE_BASE);
        for (int32_t y = 0; y < small.height; y++)
            client_fill(client, box_at(0, y, small.width, 1), color);
    }
    client_commit(client);
}

static void the_store_holds_only_what_is_kept(void **state)
{
    (void)state;
    struct client client;
    rig_init(&rig, small, &store);
    client_init(&client, &rig, USER);
    assert_int_equal(store.count, 0);
    client_layer(&client, "kept", box_at(0, 0, 9, 9));
    paint_both(&client, RED);
    assert_int_equal(store.count, 1);
    client_change(&client, LAYER_KEEP, "kept", 1);
    client_commit(&client);
    assert_int_equal(store.count, 2);
    client_layer(&client, "kept", box_at(0, 0, 20, 20));
    client_commit(&client);
    assert_true(rig_resize(&rig, 100, 100));
    assert_int_equal(store.count, 2);
    client_change(&client, LAYER_REMOVE, "kept", 0);
    client_commit(&client);
    assert_int_equal(store.count, 1);
    client_finish(&client);
    finish();
}

/* The last of many names lies far past the part of the file that a small layer maps at first. */
static void a_tiny_layer_saves_a_tag_with_a_high_id(void **state)
{
    (void)state;
    struct client client;
    rig_init(&rig, small, &store);
    client_init(&client, &rig, USER);
    client_layer(&client, "dot", box_at(0, 0, 1, 1));
    client_change(&client, LAYER_KEEP, "dot", 1);
    client_commit(&client);
    char name[16];
    for (int i = 0; i < 10000; i++) {
        (void)snprintf(name, sizeof name, "%d", i);
        painter_set_tag(client.painter, name);
        client_fill(&client, box_at(0, 0, 1, 1), RED);
    }
    client_commit(&client);
    client_finish(&client);
    for (int restart = 0; restart < 2; restart++) {
        rig_finish(&rig);
        rig_init(&rig, small, &store);
        assert_int_equal(rig_restore(&rig), 1);
        assert_string_equal(rig_tag(&rig, 0, 0), "9999");
    }
    finish();
    assert_int_equal(failing_mapped, 0);
}

static void a_restore_may_use_the_reserve(void **state)
{
    (void)state;
    load_fixture();
    store_add(&store, "old", memfd_with(file.bytes, file_count, file.header.file_size));
    rig_init(&rig, small, &store);
    rig.memory.reserve = 16384; /* a small client could use half of it */
    rig.memory.limit = rig.memory.used + 16384;
    assert_int_equal(rig_restore(&rig), 1);
    finish();
}

/* A child draws frames on the memfds that it shares with us, until it is killed. */
static void kill_while_drawing(useconds_t delay)
{
    struct client client;
    rig_init(&rig, small, &store);
    client_init(&client, &rig, USER);
    client_layer(&client, "kept", box_at(32, 0, 32, 48));
    client_change(&client, LAYER_KEEP, "kept", 1);
    paint_both(&client, RED);
    int ready[2];
    assert_int_equal(pipe(ready), 0);
    pid_t child = fork();
    assert_true(child >= 0);
    close(ready[1]);
    if (child == 0) {
        alarm(10); /* in case the parent fails first */
        for (uint32_t color = RED;; color++)
            paint_both(&client, color | RED);
    }
    assert_int_equal(read(ready[0], &ready[1], 1), 0);
    close(ready[0]);
    usleep(delay);
    assert_int_equal(kill(child, SIGKILL), 0);
    assert_int_equal(waitpid(child, NULL, 0), child);
    client_finish(&client);
    rig_finish(&rig);
}

static void a_kill_never_leaves_part_of_a_frame(void **state)
{
    (void)state;
    int caught = 0, whole = 0;
    for (int i = 0; i < 5000 && (i < 40 || !caught || !whole); i++) {
        kill_while_drawing(100 + i % 40 * 7);
        rig_init(&rig, small, &store);
        int restored = rig_restore(&rig);
        whole += restored == 2;
        caught += restored < 2;
        if (restored < 2)
            assert_fault(&rig.fault, FAULT_INVALID, "middle of a frame");
        uint32_t color = rig_pixel(&rig, 63, 0);
        for (int p = 0; p < small.width * small.height; p++)
            assert_true(rig.screen[p] == color || (restored == 1 && rig.screen[p] == BLACK));
        finish();
    }
    assert_true(caught && whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_release_is_still_restored),
        cmocka_unit_test(version_2_is_restored_with_its_marquee_running),
        cmocka_unit_test(a_forged_window_is_refused),
        cmocka_unit_test(a_changed_byte_is_refused_or_harmless),
        cmocka_unit_test(each_refusal_says_why),
        cmocka_unit_test(a_forged_header_does_no_harm),
        cmocka_unit_test(each_allocation_of_a_restore_fails_in_turn),
        cmocka_unit_test(the_store_holds_only_what_is_kept),
        cmocka_unit_test(a_tiny_layer_saves_a_tag_with_a_high_id),
        cmocka_unit_test(a_restore_may_use_the_reserve),
        cmocka_unit_test(a_kill_never_leaves_part_of_a_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
