#include "failing.h"
#include "pair.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

static const uint32_t colors[] = {RED, GREEN, BLUE, RED};
static const struct image two_by_two = {NULL, 8, 2, 2, IMAGE_ARGB};

static bool draw_image(uint32_t id, int32_t x)
{
    struct image_placement placement = {box_at(0, 0, 2, 2), box_at(x, 0, 2, 2), .opacity = 255};
    return painter_image(ann.painter, id, &placement, &rig.fault);
}

static bool write_image(int32_t y, const uint32_t *pixels, size_t size)
{
    return resources_write_image(painter_resources(ann.painter), 1, y, (const uint8_t *)pixels,
                                 size, &rig.fault);
}

static void a_frame_keeps_what_it_has_drawn(void **state)
{
    (void)state;
    assert_true(
        resources_create_image(painter_resources(ann.painter), 1, 2, 2, IMAGE_ARGB, &rig.fault));
    assert_true(write_image(0, colors, sizeof colors) && draw_image(1, 0));
    assert_true(write_image(0, colors + 2, 8) && draw_image(1, 10));
    resources_remove(painter_resources(ann.painter), RESOURCE_MASK, 1);
    assert_true(draw_image(1, 20));
    resources_remove(painter_resources(ann.painter), RESOURCE_IMAGE, 1);
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 0, 0), RED);
    assert_int_equal(rig_pixel(&rig, 10, 0), BLUE);
    assert_int_equal(rig_pixel(&rig, 20, 1), BLUE);
    assert_false(draw_image(1, 0));
    assert_fault(&rig.fault, FAULT_NOT_FOUND, "no image 1");
}

static void bad_uploads_are_refused(void **state)
{
    (void)state;
    assert_false(resources_create_image(painter_resources(ann.painter), 1, 16384, 16384, IMAGE_ARGB,
                                        &rig.fault));
    assert_fault(&rig.fault, FAULT_LIMIT, "the client's memory limit");
    assert_true(
        resources_create_image(painter_resources(ann.painter), 1, 2, 1, IMAGE_ARGB, &rig.fault));
    assert_false(write_image(0, colors, 12));
    assert_fault(&rig.fault, FAULT_INVALID, "not whole rows");
    assert_false(write_image(0, colors, 16) || write_image(1, colors, 8) ||
                 write_image(-1, colors, 8));
    assert_fault(&rig.fault, FAULT_INVALID, "do not fit");
    assert_false(draw_image(1, 0));
    assert_fault(&rig.fault, FAULT_INVALID, "not in an image of 2x1");
    assert_false(painter_masks(ann.painter, &(struct mask_use){.id = 1}, 1, &rig.fault));
    assert_fault(&rig.fault, FAULT_NOT_FOUND, "no mask 1");
}

static void a_replaced_image_makes_room_for_the_new_one(void **state)
{
    (void)state;
    struct resources *resources = painter_resources(ann.painter);
    const int32_t rows = CLIENT_LIMIT / 4 * 3 / (4096 * 4);
    for (int i = 0; i < 2; i++)
        assert_true(resources_create_image(resources, 1, 4096, rows, IMAGE_ARGB, &rig.fault));
    assert_false(resources_create_image(resources, 1, 4096, 2 * rows, IMAGE_ARGB, &rig.fault));
    assert_false(draw_image(1, 0));
    assert_fault(&rig.fault, FAULT_NOT_FOUND, "no image 1");
}

static void expect_unshared(struct image layout, int fd, const char *words)
{
    assert_false(resources_share_image(painter_resources(ann.painter), 1, &layout, fd, &rig.fault));
    assert_fault(&rig.fault, FAULT_INVALID, words);
}

static void only_a_safe_file_is_shared(void **state)
{
    (void)state;
    int fd = memfd_with(colors, sizeof colors, sizeof colors);
    expect_unshared(two_by_two, fd, "F_SEAL_SHRINK");
    assert_int_equal(fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK), 0);
    expect_unshared(two_by_two, fd, "F_SEAL_GROW");
    assert_int_equal(fcntl(fd, F_ADD_SEALS, F_SEAL_GROW), 0);
    expect_unshared((struct image){NULL, 8, 2, 3, IMAGE_ARGB}, fd, "too small");
    expect_unshared((struct image){NULL, 4, 2, 2, IMAGE_ARGB}, fd, "stride of 4");
    expect_unshared((struct image){NULL, 6, 1, 2, IMAGE_ARGB}, fd, "multiple of 4");
    close(fd);
    expect_unshared(two_by_two, rig.loop.epoll_fd, "must be a memfd");
    fd = memfd_create("huge", MFD_HUGETLB | MFD_ALLOW_SEALING);
    if (fd >= 0) { /* a kernel without them cannot make one to attack with either */
        expect_unshared(two_by_two, fd, "hugetlb");
        close(fd);
    }
}

