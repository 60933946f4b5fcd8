/* A listener that writes down what it hears, as "down 1 10,20; up 1 10,20". */
#pragma once

#include "input/input.h"
#include "unit.h"

extern const struct input_listener rig_listener;
extern const struct input_config rig_config;
extern struct input_key rig_last_key;
extern struct input_pointer rig_last_pointer;

/* What was heard since the last call. */
const char *rig_heard(void);

#define assert_heard(expected) assert_string_equal(rig_heard(), expected)
