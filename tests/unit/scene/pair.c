#include "pair.h"

struct scene_config pair_config;
struct rig rig;
struct client ann, bob;

int pair_set_up(void **state)
{
    (void)state;
    rig_init(&rig, pair_config, NULL);
    client_init(&ann, &rig, USER);
    client_init(&bob, &rig, 0);
    rig_show(&rig);
    return 0;
}

int pair_tear_down(void **state)
{
    (void)state;
    client_finish(&ann);
    client_finish(&bob);
    rig_finish(&rig);
    return 0;
}
