/* Targets in plain memory, and the check that two contenders painted the same picture. */
#include "bench.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = 8
};

uint32_t *target_create(void)
{
    uint32_t *target = aligned_alloc(64, sizeof *target * TARGET_STRIDE * TARGET_HEIGHT);
    if (!target)
        bench_fail("out of memory");
    return target;
}

void target_clear(uint32_t *target)
{
    for (int i = 0; i < TARGET_STRIDE * TARGET_HEIGHT; i++)
        target[i] = 0xff000000;
}

void target_read(const uint32_t *target, uint32_t *pixels)
{
    for (int y = 0; y < TARGET_HEIGHT; y++)
        memcpy(pixels + y * TARGET_WIDTH, target + y * TARGET_STRIDE,
               TARGET_WIDTH * sizeof *pixels);
}

static int32_t block_sum(const uint32_t *corner, int shift)
{
    int32_t sum = 0;
    for (int y = 0; y < BLOCK; y++) {
        for (int x = 0; x < BLOCK; x++)
            sum += corner[y * TARGET_WIDTH + x] >> shift & 255;
    }
    return sum;
}

double picture_difference(const uint32_t *ours, const uint32_t *theirs)
{
    uint32_t differing = 0;
    for (int i = 0; i < TARGET_PIXELS; i++)
        differing |= (ours[i] ^ theirs[i]) & 0xffffff;
    if (!differing)
        return 0;

    /* From 1, since the pictures are known to differ even if every block's sums agree. */
    double difference = 1, ink = 0;
    for (int y = 0; y < TARGET_HEIGHT; y += BLOCK) {
        for (int x = 0; x < TARGET_WIDTH; x += BLOCK) {
            for (int shift = 0; shift < 24; shift += 8) {
                int32_t sum = block_sum(ours + y * TARGET_WIDTH + x, shift);
                difference += abs(sum - block_sum(theirs + y * TARGET_WIDTH + x, shift));
                ink += sum;
            }
        }
    }
    return difference / fmax(ink, 1);
}
