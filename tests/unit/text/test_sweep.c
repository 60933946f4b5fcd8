/* Code points and random strings of mixed scripts go through rd_measure_text, rd_text and
 * rd_text_box. Nothing may fail, and no ink may leave a box.
 *
 * This takes a sample of the code points. With RASTERD_SWEEP=all it takes every one. */
#include <hb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/everything.h" /* for the leaks that fontconfig is forgiven */
#include "text/breaks.h"
#include "unit.h"

enum {
    SIZE = 16,
    MARGIN = 16,
    CELL_WIDTH = 80,
    CELL_HEIGHT = 72,
    COLUMNS = 16,
    CELLS = COLUMNS * 16,
    TEXT_SIZE = 512
};

/* A screen with a box in each cell of a grid. They are checked when all are filled. */
struct page {
    rd_screen *screen;
    size_t count, inked;
    struct cell {
        int width, height;
        char text[TEXT_SIZE];
    } cells[CELLS];
};

static bool sweeps_all(void)
{
    const char *sweep = getenv("RASTERD_SWEEP");
    return sweep && strcmp(sweep, "all") == 0;
}

static int page_open(void **state)
{
    struct page *page = *state = calloc(1, sizeof *page);
    if (!page)
        return -1;
    page->screen =
        rd_connect_virtual(COLUMNS * CELL_WIDTH, CELLS / COLUMNS * CELL_HEIGHT, NULL, NULL);
    return rd_status(page->screen);
}

static int page_close(void **state)
{
    struct page *page = *state;
    rd_close(page->screen);
    free(page);
    return 0;
}

static bool row_has_ink(const uint32_t *row, int from, int to)
{
    uint32_t ink = 0;
    for (int x = from; x < to; x++)
        ink |= row[x];
    return ink & 0xffffff;
}

static void page_check_cell(struct page *page, rd_picture *screenshot, size_t index)
{
    const struct cell *cell = &page->cells[index];
    size_t stride;
    const uint32_t *pixels = rd_picture_pixels(screenshot, &stride);
    pixels += index / COLUMNS * CELL_HEIGHT * (stride / 4) + index % COLUMNS * CELL_WIDTH;
    int right = MARGIN + cell->width;
    bool inked = false;
    for (int y = 0; y < CELL_HEIGHT; y++, pixels += stride / 4) {
        bool beside = y >= MARGIN && y < MARGIN + cell->height;
        if (row_has_ink(pixels, 0, beside ? MARGIN : CELL_WIDTH) ||
            (beside && row_has_ink(pixels, right, CELL_WIDTH)))
            fail_msg("\"%s\" leaves its box of %dx%d in row %d", cell->text, cell->width,
                     cell->height, y - MARGIN);
        inked = inked || (beside && row_has_ink(pixels, MARGIN, right));
    }
    page->inked += inked;
}

static void page_check(struct page *page)
{
    if (rd_commit(page->screen) < 0)
        fail_msg("%s", rd_error(page->screen));
    rd_picture *screenshot = rd_screenshot(page->screen);
    assert_non_null(screenshot);
    for (size_t i = 0; i < page->count; i++)
        page_check_cell(page, screenshot, i);
    rd_picture_free(screenshot);
    page->count = 0;
    rd_clear(page->screen, rd_rgb(0));
}

static void page_add(struct page *page, const char *text, int width, int height)
{
    rd_screen *screen = page->screen;
    struct cell *cell = &page->cells[page->count];
    *cell = (struct cell){width, height, ""};
    (void)snprintf(cell->text, sizeof cell->text, "%s", text);
    int x = (int)(page->count % COLUMNS * CELL_WIDTH) + MARGIN;
    int y = (int)(page->count / COLUMNS * CELL_HEIGHT) + MARGIN;
    rd_text_size size;
    assert_int_equal(rd_measure_text(screen, text, width, &size), RD_OK);
    assert_true(size.lines >= 1 && size.width >= 0 && size.height > 0);
    /* Text at a point has no box. It is drawn in this one, and then painted over. */
    rd_clip(screen, x, y, width, height);
    rd_text(screen, x, y + SIZE, text);
    rd_color(screen, rd_rgb(0));
    rd_fill_rect(screen, x, y, width, height);
    rd_color(screen, rd_rgb(0xffffff));
    rd_clip_off(screen);
    rd_text_box(screen, x, y, width, height, text);
    if (++page->count == CELLS)
        page_check(page);
}

/* A surrogate comes out as three bytes that are not UTF-8. */
static char *put_code(char *to, uint32_t code)
{
    int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *to++ = (char)(more ? 0xff80 >> more | code >> 6 * more : code);
    while (more-- > 0)
        *to++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    *to = '\0';
    return to;
}

