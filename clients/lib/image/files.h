/* Pictures from files, and the cache behind rd_image. */
#pragma once

#include "rasterd.h"

/* Empties the cache. */
void image_files_finish(rd_screen *screen);
