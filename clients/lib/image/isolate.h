/* Runs a step of decoding in a child process.
 *
 * On bad input, librsvg, libheif and the libraries under them print warnings, abort, overflow the
 * stack or run without end, and they offer no way to prevent it. They also start threads that stay.
 * In a child, all of that ends with the step, and so does the memory that it took. */
#pragma once

#include "image/decoder.h"

typedef bool isolated_step(struct decoding *decoding, struct resampler *resampler);

/* The step sees a copy of this process. What comes back is its result and its failure, with the
 * bitmap's pixels if there is a resampler, or else with the header. */
bool isolate_run(isolated_step *step, struct decoding *decoding, struct resampler *resampler,
                 int seconds);
