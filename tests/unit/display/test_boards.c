/* Fake cards with the connectors, modes and CRTC limits of real boards' drivers. */
#include <stdio.h>

#include "display/drm/choose.h"
#include "fake_fixture.h"

enum {
    INTERLACED = DRM_MODE_FLAG_INTERLACE,
    PREFERRED = DRM_MODE_TYPE_PREFERRED,
    FROM_CMDLINE = DRM_MODE_TYPE_USERDEF
};

#define MODE(width, height, khz, line, lines, mode_flags)                            \
    {                                                                                \
        .hdisplay = (width), .vdisplay = (height), .clock = (khz), .htotal = (line), \
        .vtotal = (lines), .flags = (mode_flags)                                     \
    }

/* The composite output of a Raspberry Pi 5 (drm-rp1-vec), largest first as the kernel sorts it. */
static const drmModeModeInfo composite_modes[] = {
    MODE(720, 576, 13500, 864, 625, INTERLACED), MODE(704, 512, 15429, 987, 625, INTERLACED),
    MODE(720, 480, 13500, 858, 525, INTERLACED), MODE(704, 432, 15429, 980, 525, INTERLACED),
    MODE(720, 288, 13500, 864, 312, 0),          MODE(704, 256, 15429, 987, 312, 0),
    MODE(720, 240, 13500, 858, 263, 0),          MODE(704, 216, 15429, 980, 263, 0),
};

/* A TV on HDMI, in the timings of CTA-861. */
static const drmModeModeInfo tv_modes[] = {
    MODE(3840, 2160, 297000, 4400, 2250, 0), MODE(1920, 1080, 74250, 2200, 1125, INTERLACED),
    MODE(1920, 1080, 148352, 2200, 1125, 0), MODE(1920, 1080, 148500, 2640, 1125, 0),
    MODE(1280, 720, 74250, 1650, 750, 0),
};

#define SET_MODES(connector, table)                    \
    (memcpy((connector)->modes, table, sizeof(table)), \
     (connector)->mode_count = sizeof(table) / sizeof *(table))

static struct kms_connector *add_connector(struct fake_card *card, uint32_t type, const char *name)
{
    struct kms_connector *connector = &card->connectors[card->connector_count++];
    connector->type = type;
    (void)snprintf(connector->name, sizeof connector->name, "%s", name);
    fake_plug(connector, 64, 48);
    return connector;
}

/* A NULL connector makes a card that only renders. */
static struct fake_card *add_card(int number, const char *driver, const char *bus_address,
                                  uint32_t type, const char *connector)
{
    struct fake_card *card = fake_add_card(number, 64, 48);
    card->driver = driver;
    card->bus_address = bus_address;
    card->connector_count = 0;
    if (connector)
        add_connector(card, type, connector);
    return card;
}

static struct fake_card *add_simpledrm(int number)
{
    struct fake_card *card = add_card(number, "simpledrm", "chosen:framebuffer",
                                      DRM_MODE_CONNECTOR_Unknown, "Unknown-1");
    card->uploads = card->plane.has_clips = true;
    return card;
}

static struct fake_card *add_tidss(int number)
{
    return add_card(number, "tidss", "30200000.dss", DRM_MODE_CONNECTOR_DPI, "DPI-1");
}

static struct fake_card *add_vc4(int number)
{
    return add_card(number, "vc4", "axi:gpu", DRM_MODE_CONNECTOR_HDMIA, "HDMI-A-1");
}

static struct fake_card *add_rp1_dsi(int number)
{
    return add_card(number, "drm-rp1-dsi", "1f00118000.dsi", DRM_MODE_CONNECTOR_DSI, "DSI-1");
}

static struct fake_card *add_other_rp1_dsi(int number)
{
    return add_card(number, "drm-rp1-dsi", "1f00130000.dsi", DRM_MODE_CONNECTOR_DSI, "DSI-2");
}

static struct fake_card *add_spi(int number)
{
    return add_card(number, "ili9486", "spi0.0", CONNECTOR_SPI, "SPI-1");
}

static struct fake_card *add_v3d(int number)
{
    return add_card(number, "v3d", "1002000000.v3d", 0, NULL);
}

static void assert_mode(const struct fake_card *card, const drmModeModeInfo *expected)
{
    assert_true(rig.info->connected);
    assert_memory_equal(&card->mode, expected, sizeof *expected);
}

static void composite_takes_the_interlaced_mode_that_is_marked(void **state)
{
    for (int i = 0; i < 2 * 8; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        struct fake_card *card =
            add_card(0, "drm-rp1-vec", "", DRM_MODE_CONNECTOR_Composite, "Composite-1");
        drmModeModeInfo *modes = card->connectors[0].modes;
        SET_MODES(&card->connectors[0], composite_modes);
        modes[3].type = i % 2 ? PREFERRED : 0;
        modes[i / 2].type |= i % 2 ? FROM_CMDLINE : PREFERRED;
        start((struct display_config){0});
        assert_mode(card, &modes[i / 2]);
    }
}

