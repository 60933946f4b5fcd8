/* The kernels, written once for vectors of any width. A tier's file defines FILTER_TIER and LANES,
 * includes this one, and implements the functions that are declared first. */
#pragma once

#include <string.h>

#include "raster/paint/filter.h"

#define FILTER_INLINE static inline __attribute__((always_inline))

typedef int16_t shorts __attribute__((vector_size(LANES * 2)));
typedef uint32_t half_sums __attribute__((vector_size(LANES * 2)));

/* 32 bits for each lane, in an order that the tier chooses. They wrap. */
struct sums {
    half_sums low, high;
};

FILTER_INLINE shorts bytes_load(const uint8_t *from);
FILTER_INLINE void bytes_store(uint8_t *to, struct sums sums); /* each is 0 to 255 */
/* a * weights[0] + b * weights[1] */
FILTER_INLINE struct sums weigh(shorts a, shorts b, const int16_t *weights);

FILTER_INLINE struct sums sums_of(uint32_t value)
{
    return (struct sums){(half_sums){0} + value, (half_sums){0} + value};
}

FILTER_INLINE struct sums sums_add(struct sums a, struct sums b)
{
    return (struct sums){a.low + b.low, a.high + b.high};
}

FILTER_INLINE struct sums sums_add_times(struct sums a, struct sums b, uint32_t factor)
{
    return (struct sums){a.low + b.low * factor, a.high + b.high * factor};
}

FILTER_INLINE struct sums sums_shift(struct sums sums, int32_t shift)
{
    return (struct sums){sums.low >> shift, sums.high >> shift};
}

FILTER_INLINE struct sums widen(shorts values)
{
    return weigh(values, values, (const int16_t[]){1, 0});
}

/* A running sum, and how much it has just grown. */
struct running {
    struct sums value, slope;
};

/* The blur at slot 0. Left of that the line is flat, so only the differences from slot 0 count. A
 * knot's share is their double sum, which has a closed form once the line has ended. */
FILTER_INLINE struct running blur_start(const uint8_t *line, int32_t length,
                                        const struct blur *blur)
{
    shorts first = bytes_load(line);
    struct sums last = widen(bytes_load(line + (length - 1) * FILTER_SLOT) - first);
    struct running start = {sums_of(1U << (blur->shift - 1)), sums_of(0)};
    struct sums once = sums_of(0), twice = once;
    uint32_t total = 0;
    for (int32_t knot = 0, at = 1; knot < BLUR_KNOTS; knot++) {
        int32_t distance = blur->distances[knot], bend = blur->bends[knot];
        for (; at < min32(distance, length); at++) {
            once = sums_add(once, widen(bytes_load(line + at * FILTER_SLOT) - first));
            twice = sums_add(twice, once);
        }
        if (at < distance) {
            int32_t rest = distance - at;
            twice = sums_add_times(sums_add_times(twice, once, rest), last, rest * (rest + 1) / 2);
            once = sums_add_times(once, last, rest);
            at = distance;
        }
        start.value = sums_add_times(start.value, twice, bend);
        start.slope = sums_add_times(start.slope, once, bend);
        total += (uint32_t)bend * distance * distance;
    }
    start.value = sums_add_times(start.value, widen(first), total);
    return start;
}

static void blur_lanes(uint8_t *line, int32_t length, const struct blur *given)
{
    const struct blur blur = *given;
    ptrdiff_t offsets[BLUR_KNOTS];
    for (int knot = 0; knot < BLUR_KNOTS; knot++)
        offsets[knot] = min32(blur.distances[knot], length) * FILTER_SLOT;
    struct running sum = blur_start(line, length, given);
    for (const uint8_t *end = line + length * FILTER_SLOT; line < end; line += FILTER_SLOT) {
        shorts centre = bytes_load(line) * 2, sides[BLUR_KNOTS];
#pragma GCC unroll 8
        for (int knot = 0; knot < BLUR_KNOTS; knot++)
            sides[knot] =
                bytes_load(line - offsets[knot]) + bytes_load(line + offsets[knot]) - centre;
        bytes_store(line - offsets[BLUR_KNOTS - 1], sums_shift(sum.value, blur.shift));
#pragma GCC unroll 8
        for (int knot = 0; knot < BLUR_KNOTS; knot += 2)
            sum.slope = sums_add(sum.slope, weigh(sides[knot], sides[knot + 1], blur.bends + knot));
        sum.value = sums_add(sum.value, sum.slope);
    }
}

