/* Saved layers. Each input is tried as it is, and again with a right checksum on its header, which
 * the fuzzer could not guess. What is restored is then shown, touched and drawn on. */
#include "fuzz.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "scene/painter.h"
#include "scene/saved/format.h"

enum {
    WIDTH = 64,
    HEIGHT = 48
};

static void ignore_damage(void *data, const struct region *damage)
{
    (void)data;
    (void)damage;
}

static void ignore_end(void *data, const struct refusal *refusal)
{
    (void)data;
    (void)refusal;
}

static void use_layer(struct scene *scene, const struct layer_info *layer)
{
    struct refusal refusal;
    struct painter_config config = {layer->owner, 1 << 24, .finished = ignore_end};
    struct painter *painter = painter_create(scene, &config, &refusal.fault);
    REQUIRE(painter);
    painter_set_layer(painter, layer->name);
    painter_set_tag(painter, "new");
    if (painter_shape(painter, &(struct shape){SHAPE_ELLIPSE, true, .ellipse = {9, 9, 20, 7}},
                      &refusal.fault) &&
        painter_copy(painter, box_at(0, 0, 30, 30), (struct point){3, 2}, &refusal.fault))
        painter_commit(painter, &refusal);
    painter_destroy(painter);
}

static void use_scene(struct scene *scene)
{
    uint32_t scratch[WIDTH * HEIGHT];
    ptrdiff_t stride;
    struct layer_info layer;
    const char *tag;
    for (size_t i = 0; scene_layer_at(scene, i, &layer); i++)
        use_layer(scene, &layer);
    scene_advance(scene, 1);
    scene_advance(scene, 123456789);
    REQUIRE(scene_fetch(scene, box_at(0, 0, WIDTH, HEIGHT), scratch, &stride));
    for (int32_t i = 0; i < HEIGHT; i++) {
        scene_hit(scene, i, i, &layer, &tag);
        REQUIRE(strlen(tag) <= SCENE_NAME_MAX && strlen(layer.name) <= SCENE_NAME_MAX);
    }
}

static int make_file(const uint8_t *data, size_t size, bool mend)
{
    int fd = memfd_create("saved", MFD_CLOEXEC);
    REQUIRE(fd >= 0 && write(fd, data, size) == (ssize_t)size);
    struct saved_header header;
    if (!mend || size < sizeof header)
        return fd;
    memcpy(&header, data, sizeof header);
    header.sum = saved_header_sum(&header);
    REQUIRE(pwrite(fd, &header, sizeof header, 0) == sizeof header);
    struct saved_window window;
    if (size >= sizeof header + sizeof window) {
        memcpy(&window, data + sizeof header, sizeof window);
        window.sum = saved_window_sum(&window);
        REQUIRE(pwrite(fd, &window, sizeof window, sizeof header) == sizeof window);
    }
    /* Real files end in a long run of zeros, which inputs may leave out. */
    if (header.file_size < 1 << 22)
        REQUIRE(ftruncate(fd, (off_t)header.file_size) == 0);
    return fd;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct loop loop;
    struct fault fault;
    struct budget memory = {.limit = 1 << 26, .name = "the limit"};
    struct scene_config config = {
        .width = WIDTH, .height = HEIGHT, .threads = 1, .memory = &memory};
    REQUIRE(loop_init(&loop));
    struct scene *scene =
        scene_create(&loop, &config, &(struct scene_listener){.damaged = ignore_damage}, &fault);
    REQUIRE(scene);
    for (int mend = 0; mend < 2; mend++)
        if (!scene_restore(scene, "key", make_file(data, size, mend), &fault))
            REQUIRE(fault.text[0]);
    use_scene(scene);
    scene_destroy(scene);
    loop_finish(&loop);
    REQUIRE(memory.used == 0);
    return 0;
}
