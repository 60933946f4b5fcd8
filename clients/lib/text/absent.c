/* Stands in for text in a build without it. */
#include "draw/frame.h"
#include "text/text.h"

#define ABSENT "librasterd was built without text (meson option \"text\")"

void typesetter_invalidate(struct typesetter *typesetter, uint32_t frame)
{
    (void)typesetter;
    (void)frame;
}

void typesetter_destroy(struct typesetter *typesetter)
{
    (void)typesetter;
}

static void absent(rd_screen *screen, const char *command)
{
    if (screen)
        frame_fail(screen, RD_ERROR_UNSUPPORTED, "%s: " ABSENT, command);
}

void rd_font(rd_screen *screen, const char *name_or_file, double size)
{
    (void)name_or_file;
    (void)size;
    absent(screen, "font");
}

void rd_font_features(rd_screen *screen, const char *features)
{
    (void)features;
    absent(screen, "font-features");
}

void rd_font_axes(rd_screen *screen, const char *axes)
{
    (void)axes;
    absent(screen, "font-axes");
}

void rd_text_language(rd_screen *screen, const char *language)
{
    (void)language;
    absent(screen, "text-language");
}

void rd_text_rendering(rd_screen *screen, enum rd_text_rendering rendering)
{
    (void)rendering;
    absent(screen, "text-rendering");
}

void rd_text(rd_screen *screen, double x, double y, const char *text)
{
    (void)x;
    (void)y;
    (void)text;
    absent(screen, "text");
}

void rd_text_box(rd_screen *screen, int x, int y, int width, int height, const char *text)
{
    (void)width;
    (void)height;
    rd_text(screen, x, y, text);
}

int rd_measure_text(rd_screen *screen, const char *text, double width, rd_text_size *size)
{
    (void)text;
    (void)width;
    if (size)
        *size = (rd_text_size){0};
    return screen ? screen_fail(screen, RD_ERROR_UNSUPPORTED, ABSENT) : RD_ERROR_MEMORY;
}

void rd_spans_begin(rd_screen *screen)
{
    absent(screen, "spans-begin");
}

void rd_span(rd_screen *screen, const char *text)
{
    (void)text;
    absent(screen, "span");
}

void rd_spans_box(rd_screen *screen, int x, int y, int width, int height)
{
    (void)x;
    (void)y;
    (void)width;
    (void)height;
    absent(screen, "spans-box");
}

int rd_measure_spans(rd_screen *screen, double width, rd_text_size *size)
{
    return rd_measure_text(screen, NULL, width, size);
}
