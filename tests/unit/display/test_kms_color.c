/* Resetting colour settings, on a card that is a table of properties. */
#include <string.h>

#include "display/drm/kms_private.h"
#include "fake_ioctl.h"
#include "unit.h"

enum {
    CONNECTOR = 1,
    CRTC,
    PLANE,
    GAMMA_SIZE = 256
};

struct property {
    const char *name;
    uint32_t object;
    uint64_t value, expected;
};

static struct property *properties; /* ends with a NULL name; an id is an index plus one */
static int writes;
static uint16_t gamma_table[3][GAMMA_SIZE];

struct kms_property kms_find_property(const struct kms *kms, uint32_t object, const char *name)
{
    (void)kms;
    for (uint32_t i = 0; properties[i].name; i++)
        if (properties[i].object == object && strcmp(properties[i].name, name) == 0)
            return (struct kms_property){i + 1, properties[i].value};
    return (struct kms_property){0};
}

static void set_property(const struct drm_mode_obj_set_property *request)
{
    struct property *property = &properties[request->prop_id - 1];
    assert_int_equal(request->obj_id, property->object);
    assert_int_equal(request->obj_type, property->object == CRTC    ? DRM_MODE_OBJECT_CRTC
                                        : property->object == PLANE ? DRM_MODE_OBJECT_PLANE
                                                                    : DRM_MODE_OBJECT_CONNECTOR);
    property->value = request->value;
}

static void set_gamma(const struct drm_mode_crtc_lut *request)
{
    assert_int_equal(request->gamma_size, GAMMA_SIZE);
    const uint64_t channels[] = {request->red, request->green, request->blue};
    for (int i = 0; i < 3; i++) // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel's interface
        memcpy(gamma_table[i], (const void *)(uintptr_t)channels[i], sizeof gamma_table[i]);
}

int fake_ioctl(unsigned long request, void *data)
{
    writes += request != DRM_IOCTL_MODE_GETCRTC;
    if (request == DRM_IOCTL_MODE_GETCRTC)
        ((struct drm_mode_crtc *)data)->gamma_size = GAMMA_SIZE;
    else if (request == DRM_IOCTL_MODE_OBJ_SETPROPERTY)
        set_property(data);
    else if (request == DRM_IOCTL_MODE_SETGAMMA)
        set_gamma(data);
    else
        fail_msg("unexpected ioctl %lx", request);
    return 0;
}

static void reset_and_check(struct property *table)
{
    properties = table;
    writes = 0;
    kms_reset_colors(&(struct kms){.connector = CONNECTOR, .crtc = CRTC, .plane = PLANE});
    for (; table->name; table++)
        assert_int_equal(table->value, table->expected);
}

static void leftovers_are_reset_and_the_monitors_settings_stay(void **state)
{
    (void)state;
    struct property table[] = {
        {"GAMMA_LUT", CRTC, 71, 0},
        {"DEGAMMA_LUT", CRTC, 72, 0},
        {"CTM", CRTC, 73, 0},
        {"alpha", PLANE, 0x1000, 0xffff},
        {"pixel blend mode", PLANE, 1, 0},
        {"HDR_OUTPUT_METADATA", CONNECTOR, 74, 0},
        {"Colorspace", CONNECTOR, 9, 0},
        {"Broadcast RGB", CONNECTOR, 1, 1},
        {"left margin", CONNECTOR, 32, 32},
        {0},
    };
    reset_and_check(table);
    reset_and_check(table);
    assert_int_equal(writes, 0); /* a write could cause a second modeset */
}

static void legacy_gamma_table_is_made_linear(void **state)
{
    (void)state;
    reset_and_check((struct property[]){{0}});
    for (int channel = 0; channel < 3; channel++)
        for (int i = 0; i < GAMMA_SIZE; i++)
            assert_int_equal(gamma_table[channel][i], i << 8 | i);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(leftovers_are_reset_and_the_monitors_settings_stay),
        cmocka_unit_test(legacy_gamma_table_is_made_linear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
