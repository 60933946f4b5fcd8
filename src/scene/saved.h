/* Keeps a sheet that is in a memfd fit to be restored. A change goes: saved_open, write and
 * checksum, saved_hand_over, saved_close. Each call does nothing for a sheet in plain memory. */
#pragma once

#include "scene/stack.h"

/* From here until saved_close, a restore refuses the sheet. */
void saved_open(struct sheet *sheet);
void saved_close(const struct layer *layer);

/* Threads may sum at once if their boxes share no row of tiles. */
void saved_sum_pixels(struct sheet *sheet, struct box box);
void saved_sum_ids(struct sheet *sheet, struct box box);
void saved_write_name(const struct layer *layer, uint32_t id);

/* The sums of `box` and all names, for a sheet that has just been filled. */
void saved_write_all(const struct layer *layer, struct box box);

/* Gives the memfd to the listener, the first time. */
void saved_hand_over(struct scene *scene, struct sheet *sheet);

/* Has the listener drop it. */
void saved_withdraw(struct scene *scene, struct sheet *sheet);

/* A copy of the layer in the file, checked in full, that is not yet in the stack. */
struct layer *saved_read(struct scene *scene, int fd, struct fault *fault);
