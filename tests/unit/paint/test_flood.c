#include <stdlib.h>
#include <string.h>

#include "raster/color.h"
#include "raster/paint/flood.h"
#include "sheet.h"

#define FLOOR 0xffffffff
#define WALL 0xff000000
#define RED 0xffff0000

/* Marks the area with 1, breadth first and a pixel at a time, and returns the box around it. */
static struct box reference(const struct sheet *sheet, const struct flood *flood,
                            struct sheet *area)
{
    struct point *queue = allocate(sizeof *queue * (sheet->width * sheet->height * 9 + 1));
    struct box box = {0};
    size_t count = 0;
    queue[count++] = flood->seed;
    for (size_t i = 0; i < count; i++) {
        struct point p = queue[i];
        if (!box_holds(sheet->pen.clip, p.x, p.y) || *sheet_at(area, p.x, p.y))
            continue;
        uint32_t color = *sheet_at(sheet, p.x, p.y);
        if (flood->bounded ? color == flood->boundary
                           : color != *sheet_at(sheet, flood->seed.x, flood->seed.y))
            continue;
        *sheet_at(area, p.x, p.y) = 1;
        box = box_union(box, box_at(p.x, p.y, 1, 1));
        for (int dy = -1; dy <= 1; dy++)
            for (int dx = -1; dx <= 1; dx++)
                if (flood->diagonal || !dx || !dy)
                    queue[count++] = (struct point){p.x + dx, p.y + dy};
    }
    free(queue);
    return box;
}

/* With exactly the scratch that it asks for, full of junk. */
static struct box flood_tightly(const struct sheet *sheet, const struct flood *flood,
                                const struct pen *also)
{
    struct workspace workspace = sheet->workspace;
    workspace.scratch_size = flood_scratch(sheet->pen.clip);
    workspace.scratch = allocate(workspace.scratch_size);
    memset(workspace.scratch, 0xff, workspace.scratch_size);
    struct pen pen = sheet->pen;
    pen.workspace = &workspace;
    struct box box = flood_draw(&pen, flood, also);
    free(workspace.scratch);
    return box;
}

/* Translucent, and on every third pixel the colour of the floor or of the walls. */
static void fetch_stripes(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                          uint32_t *out)
{
    (void)shader;
    static const uint32_t colors[] = {FLOOR, WALL, 0x64006400};
    for (int32_t i = 0; i < count; i++)
        out[i] = colors[(x + i + y) % 3];
}

static void check_random_flood(uint64_t *seed, int round)
{
    static const struct shader stripes = {.fetch = fetch_stripes};
    static const int32_t widths[] = {1, 63, 64, 65, 128, 150, 200};
    struct sheet sheet, expected, area, tags;
    int32_t width = widths[round % 7] + 5, height = random_between(seed, 3, 24);
    sheet_init(&sheet, width, height, FLOOR);
    sheet_init(&expected, width, height, FLOOR);
    sheet_init(&area, width, height, 0);
    sheet_init(&tags, width, height, 0);
    int32_t walls = random_between(seed, 0, 7) * 9;
    for (int32_t i = 0; i < width * height; i++)
        if (random_between(seed, 0, 99) < walls)
            sheet.pen.pixels[i] = expected.pen.pixels[i] = random_next(seed) % 8 ? WALL : RED;

    sheet.pen.clip = (struct box){3, 1, width - 2, height - 1};
    sheet.pen.paint = (struct paint){.color = 0x64640000, .shader = round & 4 ? &stripes : NULL};
    tags.pen.paint = (struct paint){.color = 1, .replace = true};
    struct flood flood = {.diagonal = round & 1, .bounded = round & 2, .boundary = WALL};
    flood.seed.x = random_between(seed, 2, width - 2);
    flood.seed.y = random_between(seed, 0, height - 1);

    struct box box = reference(&sheet, &flood, &area);
    for (int32_t i = 0; i < width * height; i++) {
        uint32_t color = sheet.pen.paint.color;
        if (sheet.pen.paint.shader)
            fetch_stripes(&stripes, i % width, i / width, 1, &color);
        if (area.pen.pixels[i])
            expected.pen.pixels[i] = color_over(color, expected.pen.pixels[i]);
    }
    struct box painted = flood_tightly(&sheet, &flood, &tags.pen);
    sheet_assert_equal(&sheet, &expected);
    sheet_assert_equal(&tags, &area);
    assert_memory_equal(&painted, &box, sizeof box);
    sheet_finish(&sheet);
    sheet_finish(&expected);
    sheet_finish(&area);
    sheet_finish(&tags);
}

static void flood_matches_the_reference(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 560; round++)
        check_random_flood(&seed, round);
}

/* A binary-tree maze: each cell opens to the north or to the west, so all of it is connected, by
 * corridors one pixel wide. */
static void a_4k_maze_is_filled(void **state)
{
    (void)state;
    uint64_t seed = 2;
    struct sheet sheet;
    sheet_init(&sheet, 3840, 2160, WALL);
    int32_t corridors = 0;
    for (int32_t y = 1; y < sheet.height; y += 2)
        for (int32_t x = 1; x < sheet.width; x += 2) {
            bool north = x == 1 || (y > 1 && random_next(&seed) & 1);
            *sheet_at(&sheet, x, y) = *sheet_at(&sheet, x - !north, y - north) = FLOOR;
            corridors += 2;
        }
    sheet.pen.paint.color = RED;
    assert_in_range(flood_scratch(sheet.pen.clip), 1, 2200 * 1000);
    flood_tightly(&sheet, &(struct flood){.seed = {3839, 2159}}, NULL);
    int32_t red = 0, floor = 0;
    for (int32_t i = 0; i < sheet.width * sheet.height; i++) {
        red += sheet.pen.pixels[i] == RED;
        floor += sheet.pen.pixels[i] == FLOOR;
    }
    assert_int_equal(red, corridors);
    assert_int_equal(floor, 0);
    sheet_finish(&sheet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flood_matches_the_reference),
        cmocka_unit_test(a_4k_maze_is_filled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
