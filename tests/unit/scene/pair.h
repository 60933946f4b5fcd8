/* Tests that each start with a new scene and two clients. Ann is an ordinary user; Bob is root. */
#pragma once

#include "rig.h"

extern struct scene_config pair_config;
extern struct rig rig;
extern struct client ann, bob;

int pair_set_up(void **state);
int pair_tear_down(void **state);

#define PAIR_TEST(name) cmocka_unit_test_setup_teardown(name, pair_set_up, pair_tear_down)