static void a_shared_image_costs_its_whole_file(void **state)
{
    (void)state;
    enum {
        LIMIT = 1024 * 1024
    };
    painter_budget(ann.painter)->limit = LIMIT;
    for (int past_end = 0; past_end < 2; past_end++) {
        int fd = memfd_with(colors, sizeof colors, past_end ? sizeof colors : LIMIT);
        if (past_end)
            assert_int_equal(fallocate(fd, FALLOC_FL_KEEP_SIZE, 0, LIMIT), 0);
        assert_int_equal(fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW), 0);
        assert_false(
            resources_share_image(painter_resources(ann.painter), 1, &two_by_two, fd, &rig.fault));
        assert_fault(&rig.fault, FAULT_LIMIT, "the client's memory limit");
        close(fd);
    }
}

static void a_large_image_is_never_copied(void **state)
{
    (void)state;
    static const uint32_t row[2048] = {GREEN};
    assert_true(resources_create_image(painter_resources(ann.painter), 1, 2048, 1025, IMAGE_ARGB,
                                       &rig.fault));
    assert_true(draw_image(1, 0));
    size_t used = painter_budget(ann.painter)->used;
    assert_true(write_image(0, row, 0));
    assert_false(write_image(0, row, sizeof row));
    assert_fault(&rig.fault, FAULT_LIMIT, "create it again");
    assert_int_equal(painter_budget(ann.painter)->used, used);
    painter_discard(ann.painter);

    /* As the library sends a picture that has changed. */
    for (int32_t x = 0; x < 20; x += 10) {
        assert_true(resources_create_image(painter_resources(ann.painter), 1, 2048, 1025,
                                           IMAGE_ARGB, &rig.fault));
        assert_true(write_image(x / 10, row, sizeof row) && draw_image(1, x));
    }
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 0, 0), GREEN);
    assert_int_equal(rig_pixel(&rig, 0, 1), BLACK);
    assert_int_equal(rig_pixel(&rig, 10, 1), GREEN);
}

static void a_shared_image_follows_its_file(void **state)
{
    (void)state;
    int fd = memfd_with(colors, sizeof colors, sizeof colors);
    assert_int_equal(fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW), 0);
    for (int call = 1; call <= 2; call++) {
        failing_countdown = call;
        assert_false(
            resources_share_image(painter_resources(ann.painter), 1, &two_by_two, fd, &rig.fault));
        assert_int_equal(rig.fault.kind, FAULT_MEMORY);
    }
    assert_true(
        resources_share_image(painter_resources(ann.painter), 1, &two_by_two, fd, &rig.fault));
    for (int i = 0; i < 3; i++) {
        assert_int_equal(pwrite(fd, &colors[i], 4, 0), 4);
        assert_true(draw_image(1, 0));
        client_commit(&ann);
        assert_int_equal(rig_pixel(&rig, 0, 0), colors[i]);
    }
    assert_false(write_image(0, colors, 8));
    assert_fault(&rig.fault, FAULT_INVALID, "is shared");
    close(fd);
}

static void even_empty_resources_cost_memory(void **state)
{
    (void)state;
    painter_budget(ann.painter)->limit = 1024 * 1024;
    uint32_t count = 0;
    while (resources_create_mask(painter_resources(ann.painter), count << 16, &(struct mask){0},
                                 &rig.fault))
        assert_in_range(++count, 1, 30000);
    assert_fault(&rig.fault, FAULT_LIMIT, "the client's memory limit");
    painter_budget(ann.painter)->limit = CLIENT_LIMIT;
    for (uint32_t i = 0; i <= count; i++)
        assert_int_equal(
            painter_masks(ann.painter, &(struct mask_use){.id = i << 16}, 1, &rig.fault),
            i < count);
}

static void a_frame_over_the_limit_is_refused(void **state)
{
    (void)state;
    painter_budget(ann.painter)->limit = 3 * 1024 * 1024;
    int count = 0;
    while (painter_clear(ann.painter, RED, &rig.fault))
        count++;
    assert_fault(&rig.fault, FAULT_LIMIT, "the client's memory limit");
    assert_in_range(count, 45000, 100000);
    painter_discard(ann.painter);
    client_fill(&ann, box_at(0, 0, 1, 1), GREEN);
    client_commit(&ann);
    assert_int_equal(rig_pixel(&rig, 0, 0), GREEN);
    assert_int_equal(rig_pixel(&rig, 1, 0), BLACK);
}

int main(void)
{
    pair_config = (struct scene_config){.width = 64, .height = 48};
    const struct CMUnitTest tests[] = {
        PAIR_TEST(a_frame_keeps_what_it_has_drawn),
        PAIR_TEST(bad_uploads_are_refused),
        PAIR_TEST(a_replaced_image_makes_room_for_the_new_one),
        PAIR_TEST(only_a_safe_file_is_shared),
        PAIR_TEST(a_shared_image_follows_its_file),
        PAIR_TEST(even_empty_resources_cost_memory),
        PAIR_TEST(a_frame_over_the_limit_is_refused),
        PAIR_TEST(a_shared_image_costs_its_whole_file),
        PAIR_TEST(a_large_image_is_never_copied),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
