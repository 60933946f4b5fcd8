/* Which connector, mode and format to try, and in what order. */
#pragma once

#include "display/drm/kms.h"
#include "display/output.h"

/* Older headers lack these connector types. */
enum {
    CONNECTOR_SPI = 19,
    CONNECTOR_USB = 20
};

int32_t choose_millihertz(const drmModeModeInfo *mode);

/* Returns 2 if the connector's status is connected, 1 if it is unknown, and 0 if the connector is
 * disconnected, has no modes or is not wanted. */
int choose_rank(const struct kms_connector *connector, const struct display_config *config);

/* Copies the best connector to `best` and returns its index. If none is usable, returns -1 and
 * records the reason in `search`. */
int choose_connector(struct kms *kms, const struct kms_card *card, const char *path,
                     struct search *search, struct kms_connector *best);

/* Returns whether the card only shows the framebuffer that the boot firmware set up. */
bool choose_is_firmware(const struct kms_card *card);

/* Ranks a card's chosen connector against those of other devices. */
enum output_rank choose_output_rank(const struct kms_card *card,
                                    const struct kms_connector *connector);

/* Sorts the modes, best first. Sets search->warning if the configured mode is not among them. */
void choose_modes(struct kms_connector *connector, struct search *search);

/* Fills `order` with the formats that the plane supports, best first, and returns their number. */
int choose_formats(const struct kms_plane *plane, const struct kms_connector *connector,
                   struct search *search, const struct format *order[FORMAT_COUNT]);

/* Appends each distinct mode as --mode would name it. */
void choose_list_modes(const struct kms_connector *connector, char *list, size_t size);
