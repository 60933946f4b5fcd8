/* Every tier's kernels against arithmetic done one channel at a time. */
#include "raster/span/span.h"
#include "reference.h"
#include "unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    LONGEST = 100
};

static uint32_t random_premultiplied(uint64_t *seed, int32_t alpha)
{
    uint32_t color = alpha;
    for (int i = 0; i < 3; i++)
        color = color << 8 | random_between(seed, 0, alpha);
    return color;
}

/* A page between two that cannot be touched. */
static uint8_t *guarded_page(size_t page)
{
    uint8_t *pages = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(pages != MAP_FAILED);
    assert_int_equal(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
    return pages + page;
}

enum kernel {
    FILL,
    FILL_RUNS,
    FILL_BOX,
    BLEND,
    BLEND_RUNS,
    BLEND_BOX,
    BLEND_MASK_BOX,
    BLEND_MASK,
    COPY,
    OVER,
    OVER_MASK,
    KERNEL_COUNT
};

struct trial {
    uint32_t *to, *from;
    uint8_t *coverage;
    int32_t count;
    uint32_t color, opacity;
};

static void trial_run(const struct trial *t, const struct span_kernels *k, enum kernel kernel)
{
    struct span_run run = {t->to, t->count};
    if (kernel == FILL || kernel == BLEND)
        (kernel == FILL ? k->fill : k->blend)(t->to, t->count, t->color);
    if (kernel == FILL_RUNS || kernel == BLEND_RUNS)
        (kernel == FILL_RUNS ? k->fill_runs : k->blend_runs)(&run, t->count > 0, t->color);
    if ((kernel == FILL_BOX || kernel == BLEND_BOX) && t->count > 0)
        (kernel == FILL_BOX ? k->fill_box : k->blend_box)(t->to, 0, t->count, 1, t->color);
    if (kernel == BLEND_MASK)
        k->blend_mask(t->to, t->count, t->color, t->coverage);
    if (kernel == BLEND_MASK_BOX && t->count > 0)
        k->blend_mask_box(t->to, 0, t->count, 1, t->color, t->coverage, 0);
    if (kernel == COPY)
        k->copy(t->to, t->count, t->from);
    if (kernel == OVER)
        k->over(t->to, t->count, t->from, t->opacity);
    if (kernel == OVER_MASK)
        k->over_mask(t->to, t->count, t->from, t->coverage);
}

static uint32_t trial_expect(const struct trial *t, enum kernel kernel, int32_t i)
{
    if (kernel <= FILL_BOX)
        return t->color;
    if (kernel == COPY)
        return t->from[i];
    uint32_t factor = kernel <= BLEND_BOX ? 255 : kernel == OVER ? t->opacity : t->coverage[i];
    return reference_over(kernel <= BLEND_MASK ? t->color : t->from[i], factor, t->to[i]);
}

/* Sources come in stretches of clear, opaque and arbitrary pixels, to reach every short cut. */
static void trial_randomise(struct trial *t, uint64_t *seed)
{
    t->color = random_premultiplied(seed, min32(random_between(seed, 0, 350), 255));
    t->opacity = random_next(seed) & 1 ? 255 : random_between(seed, 0, 255);
    int32_t stretch = 0;
    bool flat = random_between(seed, 0, 3) == 0;
    for (int32_t i = 0; i < t->count; i++) {
        if (i == 0 || random_between(seed, 0, 15) == 0)
            stretch = random_between(seed, 0, 2);
        t->from[i] = stretch == 0 ? 0 : random_next(seed) | (stretch == 1 ? 0xff000000 : 0);
        int32_t any = min32(max32(random_between(seed, -60, 315), 0), 255);
        t->coverage[i] = flat && stretch < 2 ? 255 * stretch : any;
    }
}

/* `window` holds the run and the pixels around it, which must stay as they are. */
static void trial_check(struct trial *t, uint32_t *window, enum simd_tier tier, uint64_t *seed)
{
    for (int kernel = 0; kernel < KERNEL_COUNT; kernel++) {
        uint32_t expected[LONGEST + 16];
        for (int i = 0; i < LONGEST + 16; i++)
            expected[i] = window[i] = random_next(seed);
        trial_randomise(t, seed);
        for (int32_t i = 0; i < t->count; i++)
            expected[t->to - window + i] = trial_expect(t, kernel, i);
        trial_run(t, span_kernels_for(tier), kernel);
        if (memcmp(window, expected, sizeof expected) != 0)
            fail_msg("%s: kernel %d differs on %d pixels", simd_name(tier), kernel, t->count);
    }
}

static void every_tier_matches_the_reference_and_stays_in_its_run(void **state)
{
    (void)state;
    size_t page = sysconf(_SC_PAGESIZE), words = page / sizeof(uint32_t);
    uint32_t *to = (void *)guarded_page(page), *from = (void *)guarded_page(page);
    uint8_t *coverage = guarded_page(page);
    uint64_t seed = 1;
    for (int tier = 0; tier < SIMD_TIER_COUNT; tier++) {
        for (int32_t count = 0; simd_is_usable(tier) && count <= LONGEST; count++) {
            for (int offset = 0; offset < 8; offset++) {
                struct trial first = {to + offset, from, coverage, count, 0, 0};
                trial_check(&first, to, tier, &seed);
            }
            struct trial last = {
                to + words - count, from + words - count, coverage + page - count, count, 0, 0};
            trial_check(&last, to + words - LONGEST - 16, tier, &seed);
        }
    }
}

static void division_by_255_is_exact_for_every_pair(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int tier = 0; tier < SIMD_TIER_COUNT; tier++) {
        for (int alpha = 0; simd_is_usable(tier) && alpha < 256; alpha++) {
            uint32_t color = random_premultiplied(&seed, alpha);
            uint32_t greys[256], blended[256], faded[256] = {0};
            for (uint32_t i = 0; i < 256; i++)
                greys[i] = blended[i] = i * 0x01010101;
            span_kernels_for(tier)->blend(blended, 256, color);
            span_kernels_for(tier)->over(faded, 256, greys, alpha);
            for (uint32_t i = 0; i < 256; i++) {
                assert_int_equal(blended[i], reference_over(color, 255, greys[i]));
                assert_int_equal(faded[i], reference_over(greys[i], alpha, 0));
            }
        }
    }
}

