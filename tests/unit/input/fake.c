#include "fake.h"

#include <string.h>

#include "base/clock.h"
#include "input/keymap.h"

struct seat fake_seat;
static struct loop loop;
static struct decoder decoders[4];
static bool plugged[4];
static int now_ms;

int fake_setup(void **state)
{
    (void)state;
    struct fault fault;
    assert_true(loop_init(&loop));
    fake_seat = (struct seat){.loop = &loop, .config = rig_config, .listener = rig_listener};
    fake_seat.keymap = keymap_create(&fake_seat.config, &fault);
    set_one_output(&fake_seat, 800, 480, 0);
    now_ms = 0;
    rig_heard();
    return 0;
}

int fake_teardown(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++)
        if (plugged[i])
            fake_unplug(&decoders[i]);
    assert_null(loop.timers);
    assert_int_equal(fake_seat.touch_ids, 0);
    keymap_destroy(fake_seat.keymap);
    loop_finish(&loop);
    return 0;
}

struct decoder *fake_plug(const char *abilities)
{
    return fake_plug_evdev(words_describe(abilities));
}

struct decoder *fake_plug_evdev(struct libevdev *evdev)
{
    int i = 0;
    while (plugged[i])
        i++;
    plugged[i] = decoder_init(&decoders[i], &fake_seat, evdev);
    libevdev_free(evdev);
    assert_true(plugged[i]);
    return &decoders[i];
}

void fake_unplug(struct decoder *decoder)
{
    decoder_finish(decoder);
    plugged[decoder - decoders] = false;
}

void fake_send(struct decoder *decoder, const char *events)
{
    for (struct word word; words_next(&events, &word);) {
        if (strcmp(word.name, "ms") == 0) {
            now_ms += word.first;
            continue;
        }
        assert_true(word.type >= 0);
        struct input_event event = {.type = word.type, .code = word.code, .value = word.first};
        event.input_event_sec = now_ms / 1000;
        event.input_event_usec = now_ms % 1000 * 1000;
        decoder_feed(decoder, &event);
    }
}

void fake_wait(struct decoder *decoder, int milliseconds)
{
    now_ms += milliseconds;
    decoder_advance(decoder, now_ms * MILLISECOND);
}
