/* The virtual back end: a panel in plain memory. It has two buffers and padding after each row,
 * like real hardware, so that tests on it exercise the same code. */
#include <stdlib.h>
#include <sys/mman.h>

#include "display/output.h"

enum {
    DEFAULT_WIDTH = 1280,
    DEFAULT_HEIGHT = 720,
    PITCH_ALIGNMENT = 64
};

static enum flip_result virtual_flip(struct output *output, int buffer, const struct clips *damage)
{
    (void)output, (void)buffer, (void)damage;
    return FLIP_DONE;
}

static void virtual_close(struct output *output)
{
    for (int i = 0; i < output->buffer_count; i++)
        munmap(output->buffers[i], output->pitch * output->height);
    free(output);
}

static const struct output_ops virtual_ops = {
    .name = "virtual",
    .flip = virtual_flip,
    .close = virtual_close,
};

static int32_t first_given(int32_t size, int32_t mode, int32_t otherwise)
{
    return size ? size : mode ? mode : otherwise;
}

struct output *virtual_open(const struct display_config *config, struct fault *fault)
{
    struct output *output = malloc(sizeof *output);
    if (!output) {
        fault_set(fault, FAULT_MEMORY, "no memory for the virtual display");
        return NULL;
    }
    *output = (struct output){
        .ops = &virtual_ops,
        .width = first_given(config->width, config->mode_width, DEFAULT_WIDTH),
        .height = first_given(config->height, config->mode_height, DEFAULT_HEIGHT),
        .millihertz = config->mode_millihertz,
        .format = config->format ? format_named(config->format) : &formats[0],
        .readable = true,
    };
    size_t row = (size_t)output->width * output->format->bytes;
    output->pitch = (row / PITCH_ALIGNMENT + 1) * PITCH_ALIGNMENT;

    while (output->buffer_count < 2) {
        void *pixels = mmap(NULL, output->pitch * output->height, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (pixels == MAP_FAILED) {
            fault_set(fault, FAULT_MEMORY, "no memory for a virtual display of %dx%d",
                      output->width, output->height);
            virtual_close(output);
            return NULL;
        }
        output->buffers[output->buffer_count++] = pixels;
    }
    return output;
}