static bool code_is_in_sample(uint32_t code)
{
    switch (hb_unicode_general_category(hb_unicode_funcs_get_default(), code)) {
    case HB_UNICODE_GENERAL_CATEGORY_UNASSIGNED:
    case HB_UNICODE_GENERAL_CATEGORY_PRIVATE_USE:
    case HB_UNICODE_GENERAL_CATEGORY_SURROGATE:
        return code % 997 == 0 || (code & 0xfffe) == 0xfffe;
    case HB_UNICODE_GENERAL_CATEGORY_OTHER_LETTER:
        return code % 47 == 0;
    default:
        return code % 3 == 0 || (code >= 0x1f1e6 && code <= 0x1f1ff);
    }
}

static void test_each_code_point(void **state)
{
    struct page *page = *state;
    rd_font(page->screen, "DejaVu Sans", SIZE);
    size_t count = 0;
    bool all = sweeps_all();
    for (uint32_t code = 1; code <= 0x10ffff; code++) {
        if (!all && !code_is_in_sample(code))
            continue;
        /* At the start of a line, after a letter, and after a space. */
        char text[32];
        put_code(put_code(put_code(put_code(put_code(text, code), 'a'), code), ' '), code);
        rd_align(page->screen, count++ % 2 ? RD_ALIGN_RIGHT : RD_ALIGN_LEFT, RD_VALIGN_TOP);
        page_add(page, text, 48, 40);
    }
    page_check(page);
    assert_int_equal(page->inked, count);
}

/* Line breaking alone is quick enough to see every code point each time. */
static void test_every_code_point_breaks(void **state)
{
    (void)state;
    struct breaks breaks = {0};
    for (uint32_t code = ' '; code <= 0x10ffff; code++) {
        if ((code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029)
            continue;
        uint32_t codes[] = {code, code, ' ', 'a', ' ', 'b'};
        assert_true(breaks_find(&breaks, codes, sizeof codes / sizeof *codes));
        assert_true(!breaks.before[0] && !breaks.before[4] && breaks.before[5]);
    }
    breaks_finish(&breaks);
}

static void random_text(uint64_t *seed, char *text)
{
    static const uint32_t blocks[][2] = {
        {0x01, 0x7f},       {0x20, 0x20},       {0xa0, 0x24f},      {0x300, 0x36f},
        {0x370, 0x52f},     {0x591, 0x5f4},     {0x600, 0x6ff},     {0x621, 0x64a},
        {0x900, 0xdff},     {0xe01, 0xe5b},     {0xe81, 0x109f},    {0x1100, 0x11ff},
        {0x1780, 0x18af},   {0x2000, 0x206f},   {0x200d, 0x200d},   {0x20d0, 0x20f0},
        {0x2600, 0x27bf},   {0x3000, 0x30ff},   {0x4e00, 0x9fff},   {0xac00, 0xd8ff},
        {0xfb00, 0xfdff},   {0xfe0e, 0xfe0f},   {0xfff0, 0xffff},   {0x1f1e6, 0x1f1ff},
        {0x1f300, 0x1faff}, {0x1f3fb, 0x1f3ff}, {0xe0020, 0xe007f}, {0x10000, 0x10ffff},
    };
    *text = '\0';
    for (int runs = random_between(seed, 1, 10); runs > 0; runs--) {
        const uint32_t *block = blocks[random_next(seed) % (sizeof blocks / sizeof *blocks)];
        for (int count = random_between(seed, 1, 6); count > 0; count--)
            text = put_code(text, random_between(seed, (int32_t)block[0], (int32_t)block[1]));
    }
}

static void test_random_strings(void **state)
{
    static const char *const fonts[] = {"Noto Sans Lycian", "DejaVu Sans", "Noto Serif Italic"};
    struct page *page = *state;
    uint64_t seed = 12;
    int pages = sweeps_all() ? 450 : 9;
    for (int i = 0; i < pages; i++) {
        rd_font(page->screen, fonts[i % 3], SIZE);
        rd_text_rendering(page->screen, i / 3 % 3);
        do {
            char text[TEXT_SIZE];
            random_text(&seed, text);
            rd_align(page->screen, random_between(&seed, 0, RD_ALIGN_END),
                     random_between(&seed, 0, RD_VALIGN_BOTTOM));
            int width = random_between(&seed, SIZE, CELL_WIDTH - 2 * MARGIN);
            page_add(page, text, width, random_between(&seed, 24, CELL_HEIGHT - 2 * MARGIN));
        } while (page->count > 0);
    }
    assert_true(page->inked > (size_t)pages * CELLS * 9 / 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_code_point_breaks),
        cmocka_unit_test_setup_teardown(test_each_code_point, page_open, page_close),
        cmocka_unit_test_setup_teardown(test_random_strings, page_open, page_close),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
