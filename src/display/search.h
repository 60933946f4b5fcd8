/* Finds the best output among all cards and framebuffers. */
#pragma once

#include "display/nodes.h"

/* Enables and returns the best usable output. Returns NULL if there is none, or none that is better
 * than `current`, which may be NULL. The cards in `skip`, which may be NULL, are not opened. */
struct output *search_best_output(struct search *search, const struct output *current,
                                  const struct nodes *skip);
