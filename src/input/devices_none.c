/* A build without the input feature has no devices. */
#include "input/devices.h"

#include "base/log.h"

bool devices_create(struct devices **result, struct seat *seat, const char *directory,
                    struct fault *fault)
{
    (void)directory, (void)fault;
    if (seat->config.only_count > 0)
        log_warning("input: no device is opened, since this build lacks the input feature");
    *result = NULL;
    return true;
}

void devices_destroy(struct devices *devices)
{
    (void)devices;
}

void devices_set_active(struct devices *devices, bool active)
{
    (void)devices, (void)active;
}

int devices_count_touch_screens(const struct devices *devices)
{
    (void)devices;
    return 0;
}

void devices_update(struct devices *devices)
{
    (void)devices;
}

void devices_list(FILE *out, const char *directory, const struct input_config *config)
{
    (void)directory, (void)config;
    (void)fputs("No input device is used, since this build lacks the input feature.\n", out);
}
