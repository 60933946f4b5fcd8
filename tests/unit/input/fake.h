/* Devices that exist only in memory, on a screen of 800x480. */
#pragma once

#include "input/decoder.h"
#include "one_output.h"
#include "rig.h"
#include "words.h"

#define SINGLE_TOUCH "ABS_X=0:2047 ABS_Y=0:2047 BTN_TOUCH"
#define MULTI_TOUCH_A "ABS_MT_POSITION_X=0:799 ABS_MT_POSITION_Y=0:479 BTN_TOUCH"
#define MULTI_TOUCH_B MULTI_TOUCH_A " ABS_MT_SLOT=0:9 ABS_MT_TRACKING_ID=0:65535"
#define MOUSE "REL_X REL_Y REL_WHEEL BTN_LEFT BTN_RIGHT BTN_MIDDLE"
#define KEYBOARD "KEY_A KEY_ENTER KEY_POWER"

extern struct seat fake_seat;

int fake_setup(void **state);
int fake_teardown(void **state);
#define fake_test(function) cmocka_unit_test_setup_teardown(function, fake_setup, fake_teardown)

struct decoder *fake_plug(const char *abilities);
struct decoder *fake_plug_evdev(struct libevdev *evdev); /* and frees it */
void fake_unplug(struct decoder *decoder);

/* Feeds a list such as "ABS_X=5 BTN_TOUCH=1 .". The events are stamped by a clock that starts at 0,
 * and that only fake_wait and the word "ms=N" advance. */
void fake_send(struct decoder *decoder, const char *events);

/* Lets time pass, and tells the decoder so, as the device's timer would. */
void fake_wait(struct decoder *decoder, int milliseconds);
