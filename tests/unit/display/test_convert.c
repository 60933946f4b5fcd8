/* Every tier's bytes against the reference. It needs no libdrm, so that it cross-compiles. */
#include <stdlib.h>

#include "display/convert/convert.h"
#include "reference.h"

enum {
    JUNK = 0xa5
};

static struct conversion conversion_for(const struct reference *reference, size_t padding)
{
    bool sideways = reference->rotate % 180;
    int32_t width = sideways ? reference->height : reference->width;
    return (struct conversion){
        .format = format_named(reference->format),
        .width = width,
        .height = sideways ? reference->width : reference->height,
        .pitch = (size_t)width * reference_size(reference->format) + padding,
        .rotate = reference->rotate,
        .dither = reference->dither,
    };
}

/* Source and panel are allocated to the byte, so a sanitizer sees any step outside them. */
static void check_box(const struct reference *reference, size_t padding, struct box box,
                      uint64_t *seed)
{
    struct conversion conversion = conversion_for(reference, padding);
    size_t size = conversion.pitch * conversion.height - padding;
    uint8_t *expected = test_malloc(size);
    void *actual = NULL;
    assert_int_equal(posix_memalign(&actual, 64, size), 0);
    conversion.streamed = true; /* where the pitch allows */
    uint32_t *source = malloc(box_area(box) * sizeof *source), *next = source;
    assert_non_null(source);
    memset(expected, JUNK, size);
    for (int32_t y = box.y0; y < box.y1; y++) {
        for (int32_t x = box.x0; x < box.x1; x++) {
            struct point at = reference_place(reference, x, y);
            reference_pixel(reference, *next++ = random_next(seed), x, y,
                            expected + at.y * conversion.pitch +
                                at.x * reference_size(reference->format));
        }
    }
    for (conversion.simd = 0; conversion.simd < SIMD_TIER_COUNT; conversion.simd++) {
        if (!simd_is_usable(conversion.simd))
            continue;
        memset(actual, JUNK, size);
        convert_box(&conversion, actual, box, source, box.x1 - box.x0);
        if (memcmp(actual, expected, size) != 0)
            fail_msg("%s, %s at %d degrees%s, box %d %d %d %d", simd_name(conversion.simd),
                     reference->format, reference->rotate, reference->dither ? ", dithered" : "",
                     box.x0, box.y0, box.x1, box.y1);
    }
    test_free(expected);
    free(actual);
    free(source);
}

static void random_boxes_equal_the_reference(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 8 * 4 * 2 * 12; i++) {
        /* Now and then long enough for several tiles, one way or the other. */
        struct reference reference = {
            format_names[i % 8], random_between(&seed, 1, i / 64 % 4 == 0 ? 700 : 70),
            random_between(&seed, 1, i / 64 % 4 == 1 ? 700 : 70), i / 8 % 4 * 90, i / 32 % 2};
        struct box box = {random_between(&seed, 0, reference.width / 3),
                          random_between(&seed, 0, reference.height / 3),
                          reference.width - random_between(&seed, 0, reference.width / 3),
                          reference.height - random_between(&seed, 0, reference.height / 3)};
        size_t to_line = 64 - conversion_for(&reference, 0).pitch % 64;
        check_box(&reference, i / 256 % 2 ? random_next(&seed) % 10 : to_line, box, &seed);
    }
}

static void padded_pitch_does_not_shear(void **state)
{
    (void)state;
    uint64_t seed = 2;
    check_box(&(struct reference){"xrgb8888", 1366, 768, 0, false}, 5504 - 1366 * 4,
              box_at(0, 0, 1366, 768), &seed);
}

static void red_has_the_right_bytes(void **state)
{
    (void)state;
    static const uint8_t expected[8][5] = {
        {0, 0, 255, 255, JUNK},      {255, 0, 0, 255, JUNK},      {0, 0, 255, 255, JUNK},
        {255, 0, 0, 255, JUNK},      {0, 0, 255, JUNK, JUNK},     {255, 0, 0, JUNK, JUNK},
        {0, 0xf8, JUNK, JUNK, JUNK}, {0x1f, 0, JUNK, JUNK, JUNK},
    };
    for (int i = 0; i < 8; i++) {
        struct conversion conversion =
            conversion_for(&(struct reference){format_names[i], 1, 1, 0, false}, 0);
        uint8_t bytes[5];
        memset(bytes, JUNK, sizeof bytes);
        convert_box(&conversion, bytes, box_at(0, 0, 1, 1), &(uint32_t){0xff0000}, 1);
        assert_memory_equal(bytes, expected[i], sizeof bytes);
    }
}

static void dither_keeps_the_mean_and_exact_colours(void **state)
{
    (void)state;
    struct conversion conversion = conversion_for(&(struct reference){"rgb565", 4, 4, 0, true}, 0);
    for (int grey = 0; grey < 256; grey++) {
        uint32_t row[4], seen[16];
        uint8_t panel[32];
        for (int i = 0; i < 4; i++)
            row[i] = grey * 0x010101;
        convert_box(&conversion, panel, box_at(0, 0, 4, 4), row, 0);
        convert_read(&conversion, panel, box_at(0, 0, 4, 4), seen);
        int blue = 0, green = 0;
        for (int i = 0; i < 16; i++) {
            blue += (int)(seen[i] & 255);
            green += (int)(seen[i] >> 8 & 255);
            if (grey % 8 == grey / 32)
                assert_int_equal(seen[i] & 255, grey);
        }
        assert_true(abs(blue - 16 * grey) <= 16 && abs(green - 16 * grey) <= 16);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_boxes_equal_the_reference),
        cmocka_unit_test(padded_pitch_does_not_shear),
        cmocka_unit_test(red_has_the_right_bytes),
        cmocka_unit_test(dither_keeps_the_mean_and_exact_colours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
