#include "raster/paint/mask.h"
#include "sheet.h"

static void mask_is_placed_and_clipped(void **state)
{
    (void)state;
    uint64_t seed = 1;
    struct sheet sheet;
    sheet_init(&sheet, 48, 24, 0);
    sheet.pen.clip = (struct box){3, 2, 45, 20};
    sheet.pen.paint.color = 0xffffffff;
    for (int round = 0; round < 200; round++) {
        struct image noise = noise_create(&seed, random_between(&seed, 1, 12), 9, IMAGE_RGB);
        struct mask mask = {noise.pixels, noise.width * 3, noise.height};
        int32_t left = random_between(&seed, -40, 50), top = random_between(&seed, -12, 26);
        struct box box = box_intersect(box_at(left, top, mask.width, mask.height), sheet.pen.clip);
        sheet_clear(&sheet, 0);
        mask_draw(&sheet.pen, &mask, left, top);
        for (int32_t y = 0; y < sheet.height; y++)
            for (int32_t x = 0; x < sheet.width; x++) {
                uint32_t coverage =
                    box_holds(box, x, y) ? mask.coverage[(y - top) * mask.width + x - left] : 0;
                assert_int_equal(*sheet_at(&sheet, x, y), coverage * 0x01010101);
            }
        noise_destroy(&noise);
    }
    sheet_finish(&sheet);
}

static void far_masks_draw_nothing(void **state)
{
    (void)state;
    struct sheet sheet;
    sheet_init(&sheet, 1, 1, 0);
    sheet.pen.paint.color = 0xffffffff;
    const struct mask mask = {(const uint8_t[]){255, 255, 255, 255}, 2, 2};
    mask_draw(&sheet.pen, &mask, INT32_MAX, 0);
    mask_draw(&sheet.pen, &mask, 0, INT32_MAX);
    mask_draw(&sheet.pen, &mask, INT32_MIN, INT32_MIN);
    assert_int_equal(*sheet_at(&sheet, 0, 0), 0);
    sheet_finish(&sheet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mask_is_placed_and_clipped),
        cmocka_unit_test(far_masks_draw_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
