/* Finds the installed faces for a name. Names are compared without regard to case, spaces and
 * hyphens. */
#pragma once

#include "text/installed.h"
#include "util/failure.h"

/* Ranks the installed faces by similarity to a name such as "DejaVu Sans Bold", and then by how
 * well they serve a language, which may be "". Fails unless the first is the one named, or the name
 * is generic. */
FcFontSet *font_name_rank(FcConfig *installed, const char *name, const char *language,
                          struct failure *failure);

/* Whether the name is the style, or the family and then the style. */
bool font_name_matches(const char *name, const char *family, const char *style);
