#include "sheet.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "raster/color.h"
#include "raster/span/span.h"

void *allocate(size_t bytes)
{
    void *memory = malloc(bytes);
    if (!memory)
        abort();
    return memory;
}

void sheet_init(struct sheet *sheet, int32_t width, int32_t height, uint32_t color)
{
    struct fault fault;
    *sheet = (struct sheet){.width = width, .height = height};
    sheet->pen = (struct pen){
        .pixels = allocate((size_t)width * height * sizeof(uint32_t)),
        .stride = width,
        .clip = {0, 0, width, height},
        .workspace = &sheet->workspace,
    };
    if (!workspace_init(&sheet->workspace, &fault) || !simd_choose(NULL, &sheet->pen.simd, &fault))
        abort();
    sheet_clear(sheet, color);
}

void sheet_finish(struct sheet *sheet)
{
    free(sheet->pen.pixels);
    workspace_finish(&sheet->workspace);
}

void sheet_clear(struct sheet *sheet, uint32_t color)
{
    for (int32_t i = 0; i < sheet->width * sheet->height; i++)
        sheet->pen.pixels[i] = color;
}

void sheet_assert_equal(const struct sheet *a, const struct sheet *b)
{
    for (int32_t i = 0; i < a->width * a->height; i++)
        if (a->pen.pixels[i] != b->pen.pixels[i])
            fail_msg("(%d, %d) is %08x and %08x", i % a->width, i / a->width, a->pen.pixels[i],
                     b->pen.pixels[i]);
}

void sheet_assert_near(const struct sheet *sheet, int32_t x, int32_t y, const double expected[4],
                       double tolerance)
{
    uint32_t pixel = *sheet_at(sheet, x, y);
    for (int i = 0; i < 4; i++)
        if (!(fabs((pixel >> 8 * i & 255) - expected[i]) <= tolerance))
            fail_msg("(%d, %d) is %08x, but channel %d should be %.2f", x, y, pixel, i,
                     expected[i]);
}

int color_distance(uint32_t a, uint32_t b)
{
    int most = 0;
    for (int shift = 0; shift < 32; shift += 8)
        most = max32(most, abs((int)(a >> shift & 255) - (int)(b >> shift & 255)));
    return most;
}

double random_real(uint64_t *seed, double low, double high)
{
    return low + (high - low) * random_next(seed) / 0x1p32;
}

struct matrix matrix_of(double scale_x, double scale_y, double radians, double x, double y)
{
    double c = cos(radians), s = sin(radians);
    return (struct matrix){c * scale_x, s * scale_x, -s * scale_y, c * scale_y, x, y};
}

static size_t whole_pages(size_t bytes)
{
    size_t page = sysconf(_SC_PAGESIZE);
    return (bytes + page - 1) / page * page;
}

struct image noise_create(uint64_t *seed, int32_t width, int32_t height, enum image_format format)
{
    size_t stride = (size_t)width * texel_size(format), bytes = stride * height;
    size_t readable = whole_pages(bytes);
    uint8_t *memory = mmap(NULL, readable + 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED || mprotect(memory, readable, PROT_READ | PROT_WRITE) != 0)
        abort();
    uint8_t *pixels = memory + readable - bytes;
    for (size_t i = 0; i < bytes; i++)
        pixels[i] = random_next(seed);
    for (size_t i = 0; format == IMAGE_ARGB && i < bytes / 4; i++)
        ((uint32_t *)pixels)[i] = color_premultiply(((uint32_t *)pixels)[i]);
    return (struct image){pixels, stride, width, height, format};
}

void noise_destroy(struct image *image)
{
    size_t bytes = image->stride * image->height, readable = whole_pages(bytes);
    assert_int_equal(munmap((void *)(image->pixels + bytes - readable), readable + 1), 0);
}

struct gradient_spec random_gradient(uint64_t *seed, struct gradient_stop *stops)
{
    struct gradient_spec spec = {.stops = stops, .stop_count = random_between(seed, 1, 8)};
    uint32_t alpha = random_next(seed) & 1 ? 0xff000000 : 0;
    double offset = random_next(seed) & 1 ? 0 : random_real(seed, 0, 0.3);
    for (uint32_t i = 0; i < spec.stop_count; i++) {
        stops[i] = (struct gradient_stop){(float)fmin(offset, 1), random_next(seed) | alpha};
        if (random_between(seed, 0, 4)) /* or else a hard stop */
            offset += random_real(seed, 0.01, 2.0 / spec.stop_count);
    }
    double numbers[7];
    for (int i = 0; i < 7; i++)
        numbers[i] = random_real(seed, 0, 1);
    spec.radial = random_next(seed) & 1;
    spec.from = (struct vec){numbers[0] * 20 - 30, numbers[1] * 40 - 20};
    spec.to = (struct vec){numbers[2] * 60 + 10, numbers[3] * 40 - 20};
    spec.radius = numbers[2] * 60 + 10;
    spec.matrix = matrix_of(0.5 + numbers[4], 0.5 + numbers[5], numbers[6] * 7, 32, 32);
    return spec;
}

void sheet_paint_gradient(struct sheet *sheet, const struct gradient_spec *spec)
{
    void *memory = allocate(gradient_size(spec));
    struct pen pen = sheet->pen;
    pen.paint.shader = gradient_init(memory, spec, pen.simd);
    for (int32_t y = 0; y < sheet->height; y++)
        span_paint(&pen, y, 0, sheet->width);
    free(memory);
}