static void blur_slots(uint8_t *line, int32_t length, int32_t bytes, const struct blur *blur)
{
    for (int32_t lane = 0; lane < bytes; lane += LANES)
        blur_lanes(line + lane, length, blur);
}

#if LANES >= 8
typedef uint8_t block_row __attribute__((vector_size(FILTER_BLOCK)));

/* The pixels of the first or second halves of two rows, in turn. */
FILTER_INLINE block_row interleave(block_row a, block_row b, int half, int32_t depth);

/* Transposes a square, whose rows are vectors, by shuffling it like a pack of cards. */
FILTER_INLINE void transpose_square(uint8_t *to, ptrdiff_t to_pitch, const uint8_t *from,
                                    ptrdiff_t from_pitch, int32_t depth)
{
    const int side = FILTER_BLOCK / depth, rounds = __builtin_ctz(side);
    block_row rows[FILTER_BLOCK], before[FILTER_BLOCK];
#pragma GCC unroll 16
    for (int i = 0; i < side; i++)
        memcpy(&rows[i], from + i * from_pitch, FILTER_BLOCK);
#pragma GCC unroll 4
    for (int round = 0; round < rounds; round++) {
#pragma GCC unroll 16
        for (int i = 0; i < side; i++)
            before[i] = rows[i];
#pragma GCC unroll 16
        for (int i = 0; i < side; i++)
            rows[i] = interleave(before[i / 2], before[(i + side) / 2], i % 2, depth);
    }
#pragma GCC unroll 16
    for (int i = 0; i < side; i++)
        memcpy(to + i * to_pitch, &rows[i], FILTER_BLOCK);
}
#endif

/* The last square of a row or column overlaps the one before it. */
FILTER_INLINE void transpose_pixels(uint8_t *to, ptrdiff_t to_pitch, const uint8_t *from,
                                    ptrdiff_t from_pitch, int32_t columns, int32_t rows,
                                    int32_t depth)
{
#if LANES >= 8
    const int32_t side = FILTER_BLOCK / depth;
    if (columns >= side && rows >= side) {
        for (int32_t row = 0; row < rows; row += side)
            for (int32_t column = 0; column < columns; column += side) {
                int32_t x = min32(column, columns - side), y = min32(row, rows - side);
                transpose_square(to + x * to_pitch + y * depth, to_pitch,
                                 from + y * from_pitch + x * depth, from_pitch, depth);
            }
        return;
    }
#endif
    for (int32_t y = 0; y < rows; y++)
        for (int32_t x = 0; x < columns; x++)
            memcpy(to + x * to_pitch + y * depth, from + y * from_pitch + x * depth, depth);
}

static void transpose(uint8_t *to, ptrdiff_t to_pitch, const uint8_t *from, ptrdiff_t from_pitch,
                      int32_t columns, int32_t rows, int32_t depth)
{
    if (depth == 1)
        transpose_pixels(to, to_pitch, from, from_pitch, columns, rows, 1);
    else
        transpose_pixels(to, to_pitch, from, from_pitch, columns, rows, 4);
}

FILTER_INLINE shorts shorts_load(const int16_t *from)
{
    shorts loaded;
    memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

/* An edge that has been passed adds its whole weight, and one that is still far ahead adds none. */
static void sum_edges(uint8_t *to, int32_t x0, int32_t x1, const struct blurred_edge *edges,
                      int32_t count, struct profile profile)
{
    const struct blurred_edge *end = edges + count;
    uint32_t passed = 0;
    for (int32_t x = x0; x < x1; x += LANES, to += LANES) {
        for (; edges < end && edges->column + profile.reach < x; edges++)
            passed += edges->weights[0] + edges->weights[1];
        struct sums sum = sums_of(passed << FILTER_BITS);
        for (const struct blurred_edge *edge = edges;
             edge < end && edge->column - profile.reach < x + LANES; edge++) {
            const int16_t *values = profile.values + (x - edge->column);
            sum = sums_add(sum, weigh(shorts_load(values), shorts_load(values - 1), edge->weights));
        }
        sum = sums_add_times(sums_of(FILTER_ONE / 2), sums_shift(sum, FILTER_BITS), 255);
        bytes_store(to, sums_shift(sum, FILTER_BITS));
    }
}

const struct filter_kernels FILTER_TIER = {blur_slots, transpose, sum_edges};
