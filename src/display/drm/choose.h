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

/* 2 for a monitor that is surely there, 1 for a connector that cannot tell, 0 for no use. */
int choose_rank(const struct kms_connector *connector, const struct display_config *config);

/* The index of the best connector, which is left in `best`, or -1 with the reason in `search`. */
int choose_connector(struct kms *kms, const struct kms_card *card, const char *path,
                     struct search *search, struct kms_connector *best);

/* Sorts the modes best first. Notes a caveat if the one asked for is not among them. */
void choose_modes(struct kms_connector *connector, struct search *search);

/* Fills in the formats that the plane takes, best first, and returns their number. */
int choose_formats(const struct kms_plane *plane, const struct kms_connector *connector,
                   struct search *search, const struct format *order[FORMAT_COUNT]);

/* Appends each distinct mode as --mode would name it. */
void choose_list_modes(const struct kms_connector *connector, char *list, size_t size);