static void a_fade_is_one_opaque_pixel_blended_over_another(void **state)
{
    (void)state;
    uint32_t from[256], under[256], to[257];
    for (uint32_t i = 0; i < 256; i++) {
        from[i] = 0xff000000 | i << 16 | (255 - i) << 8 | i;
        under[i] = 0xff000000 | i << 16 | i << 8 | (i * 77 & 255);
    }
    for (int tier = 0; tier < SIMD_TIER_COUNT; tier++) {
        for (uint32_t i = 0; simd_is_usable(tier) && i < 2 * 256; i++) {
            int32_t count = i < 256 ? 256 : (int32_t)i % 23;
            to[count] = 1;
            span_kernels_for(tier)->fade(to, count, from, under, i % 256);
            for (int32_t x = 0; x < count; x++)
                assert_int_equal(to[x], reference_over(from[x], i % 256, under[x]));
            assert_int_equal(to[count], 1);
        }
    }
}

static void a_streamed_fade_fills_its_box_at_any_alignment(void **state)
{
    (void)state;
    enum {
        STRIDE = 75,
        COUNT = 3 * STRIDE
    };
    uint64_t seed = 8;
    uint32_t from[COUNT], under[COUNT];
    for (int32_t i = 0; i < COUNT; i++) {
        from[i] = random_next(&seed) | 0xff000000;
        under[i] = random_next(&seed) | 0xff000000;
    }
    for (int tier = 0; tier < SIMD_TIER_COUNT; tier++) {
        for (int32_t round = 0; simd_is_usable(tier) && round < 16 * 58; round++) {
            uint32_t to[COUNT] = {0}, opacity = round % 256;
            struct box box = box_at(round % 16, 1, 1 + round / 16, 2);
            span_kernels_for(tier)->fade_box_streamed((struct plane){to, STRIDE},
                                                      (struct plane){from, STRIDE},
                                                      (struct plane){under, STRIDE}, box, opacity);
            for (int32_t i = 0; i < COUNT; i++)
                assert_int_equal(to[i], box_holds(box, i % STRIDE, i / STRIDE)
                                            ? reference_over(from[i], opacity, under[i])
                                            : 0);
        }
    }
}