static void with_no_mode_marked_the_largest_wins_though_interlaced(void **state)
{
    (void)state;
    struct fake_card *card = add_vc4(0);
    SET_MODES(&card->connectors[0], composite_modes);
    start((struct display_config){0});
    assert_mode(card, &composite_modes[0]);
}

static void progressive_wins_a_tie(void **state)
{
    const struct display_config configs[] = {
        {0}, /* after the largest mode is refused */
        {.mode_width = 1920, .mode_height = 1080},
        {.mode_width = 1920, .mode_height = 1080, .mode_millihertz = 60000},
    };
    for (int i = 0; i < 3; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        struct fake_card *card = add_vc4(0);
        card->widest_mode = 1920;
        SET_MODES(&card->connectors[0], tv_modes);
        card->connectors[0].modes[i ? 1 : 0].type = PREFERRED;
        start(configs[i]);
        assert_mode(card, &tv_modes[2]);
    }
}

static void rk3399_uses_its_big_crtc_only_when_needed(void **state)
{
    for (int preferred = 0; preferred <= 2; preferred += 2) {
        if (preferred > 0)
            assert_int_equal(finish(state), 0);
        struct fake_card *card =
            add_card(0, "rockchip", "display-subsystem", DRM_MODE_CONNECTOR_HDMIA, "HDMI-A-1");
        card->widest_mode = 2560;
        card->second_crtc_width = 4096;
        SET_MODES(&card->connectors[0], tv_modes);
        card->connectors[0].modes[preferred].type = PREFERRED;
        start((struct display_config){0});
        assert_mode(card, &card->connectors[0].modes[preferred]);
        assert_int_equal(card->crtc, preferred == 0 ? 2 : 1);
        assert_string_equal(rig.info->format, "xrgb8888");
        assert_int_equal(fake_logged("refused"), 0);
    }
}

