/* The fonts that fontconfig knows of. */
#pragma once

#include <fontconfig/fontconfig.h>

/* Loads the configuration and the list of fonts. NULL when out of memory. */
FcConfig *installed_load(void);
