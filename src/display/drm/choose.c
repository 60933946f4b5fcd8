#include "display/drm/choose.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

int32_t choose_millihertz(const drmModeModeInfo *mode)
{
    uint64_t pixels = (uint64_t)mode->htotal * mode->vtotal * (mode->vscan > 1 ? mode->vscan : 1);
    if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
        pixels *= 2;
    uint64_t clock = mode->clock * UINT64_C(1000000);
    if (mode->flags & DRM_MODE_FLAG_INTERLACE)
        clock *= 2;
    uint64_t rate = pixels ? (clock + pixels / 2) / pixels : 0;
    return rate <= INT32_MAX ? (int32_t)rate : 0;
}

int choose_rank(const struct kms_connector *connector, const struct display_config *config)
{
    bool wanted = config->connector ? strcasecmp(config->connector, connector->name) == 0
                                    : !connector->non_desktop;
    if (!wanted || connector->mode_count == 0 || connector->connection == DRM_MODE_DISCONNECTED)
        return 0;
    return connector->connection == DRM_MODE_CONNECTED ? 2 : 1;
}

int choose_connector(struct kms *kms, const struct kms_card *card, const char *path,
                     struct search *search, struct kms_connector *best)
{
    const char *wanted = search->config->connector;
    char names[200] = "";
    bool named = false;
    int best_index = -1, best_rank = 0;
    for (int i = 0; i < card->connector_count && best_rank < 2; i++) {
        struct kms_connector connector;
        /* A probe may disturb another output's monitor, so with a name only that one gets one. */
        if (!kms_read_connector(kms, i, card->master && !wanted, &connector))
            continue;
        comma_list_append(names, sizeof names, "%s", connector.name);
        comma_list_append(search->connectors, sizeof search->connectors, "%s", connector.name);
        if (wanted && strcasecmp(wanted, connector.name) == 0) {
            named = true;
            if (!kms_read_connector(kms, i, card->master, &connector))
                continue;
        }
        int rank = choose_rank(&connector, search->config);
        if (rank > best_rank) {
            *best = connector;
            best_index = i;
            best_rank = rank;
        }
    }
    if (card->connector_count == 0)
        search_fail(search, SEARCH_NO_DEVICE,
                    "%s only renders, and no other display was found; waiting for one (rasterd "
                    "--list shows what is there)",
                    path);
    else if (best_index < 0 && wanted && !named)
        search_fail(search, SEARCH_NO_CONNECTOR,
                    "%s has no connector %s; give --connector one of %s", path, wanted, names);
    else if (best_index < 0)
        search_fail(search, SEARCH_NO_MONITOR, "no monitor on %s (%s); waiting for one", path,
                    wanted ? wanted : names);
    return best_index;
}

bool choose_is_firmware(const struct kms_card *card)
{
    static const char *const drivers[] = {"simpledrm", "ofdrm", "efidrm", "vesadrm", "corebootdrm"};
    for (size_t i = 0; i < sizeof drivers / sizeof *drivers; i++)
        if (strcmp(card->driver, drivers[i]) == 0)
            return true;
    return false;
}

enum output_rank choose_output_rank(const struct kms_card *card,
                                    const struct kms_connector *connector)
{
    if (choose_is_firmware(card))
        return RANK_FIRMWARE_CARD;
    if (connector->connection != DRM_MODE_CONNECTED)
        return RANK_UNKNOWN_STATUS;
    switch (connector->type) {
    case DRM_MODE_CONNECTOR_DSI:
    case DRM_MODE_CONNECTOR_DPI:
        return RANK_DSI_OR_DPI;
    case CONNECTOR_SPI:
    case CONNECTOR_USB:
    case DRM_MODE_CONNECTOR_Composite:
    case DRM_MODE_CONNECTOR_SVIDEO:
    case DRM_MODE_CONNECTOR_TV:
        return RANK_SPI_USB_OR_TV;
    default:
        return RANK_MONITOR;
    }
}

static bool is_asked_for(const drmModeModeInfo *mode, const struct display_config *config)
{
    return mode->hdisplay == config->mode_width && mode->vdisplay == config->mode_height &&
           (!config->mode_millihertz ||
            abs(choose_millihertz(mode) - config->mode_millihertz) <= 500);
}

/* Returns 0 for the configured size and rate, 1 for the size alone, and 2 for any other mode. */
static int mismatch(const drmModeModeInfo *mode, const struct display_config *config)
{
    if (mode->hdisplay != config->mode_width || mode->vdisplay != config->mode_height)
        return 2;
    return is_asked_for(mode, config) ? 0 : 1;
}