/* Each board is tried with its drivers loading in every order, before the start and after it. */
static void default_screen_does_not_depend_on_card_numbers(void **state)
{
    static const struct {
        struct fake_card *(*add[FAKE_CARDS])(int number);
        const char *expected;
    } boards[] = {
        {{add_vc4, add_rp1_dsi, add_v3d}, "HDMI-A-1"},
        {{add_vc4, add_spi, add_v3d}, "HDMI-A-1"},
        {{add_rp1_dsi, add_other_rp1_dsi, add_spi}, "DSI-1"},
        {{add_tidss, add_simpledrm, add_v3d}, "DPI-1"},
    };
    static const int orders[6][FAKE_CARDS] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                              {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    for (int i = 0; i < 4 * 6 * 2; i++) {
        if (i > 0)
            assert_int_equal(finish(state), 0);
        int board = i / 12, order = i / 2 % 6;
        bool late = i % 2;
        if (late)
            start((struct display_config){0});
        for (int number = 0; number < FAKE_CARDS; number++) {
            boards[board].add[orders[order][number]](number);
            if (late) {
                fake.hotplug->changed(fake.hotplug->data);
                skip_until_idle();
            }
        }
        if (!late)
            start((struct display_config){0});
        assert_string_equal(rig.info->connector, boards[board].expected);
        for (int number = 0; number < FAKE_CARDS; number++)
            assert_int_equal(fake.cards[number].open != NULL, orders[order][number] == 0);
    }
}

static void plugging_a_monitor_into_another_card_moves_nothing(void **state)
{
    (void)state;
    struct fake_card *hdmi = add_vc4(0), *panel = add_rp1_dsi(1);
    hdmi->connectors[0].connection = DRM_MODE_DISCONNECTED;
    start((struct display_config){0});
    hdmi->connectors[0].connection = DRM_MODE_CONNECTED;
    hotplug();
    assert_works(panel, 64, 48);
    assert_int_equal(hdmi->opens, 1);
}

static void connected_panel_beats_composite_on_another_card(void **state)
{
    (void)state;
    struct fake_card *vc4 = add_vc4(0), *panel = add_spi(1);
    vc4->connectors[0].connection = DRM_MODE_DISCONNECTED;
    add_connector(vc4, DRM_MODE_CONNECTOR_Composite, "Composite-1")->connection =
        DRM_MODE_UNKNOWNCONNECTION;
    start((struct display_config){0});
    assert_works(panel, 64, 48);
}

static void card_that_a_desktop_holds_is_not_polled_for_ever(void **state)
{
    (void)state;
    add_vc4(0)->other_master = true;
    struct fake_card *panel = add_spi(1);
    start((struct display_config){0});
    skip_until_idle();
    assert_works(panel, 64, 48);
    assert_int_equal(panel->probes, 1);
}

static void wrong_connector_is_named_whichever_card_comes_first(void **state)
{
    (void)state;
    add_v3d(0);
    add_vc4(1);
    start((struct display_config){.connector = "HDMI-1"});
    assert_int_equal(fake_logged("give --connector one of HDMI-A-1"), 1);
}

static void firmware_card_gives_way_when_the_real_one_becomes_usable(void **state)
{
    enum {
        UNPLUGGED,
        DENIED,
        BUSY,
        NO_MEMORY,
        NO_EVENTS,
        KINDS
    };
    for (int kind = 0; kind < KINDS; kind++) {
        if (kind > 0)
            assert_int_equal(finish(state), 0);
        fake.no_hotplug = kind == NO_EVENTS;
        struct fake_card *firmware = add_simpledrm(0);
        start((struct display_config){0});
        struct fake_card *real = add_tidss(1);
        real->connectors[0].mode_count = kind == UNPLUGGED ? 0 : 2;
        real->denied = kind == DENIED;
        real->other_master = kind == BUSY;
        real->memory = kind == NO_MEMORY ? 0 : 1 << 20;
        if (kind != NO_EVENTS) {
            fake.hotplug->changed(fake.hotplug->data);
            for (int i = 0; i < 4 && rig.loop.timers; i++)
                skip_to_next_timer();
            assert_string_equal(rig.info->device, "card0");
        }
        real->connectors[0].mode_count = 2;
        real->denied = real->other_master = false;
        real->memory = 1 << 20;
        if (kind == UNPLUGGED)
            fake.hotplug->changed(fake.hotplug->data);
        skip_until_idle();
        assert_works(real, 64, 48);
        assert_null(firmware->open);
        assert_int_equal(fake_logged("usermod"), 0);
    }
}

static void lasting_denial_of_the_real_card_is_logged(void **state)
{
    (void)state;
    struct fake_card *firmware = add_simpledrm(0);
    add_tidss(1)->denied = true;
    start((struct display_config){0});
    skip_until_idle();
    assert_works(firmware, 64, 48);
    assert_int_equal(fake_logged("no permission to open card1; add this user"), 1);
}

static void real_card_that_comes_while_the_power_is_off_is_turned_off(void **state)
{
    (void)state;
    struct fault fault;
    add_simpledrm(0);
    start((struct display_config){0});
    assert_true(display_set_power(rig.display, false, &fault));
    struct fake_card *real = add_tidss(1);
    hotplug();
    assert_true(real->open && !real->active);
}

static void firmware_card_is_used_when_it_is_named(void **state)
{
    (void)state;
    struct fake_card *firmware = add_simpledrm(0);
    add_tidss(1);
    start((struct display_config){.device = "card0"});
    hotplug();
    assert_works(firmware, 64, 48);
}

static void each_fallback_gives_way_to_the_next_better(void **state)
{
    (void)state;
    fake.framebuffers[0].present = fake.framebuffers[0].from_firmware = true;
    start((struct display_config){0});
    assert_string_equal(rig.info->device, "fb0");
    add_simpledrm(0);
    hotplug();
    assert_string_equal(rig.info->device, "card0");
    fake.framebuffers[1].present = true;
    hotplug();
    assert_string_equal(rig.info->device, "fb1");
    hotplug();
    assert_string_equal(rig.info->device, "fb1");
    add_spi(1);
    hotplug();
    assert_string_equal(rig.info->device, "card1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(composite_takes_the_interlaced_mode_that_is_marked),
        FAKE_TEST(with_no_mode_marked_the_largest_wins_though_interlaced),
        FAKE_TEST(progressive_wins_a_tie),
        FAKE_TEST(rk3399_uses_its_big_crtc_only_when_needed),
        FAKE_TEST(default_screen_does_not_depend_on_card_numbers),
        FAKE_TEST(plugging_a_monitor_into_another_card_moves_nothing),
        FAKE_TEST(connected_panel_beats_composite_on_another_card),
        FAKE_TEST(card_that_a_desktop_holds_is_not_polled_for_ever),
        FAKE_TEST(wrong_connector_is_named_whichever_card_comes_first),
        FAKE_TEST(firmware_card_gives_way_when_the_real_one_becomes_usable),
        FAKE_TEST(lasting_denial_of_the_real_card_is_logged),
        FAKE_TEST(real_card_that_comes_while_the_power_is_off_is_turned_off),
        FAKE_TEST(firmware_card_is_used_when_it_is_named),
        FAKE_TEST(each_fallback_gives_way_to_the_next_better),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
