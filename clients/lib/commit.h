/* Ending a frame: committing it, discarding it, and recovering when it is lost. */
#pragma once

#include "rasterd.h"

/* Marks the drawing state, and the paths, pictures and glyphs that were sent during that frame, to
 * be sent again, because the daemon may not have them. Frame 0 stands for every frame. */
void commit_invalidate(rd_screen *screen, uint32_t frame);