static void a_box_has_a_color_unless_a_pixel_in_it_differs(void **state)
{
    (void)state;
    enum {
        STRIDE = 24,
        ROWS = 5
    };
    const uint32_t color = 0x80402010;
    for (int tier = 0; tier < SIMD_TIER_COUNT; tier++) {
        for (int32_t width = 1; simd_is_usable(tier) && width < STRIDE - 1; width++) {
            struct box box = box_at(1, 1, width, ROWS - 2);
            for (int32_t odd = 0; odd < STRIDE * ROWS; odd++) {
                uint32_t pixels[STRIDE * ROWS];
                for (int32_t i = 0; i < STRIDE * ROWS; i++)
                    pixels[i] = color ^ (uint32_t)(i == odd) << odd % 32;
                assert_int_equal(span_kernels_for(tier)->box_is_color(pixels + STRIDE + 1, STRIDE,
                                                                      width, ROWS - 2, color),
                                 !box_holds(box, odd % STRIDE, odd / STRIDE));
            }
        }
    }
}

static void over_copy_equals_a_copy_and_then_over(void **state)
{
    (void)state;
    enum {
        LENGTH = 40
    };
    uint64_t seed = 7;
    for (int tier = 0; tier < SIMD_TIER_COUNT; tier++) {
        for (int32_t count = 0; simd_is_usable(tier) && count < LENGTH; count++) {
            uint32_t from[LENGTH], under[LENGTH], expected[LENGTH], got[LENGTH];
            for (int32_t i = 0; i < LENGTH; i++) {
                from[i] = (i + count) % 32 < 16 ? random_next(&seed) : 0;
                under[i] = random_next(&seed);
                expected[i] = got[i] = random_next(&seed);
            }
            span_kernels_for(SIMD_NONE)->copy(expected, count, under);
            span_kernels_for(SIMD_NONE)->over(expected, count, from, 255);
            span_kernels_for(tier)->over_copy(got, count, from, under);
            assert_memory_equal(got, expected, sizeof got);
        }
    }
}

/* A cross run sets RASTERD_SIMD, so that it cannot pass on the portable kernels alone. */
static void each_usable_tier_has_kernels_of_its_own(void **state)
{
    (void)state;
    enum simd_tier best;
    struct fault fault;
    if (!simd_choose(getenv("RASTERD_SIMD"), &best, &fault))
        fail_msg("%s", fault.text);
    for (int tier = 1; tier < SIMD_TIER_COUNT; tier++) {
        if (!simd_is_usable(tier))
            continue;
        for (int lower = 0; lower < tier; lower++)
            assert_true(span_kernels_for(tier)->blend != span_kernels_for(lower)->blend);
        printf("checked the %s kernels\n", simd_name(tier));
    }
}

static void replace_takes_the_pixels_that_are_half_covered(void **state)
{
    (void)state;
    uint32_t pixels[4] = {1, 1, 1, 1};
    struct pen pen = {.pixels = pixels, .clip = {0, 0, 4, 1}, .paint = {7, true, NULL}};
    span_paint_mask(&pen, 0, 0, 4, (const uint8_t[]){0, 127, 128, 255});
    const uint32_t expected[4] = {1, 1, 7, 7};
    assert_memory_equal(pixels, expected, sizeof pixels);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tier_matches_the_reference_and_stays_in_its_run),
        cmocka_unit_test(division_by_255_is_exact_for_every_pair),
        cmocka_unit_test(a_fade_is_one_opaque_pixel_blended_over_another),
        cmocka_unit_test(a_streamed_fade_fills_its_box_at_any_alignment),
        cmocka_unit_test(a_box_has_a_color_unless_a_pixel_in_it_differs),
        cmocka_unit_test(over_copy_equals_a_copy_and_then_over),
        cmocka_unit_test(each_usable_tier_has_kernels_of_its_own),
        cmocka_unit_test(replace_takes_the_pixels_that_are_half_covered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
