/* The Gaussian blur by its definition, in doubles. */
#pragma once

#include <stdint.h>

/* Blurs `values` in place. Past the edges the outer ones repeat. */
void true_blur(double *values, int32_t width, int32_t height, double sigma);
