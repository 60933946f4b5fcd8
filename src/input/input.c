#include "input/input.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "input/calibration_matrix.h"
#include "input/devices.h"
#include "input/inject.h"
#include "input/keymap.h"

#define DIRECTORY "/dev/input"

struct input {
    struct seat seat;
    struct injector injector;
    struct devices *devices; /* NULL if none are wanted */
    bool active;
};

static bool check_numbers(const struct input_config *config, struct fault *fault)
{
    const double *m = config->calibration;
    for (int i = 0; i < 6; i++)
        if (!isfinite(m[i]))
            return fault_set(fault, FAULT_INVALID, "the calibration must be six finite numbers");
    if (calibration_matrix_is_singular(m))
        return fault_set(fault, FAULT_INVALID,
                         "the calibration puts every touch on one line; \"1 0 0 0 1 0\" is the "
                         "one that changes nothing");
    if (config->repeat_delay_ms < 0)
        return fault_set(fault, FAULT_INVALID, "the repeat delay cannot be negative");
    if (config->repeat_rate < 0 || config->repeat_rate > 1000)
        return fault_set(fault, FAULT_INVALID, "the repeat rate must be 0 to 1000 a second");
    return true;
}

bool input_check_config(const struct input_config *config, struct fault *fault)
{
    if (!check_numbers(config, fault))
        return false;
    struct keymap *keymap = keymap_create(config, fault);
    keymap_destroy(keymap);
    return keymap != NULL;
}

bool input_list(FILE *out, const struct input_config *config, struct fault *fault)
{
    devices_list(out, DIRECTORY, config);
    if (fflush(out) != 0 || ferror(out))
        return fault_set(fault, FAULT_SYSTEM, "cannot write the list: %s", strerror(errno));
    return true;
}

static void on_keymap_loaded(void *data)
{
    struct input *input = data;
    devices_update(input->devices);
}

struct input *input_create(struct loop *loop, const struct input_config *config,
                           const struct input_listener *listener, struct fault *fault)
{
    if (!check_numbers(config, fault))
        return NULL;
    struct input *input = malloc(sizeof *input);
    if (!input) {
        fault_set(fault, FAULT_MEMORY, "out of memory for input");
        return NULL;
    }
    *input = (struct input){
        .seat = {.loop = loop, .config = *config, .listener = *listener, .width = 1, .height = 1},
        .injector = {.seat = &input->seat},
        .active = true,
    };
    input->seat.keymap = keymap_create(&input->seat.config, fault);
    if (input->seat.keymap && config->devices)
        keymap_preload(input->seat.keymap, loop, on_keymap_loaded, input);
    if (!input->seat.keymap ||
        (config->devices && !devices_create(&input->devices, &input->seat, DIRECTORY, fault))) {
        input_destroy(input);
        return NULL;
    }
    return input;
}

static void drop_pointer(void *data, const struct input_pointer *event)
{
    (void)data, (void)event;
}

static void drop_key(void *data, const struct input_key *event)
{
    (void)data, (void)event;
}

void input_destroy(struct input *input)
{
    if (!input)
        return;
    /* Closing a device ends its touches, and the listener may already be gone. */
    input->seat.listener = (struct input_listener){.pointer = drop_pointer, .key = drop_key};
    if (input->devices)
        devices_destroy(input->devices);
    keymap_destroy(input->seat.keymap);
    free(input);
}

void input_set_screen(struct input *input, int32_t width, int32_t height,
                      const struct input_output *outputs)
{
    seat_set_outputs(&input->seat, width, height, outputs);
}

int input_count_touch_screens(const struct input *input)
{
    return input->devices ? devices_count_touch_screens(input->devices) : 0;
}

void input_set_active(struct input *input, bool active)
{
    if (active == input->active)
        return;
    input->active = active;
    if (!active)
        inject_release_all(&input->injector);
    if (input->devices)
        devices_set_active(input->devices, active);
}

bool input_inject_key(struct input *input, const char *name, bool down, struct fault *fault)
{
    return inject_key(&input->injector, name, down, fault);
}

bool input_inject_text(struct input *input, const char *text, struct fault *fault)
{
    return inject_text(&input->injector, text, fault);
}