/* A user-defined mode is one from video= on the kernel's command line. */
static int origin_cost(const drmModeModeInfo *mode)
{
    return mode->type & DRM_MODE_TYPE_USERDEF ? 0 : mode->type & DRM_MODE_TYPE_PREFERRED ? 1 : 2;
}

/* Interlacing only breaks ties: between modes that match the configured one equally well, and
 * between modes of one size and origin. A TV output's best mode is interlaced, and its progressive
 * ones have half the lines. Modes that are equal here keep the kernel's order, fastest first. */
static bool is_better_mode(const drmModeModeInfo *a, const drmModeModeInfo *b,
                           const struct display_config *config)
{
    int match = mismatch(a, config);
    if (match != mismatch(b, config))
        return match < mismatch(b, config);
    int64_t larger = (int64_t)a->hdisplay * a->vdisplay - (int64_t)b->hdisplay * b->vdisplay;
    if (match == 2 && origin_cost(a) != origin_cost(b))
        return origin_cost(a) < origin_cost(b);
    if (larger != 0)
        return larger > 0;
    if ((a->flags ^ b->flags) & DRM_MODE_FLAG_INTERLACE)
        return b->flags & DRM_MODE_FLAG_INTERLACE;
    if (match == 0 && config->mode_millihertz)
        return abs(choose_millihertz(a) - config->mode_millihertz) <
               abs(choose_millihertz(b) - config->mode_millihertz);
    return origin_cost(a) < origin_cost(b);
}

static void name_mode(const drmModeModeInfo *mode, char *name, size_t size)
{
    (void)snprintf(name, size, "%ux%u@%d", mode->hdisplay, mode->vdisplay,
                   (choose_millihertz(mode) + 500) / 1000);
}

void choose_list_modes(const struct kms_connector *connector, char *list, size_t size)
{
    char names[KMS_MODES_MAX][32];
    for (int i = 0; i < connector->mode_count; i++) {
        name_mode(&connector->modes[i], names[i], sizeof names[i]);
        int first = 0;
        while (strcmp(names[first], names[i]) != 0)
            first++;
        if (first == i)
            comma_list_append(list, size, "%s", names[i]);
    }
}

void choose_modes(struct kms_connector *connector, struct search *search)
{
    const struct display_config *config = search->config;
    drmModeModeInfo *modes = connector->modes;
    for (int i = 1; i < connector->mode_count; i++) {
        drmModeModeInfo mode = modes[i];
        int at = i;
        for (; at > 0 && is_better_mode(&mode, &modes[at - 1], config); at--)
            modes[at] = modes[at - 1];
        modes[at] = mode;
    }
    if (!config->mode_width || is_asked_for(&modes[0], config))
        return;
    char list[400] = "", rate[16] = "";
    choose_list_modes(connector, list, sizeof list);
    if (config->mode_millihertz)
        (void)snprintf(rate, sizeof rate, "@%g", config->mode_millihertz / 1000.0);
    fault_set(&search->warning, FAULT_NOT_FOUND,
              "%s has no mode %dx%d%s; using the first of those that it has: %s", connector->name,
              config->mode_width, config->mode_height, rate, list);
}

static bool is_offered(const struct kms_plane *plane, const struct format *format)
{
    for (int i = 0; i < plane->format_count; i++)
        if (plane->formats[i] == format_fourcc(format))
            return true;
    return plane->format_count == 0;
}

int choose_formats(const struct kms_plane *plane, const struct kms_connector *connector,
                   struct search *search, const struct format *order[FORMAT_COUNT])
{
    /* SPI panels use 16 bits a pixel. With a deeper format the kernel would convert every frame a
     * second time. */
    const char *asked = search->config->format;
    const struct format *first =
        format_named(asked || connector->type != CONNECTOR_SPI ? asked : "rgb565");
    int count = 0;
    if (first && is_offered(plane, first))
        order[count++] = first;
    char list[100] = "";
    for (const struct format *format = formats; format < formats + FORMAT_COUNT; format++) {
        if (format != first && is_offered(plane, format)) {
            order[count++] = format;
            comma_list_append(list, sizeof list, "%s", format->name);
        }
    }
    if (asked && count > 0 && order[0] != first)
        fault_set(&search->warning, FAULT_NOT_FOUND,
                  "%s has no format %s; using the first of those that it has: %s", connector->name,
                  asked, list);
    return count;
}
