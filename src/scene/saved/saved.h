/* Keeps a layer buffer that is in a memfd in a state that the next daemon can restore. The steps of
 * a change are: saved_begin_change, write and checksum, saved_store, saved_end_change. These calls
 * do nothing for a buffer in plain memory. */
#pragma once

#include "scene/layers/stack.h"

/* From here until saved_end_change, a restore refuses the buffer. */
void saved_begin_change(struct layer_buffer *buffer);
void saved_end_change(const struct layer *layer);

/* Threads may sum at once if their boxes share no row of tiles. */
void saved_sum_pixels(struct layer_buffer *buffer, struct box box);
void saved_sum_ids(struct layer_buffer *buffer, struct box box);
void saved_write_name(const struct layer *layer, uint32_t id);

/* Writes the sums of `box` and all tag names, for a buffer that has just been filled. */
void saved_write_all(const struct layer *layer, struct box box);

/* Gives the memfd to the listener, unless it has it already. */
void saved_store(struct scene *scene, struct layer_buffer *buffer);

/* Marks the buffer as not to be restored, and has the listener drop it. */
void saved_discard(struct scene *scene, struct layer_buffer *buffer);

/* Checks the whole file, and returns a copy of its layer that is not yet in the stack. */
struct layer *saved_read(struct scene *scene, int fd, struct layer_settings *settings,
                         struct fault *fault);
