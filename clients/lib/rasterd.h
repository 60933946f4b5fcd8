/* librasterd: draw on the screen that rasterd owns.
 *
 *     rd_screen *screen = rd_connect(NULL);
 *     rd_color(screen, rd_rgb(0xff6347));
 *     rd_fill_circle(screen, 200, 150, 80);
 *     if (rd_commit(screen) < 0)
 *         fprintf(stderr, "%s\n", rd_error(screen));
 *     rd_close(screen);
 *
 * Drawing calls gather into a frame and return nothing. rd_commit shows the frame whole, or reports
 * the first thing that was wrong with it and shows none of it. Calls that return an int give 0 or a
 * negative rd_status, with the words in rd_error. Every call takes a NULL or failed screen.
 *
 * The library never prints, exits or raises a signal. It does start child processes, for a virtual
 * display and to decode HEIC, AVIF and SVG files, and the kernel sends SIGCHLD when one ends.
 *
 * One thread at a time may use a screen, and separate screens share nothing. Texts are UTF-8.
 * Structs that the library hands out by pointer may gain fields at their end, and enums may gain
 * values. */
#ifndef RASTERD_H
#define RASTERD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

/* Connections */

typedef struct rd_screen rd_screen;

enum rd_status {
    RD_OK = 0,
    RD_ERROR_INVALID = -1,      /* an argument, or a file, makes no sense */
    RD_ERROR_LIMIT = -2,        /* over a documented limit */
    RD_ERROR_MEMORY = -3,       /* an allocation failed, here or in the daemon */
    RD_ERROR_NOT_FOUND = -4,    /* no such layer, file or font */
    RD_ERROR_DENIED = -5,       /* not for this user */
    RD_ERROR_UNSUPPORTED = -6,  /* not in this build, or not on this display */
    RD_ERROR_SYSTEM = -7,       /* a system call failed */
    RD_ERROR_PROTOCOL = -8,     /* the other end is not a rasterd that we understand */
    RD_ERROR_CONNECTION = -9,   /* no daemon, or it went away; later calls try again */
    RD_ERROR_INTERRUPTED = -10, /* see rd_on_signal */
};

/* Connects to that socket; for NULL, to $RASTERD_SOCKET, the user's own daemon or the system's.
 * Returns NULL only when out of memory. A failure shows in rd_status and at rd_commit.
 *
 * It waits 5 s for the daemon to answer. If a service manager holds the socket, and so may still be
 * starting the daemon, it waits 90 s. A frame or a query that has to reconnect waits as long. */
rd_screen *rd_connect(const char *socket_path);

/* The same, but waits `timeout_ms` for the answer, or without end if that is negative. If the time
 * runs out, rd_wait, a frame or a query goes on waiting, and rd_on_signal can interrupt those. */
rd_screen *rd_connect_timeout(const char *socket_path, int timeout_ms);

/* Starts a private daemon with a virtual display, which ends with rd_close or with this process.
 * `program` is the rasterd to run; NULL looks at $RASTERD_PROGRAM, near this executable, then on
 * PATH. `options` are more of its flags, ended by NULL, or NULL. */
rd_screen *rd_connect_virtual(int width, int height, const char *program,
                              const char *const *options);

/* Drops what was not committed, and frees the screen with its pictures and paths. */
void rd_close(rd_screen *screen);

/* Waits until a daemon answers. A negative timeout has no end. */
int rd_wait(rd_screen *screen, int timeout_ms);

/* Calls that wait carry on after a signal, unless `stop` then returns true: they fail with
 * RD_ERROR_INTERRUPTED, and what was asked may still happen. A daemon that owes a reply first gets
 * a quarter of a second for it. `stop` must not use the screen. */
void rd_on_signal(rd_screen *screen, bool (*stop)(void *data), void *data);

/* The latest failure, or RD_OK and "" if there was none since the last call that returned 0. */
int rd_status(const rd_screen *screen);
const char *rd_error(const rd_screen *screen);

/* Labels the calls that follow with a number, such as __LINE__. rd_error_mark gives the label of
 * the call that a frame was refused for. */
void rd_mark(rd_screen *screen, uint32_t mark);
uint32_t rd_error_mark(const rd_screen *screen);

const char *rd_socket_path(const rd_screen *screen);
const char *rd_version(void);

/* The screen's size, after rotation; 0 if no daemon has answered yet. */
int rd_screen_width(const rd_screen *screen);
int rd_screen_height(const rd_screen *screen);

/* Frames */

/* Shows the frame, and returns when it is on the screen. After RD_ERROR_CONNECTION the picture may
 * be gone: make the layers and draw everything again. The next frame connects by itself. */
int rd_commit(rd_screen *screen);

/* Sends the frame and returns. RD_EVENT_SHOWN or RD_EVENT_REFUSED follows, with the number that is
 * stored in `frame`, which may be NULL. No event follows a failure that is returned here. */
int rd_commit_nowait(rd_screen *screen, uint32_t *frame);

/* Drops the frame so far. The drawing state stays as it is, as it does after a refused frame. */
void rd_discard(rd_screen *screen);

/* Returns the first failure that the library itself found in the frame so far, such as a missing
 * file, and forgets it: the frame can then be shown without the calls that failed. */
int rd_take_error(rd_screen *screen);

/* Sleeps, and keeps the events that come meanwhile. It does not commit. With a manual clock it
 * advances that clock, and returns at once. */
int rd_sleep(rd_screen *screen, double seconds);

/* Colours */

/* Not premultiplied. An alpha of 255 is opaque. */
typedef struct rd_rgba {
    uint8_t r, g, b, a;
} rd_rgba;

static inline rd_rgba rd_rgb_alpha(uint32_t rrggbb, uint8_t alpha)
{
    rd_rgba color = {(uint8_t)(rrggbb >> 16), (uint8_t)(rrggbb >> 8), (uint8_t)rrggbb, alpha};
    return color;
}

static inline rd_rgba rd_rgb(uint32_t rrggbb)
{
    return rd_rgb_alpha(rrggbb, 255);
}

/* Reads #rgb, #rgba, #rrggbb or #rrggbbaa, with or without the #, or a CSS name. */
bool rd_parse_color(const char *text, rd_rgba *color);

/* Drawing state. It starts as white, width 1, no anti-aliasing, even-odd, on the layer "base". */

typedef struct rd_stop {
    double offset; /* 0 to 1, never less than the stop before */
    rd_rgba color;
} rd_stop;

enum rd_fill_rule {
    RD_EVEN_ODD,
    RD_NON_ZERO
};
enum rd_cap {
    RD_CAP_BUTT,
    RD_CAP_ROUND,
    RD_CAP_SQUARE
};
enum rd_join {
    RD_JOIN_MITER,
    RD_JOIN_ROUND,
    RD_JOIN_BEVEL
};

void rd_color(rd_screen *screen, rd_rgba color);

/* These paint with a gradient until the next rd_color. It is fixed under the current transform.
 * rd_gradient spreads its colours evenly along a line. */
void rd_gradient(rd_screen *screen, double x0, double y0, double x1, double y1,
                 const rd_rgba *colors, size_t count);
void rd_gradient_linear(rd_screen *screen, double x0, double y0, double x1, double y1,
                        const rd_stop *stops, size_t count);
void rd_gradient_radial(rd_screen *screen, double cx, double cy, double radius,
                        const rd_stop *stops, size_t count);

/* The stops go clockwise round the centre. Offset 0 is at `degrees`, measured as for rd_arc. */
void rd_gradient_conic(rd_screen *screen, double cx, double cy, double degrees,
                       const rd_stop *stops, size_t count);

/* Replaces the clip box, which is a box of the layer: the transform does not apply to it. */
void rd_clip(rd_screen *screen, int x, int y, int width, int height);

/* These narrow the clip to a shape with anti-aliased edges, under the current transform, until
 * rd_restore. They nest 64 deep. A path is SVG path data, and follows the fill rule. See also
 * rd_clip_kept_path. */
void rd_clip_rect(rd_screen *screen, int x, int y, int width, int height, int radius);
void rd_clip_path(rd_screen *screen, const char *data);

/* Lifts every clip. */
void rd_clip_off(rd_screen *screen);

/* Shapes, text and images cast a shadow until rd_shadow_off. As in CSS, it is blurred by a Gaussian
 * whose standard deviation is half of `blur`, from 0 to 512. The transform does not apply to these
 * numbers. If all three are 0, there is no shadow. */
void rd_shadow(rd_screen *screen, int dx, int dy, double blur, rd_rgba color);
void rd_shadow_off(rd_screen *screen);

void rd_fill_rule(rd_screen *screen, enum rd_fill_rule rule);
void rd_antialias(rd_screen *screen, bool on);
void rd_width(rd_screen *screen, double width);
void rd_cap(rd_screen *screen, enum rd_cap cap);
void rd_join(rd_screen *screen, enum rd_join join);
void rd_miter_limit(rd_screen *screen, double limit);

/* Lengths on and off, in turn; a count of 0 makes lines solid. */
void rd_dash(rd_screen *screen, const double *lengths, size_t count, double offset);

/* Each applies to coordinates before the transform that is there. Rotation is clockwise. */
void rd_translate(rd_screen *screen, double dx, double dy);
void rd_scale(rd_screen *screen, double sx, double sy);
void rd_rotate(rd_screen *screen, double degrees);
void rd_transform(rd_screen *screen, double xx, double yx, double xy, double yy, double x0,
                  double y0);

/* Touches on what is drawn next report this name. NULL or "" ends it. */
void rd_tag(rd_screen *screen, const char *name);

/* Push and pop all of the state: also the font, the tag and the layer that is drawn on. */
void rd_save(rd_screen *screen);
void rd_restore(rd_screen *screen);

/* Shapes. An integer coordinate names a pixel. */

typedef struct rd_point {
    int32_t x, y;
} rd_point;

/* Replaces every pixel inside the clip, and removes the tags there. */
void rd_clear(rd_screen *screen, rd_rgba color);

void rd_pixel(rd_screen *screen, int x, int y);
void rd_pixels(rd_screen *screen, const rd_point *points, size_t count);
void rd_line(rd_screen *screen, int x0, int y0, int x1, int y1);
void rd_shaded_line(rd_screen *screen, int x0, int y0, int x1, int y1, rd_rgba color0,
                    rd_rgba color1);
void rd_polyline(rd_screen *screen, const rd_point *points, size_t count);
void rd_triangle(rd_screen *screen, int x0, int y0, int x1, int y1, int x2, int y2);
void rd_fill_triangle(rd_screen *screen, int x0, int y0, int x1, int y1, int x2, int y2);
void rd_shaded_triangle(rd_screen *screen, const rd_point corners[3], const rd_rgba colors[3]);
void rd_fill_shaded_triangle(rd_screen *screen, const rd_point corners[3], const rd_rgba colors[3]);
void rd_rect(rd_screen *screen, int x, int y, int width, int height);
void rd_fill_rect(rd_screen *screen, int x, int y, int width, int height);
void rd_rounded_rect(rd_screen *screen, int x, int y, int width, int height, int radius);
void rd_fill_rounded_rect(rd_screen *screen, int x, int y, int width, int height, int radius);
void rd_circle(rd_screen *screen, int cx, int cy, int radius);
void rd_fill_circle(rd_screen *screen, int cx, int cy, int radius);
void rd_ellipse(rd_screen *screen, int cx, int cy, int rx, int ry);
void rd_fill_ellipse(rd_screen *screen, int cx, int cy, int rx, int ry);
void rd_polygon(rd_screen *screen, const rd_point *points, size_t count);
void rd_fill_polygon(rd_screen *screen, const rd_point *points, size_t count);

/* Degrees run clockwise from 3 o'clock; the arc runs backwards if `end` is the smaller. */
void rd_arc(rd_screen *screen, int cx, int cy, int radius, double start, double end);
void rd_fill_arc(rd_screen *screen, int cx, int cy, int radius, double start, double end);

/* SVG path data, such as "M10 10 h80 a40 40 0 0 1 -80 0 z". See also rd_path_t. */
void rd_path(rd_screen *screen, const char *data);
void rd_fill_path(rd_screen *screen, const char *data);

/* `neighbors` is 4 or 8. */
void rd_flood(rd_screen *screen, int x, int y, int neighbors);
void rd_boundary_fill(rd_screen *screen, int x, int y, rd_rgba boundary, int neighbors);

/* Copies a box of the layer; the two places may overlap. */
void rd_copy(rd_screen *screen, int x, int y, int width, int height, int to_x, int to_y);

/* Blurs a box of the layer by a Gaussian whose standard deviation is `radius`, from 0 to 256. */
void rd_blur(rd_screen *screen, int x, int y, int width, int height, double radius);

/* Paths. Their coordinates have fractions, and pixel (0, 0) is the square from there to (1, 1). */

/* Lines and curves, which the daemon holds for drawing many times. It is sent when it is first
 * drawn, and again only after it changes. Changing or freeing it does not change what was drawn. */
typedef struct rd_path_object rd_path_t;

typedef struct rd_vector {
    double x, y;
} rd_vector;

/* An empty path for that screen, or NULL when out of memory. Every call takes a NULL path, and
 * drawing one refuses the frame. */
rd_path_t *rd_path_create(rd_screen *screen);
void rd_path_free(rd_path_t *path);

/* Empties the path, and keeps its memory for the next one. */
void rd_path_clear(rd_path_t *path);

/* These add to the path. In an empty path, a line or a curve starts at its own first point. If one
 * fails, as for a NaN, rd_error says why, and until rd_path_clear the others do nothing and drawing
 * the path refuses the frame with the same words. */
void rd_path_move_to(rd_path_t *path, double x, double y);
void rd_path_line_to(rd_path_t *path, double x, double y);
void rd_path_lines_to(rd_path_t *path, const rd_vector *points, size_t count);
void rd_path_quad_to(rd_path_t *path, double x1, double y1, double x, double y);
void rd_path_cubic_to(rd_path_t *path, double x1, double y1, double x2, double y2, double x,
                      double y);

/* Angles are as for rd_arc. A line leads to the arc's start, unless the path is empty or was just
 * closed. */
void rd_path_arc(rd_path_t *path, double cx, double cy, double radius, double start, double end);

/* Ends the subpath with a line back to its start. */
void rd_path_close(rd_path_t *path);

/* Adds the subpaths of SVG path data, where rd_path would draw them. */
void rd_path_add_svg(rd_path_t *path, const char *data);

/* These draw a kept path under the current state, including the transform. */
void rd_stroke_kept_path(rd_screen *screen, const rd_path_t *path);
void rd_fill_kept_path(rd_screen *screen, const rd_path_t *path);

/* Narrows the clip, as rd_clip_path does. */
void rd_clip_kept_path(rd_screen *screen, const rd_path_t *path);

/* Text */

enum rd_align {
    RD_ALIGN_LEFT,
    RD_ALIGN_CENTER,
    RD_ALIGN_RIGHT,
    RD_ALIGN_START,
    RD_ALIGN_END
};
enum rd_valign {
    RD_VALIGN_BASELINE,
    RD_VALIGN_TOP,
    RD_VALIGN_MIDDLE,
    RD_VALIGN_BOTTOM
};

typedef struct rd_text_size {
    double width, height;
    double ascent, descent; /* above and below a baseline, both positive */
    double line_height;
    int lines;
} rd_text_size;

/* A family, perhaps with a style ("DejaVu Sans Bold"), or a file; NULL keeps the font. FILE:STYLE
 * picks a named instance or a member of a collection. The size is in pixels to the em; with a name,
 * 0 keeps it. The state starts as "sans-serif" at 24. */
void rd_font(rd_screen *screen, const char *name_or_file, double size);

/* OpenType features, such as "tnum" or "smcp, -liga, salt=2". Each of these three calls replaces
 * its whole setting, which outlasts a change of font. NULL or "" gives the default. */
void rd_font_features(rd_screen *screen, const char *features);

/* The axes of a variable font, such as "wght=650, wdth=80". */
void rd_font_axes(rd_screen *screen, const char *axes);

/* A BCP 47 tag, such as "sr" or "zh-Hant", which chooses letter forms and fallback fonts. The
 * default is the locale's. */
void rd_text_language(rd_screen *screen, const char *language);

enum rd_text_rendering {
    RD_TEXT_SMOOTH, /* anti-aliased and not hinted; the state starts so */
    RD_TEXT_HINTED, /* anti-aliased, and fitted to the pixel grid */
    RD_TEXT_CRISP   /* fitted to the pixel grid, with no greys */
};

void rd_text_rendering(rd_screen *screen, enum rd_text_rendering rendering);

/* Where text goes from its point, or in its box. It starts as left and baseline; in a box, baseline
 * means top. Start and end follow the direction of the script. */
void rd_align(rd_screen *screen, enum rd_align across, enum rd_valign down);

/* Bytes that are not UTF-8 are drawn as U+FFFD. */
void rd_text(rd_screen *screen, double x, double y, const char *text);

/* Wraps the text to the box, and ends with an ellipsis if it does not all fit. */
void rd_text_box(rd_screen *screen, int x, int y, int width, int height, const char *text);

/* Wraps at `width`, unless that is 0. */
int rd_measure_text(rd_screen *screen, const char *text, double width, rd_text_size *size);

/* Text in several fonts and colours. rd_spans_begin starts an empty list of spans, and rd_span adds
 * text in the current font and colour. rd_spans_box draws the list as rd_text_box draws one text,
 * and rd_measure_spans measures it. The list lasts until the next rd_spans_begin. */
void rd_spans_begin(rd_screen *screen);
void rd_span(rd_screen *screen, const char *text);
void rd_spans_box(rd_screen *screen, int x, int y, int width, int height);
int rd_measure_spans(rd_screen *screen, double width, rd_text_size *size);

/* Images */

/* A QR code, black on white, that fills a square of `size` pixels with its quiet zone. A text that
 * is too long, or a size too small to scan, refuses the frame. */
void rd_qr(rd_screen *screen, int x, int y, int size, const char *text);

/* Pixels that the daemon holds for drawing many times. */
typedef struct rd_picture rd_picture;

enum rd_format {
    RD_FORMAT_ARGB,   /* premultiplied 0xAARRGGBB words, as in Cairo */
    RD_FORMAT_XRGB,   /* the same with the top byte ignored */
    RD_FORMAT_RGBA,   /* the bytes R, G, B, A, not premultiplied, as in Pillow */
    RD_FORMAT_RGB,    /* the bytes R, G, B */
    RD_FORMAT_BGR,    /* the bytes B, G, R, as in OpenCV */
    RD_FORMAT_BGRA,   /* the bytes B, G, R, A, not premultiplied, as in OpenCV */
    RD_FORMAT_GREY,   /* one byte */
    RD_FORMAT_RGB565, /* a 16-bit word with red at the top */
};

enum rd_filter {
    RD_FILTER_SMOOTH,
    RD_FILTER_NEAREST
};

/* How an image fills a box of other proportions. It is centred, and never stretched. */
enum rd_fit {
    RD_FIT_CONTAIN, /* all of it shows */
    RD_FIT_COVER    /* it fills the box, and is cut to it */
};

typedef struct rd_image_info {
    int width, height; /* upright */
    /* "png", "jpeg", "gif", "webp", "bmp", "heic", "avif" or "svg"; "" if it is not from a file */
    const char *format;
    int frames;           /* 1 for a still image */
    int plays;            /* how many times an animation asks to be played; 0 is without end */
    const double *delays; /* the seconds for which to show each frame; 0 for a still image */
} rd_image_info;

/* State for the image calls. It starts as smooth and 1, which is opaque. */
void rd_image_filter(rd_screen *screen, enum rd_filter filter);
void rd_image_opacity(rd_screen *screen, double opacity);

/* Draws a PNG, JPEG, GIF, WebP, BMP, HEIC, AVIF or SVG file; of an animation, the first frame. It
 * is decoded at its size on the screen, and stays loaded while it is in use and unchanged. A width
 * or height of 0 keeps the proportions; both 0, the size. A crop is in the file's pixels. */
void rd_image(rd_screen *screen, int x, int y, const char *file, int width, int height);
void rd_image_part(rd_screen *screen, int x, int y, const char *file, int width, int height,
                   int crop_x, int crop_y, int crop_width, int crop_height);
void rd_image_fit(rd_screen *screen, int x, int y, const char *file, int width, int height,
                  enum rd_fit fit);

/* Describes a file without decoding it, and needs no daemon. The answer is NULL on failure, and
 * lasts until the next call. */
const rd_image_info *rd_measure_image(rd_screen *screen, const char *file);

/* These decode a file, or its bytes, at full size. They return NULL on failure; drawing a NULL
 * picture refuses the frame with the same words. An SVG picture is rendered again at the size at
 * which it is drawn, until rd_picture_changed. */
rd_picture *rd_picture_load(rd_screen *screen, const char *file);
rd_picture *rd_picture_decode(rd_screen *screen, const void *data, size_t size);

/* A picture of zero bytes, to fill through rd_picture_pixels. */
rd_picture *rd_picture_create(rd_screen *screen, int width, int height, enum rd_format format);

/* The picture's memory, shared with the daemon where the socket allows. Write to it when no frame
 * that draws it is waiting to be shown, then call rd_picture_changed. `stride` is in bytes. */
void *rd_picture_pixels(rd_picture *picture, size_t *stride);
void rd_picture_changed(rd_picture *picture);

/* The values of these two enums differ from each other's and from rd_format's, so that an argument
 * in the wrong place is an error. An odd width or height is rounded up for U and V. */
enum rd_yuv_format {
    RD_YUV_NV12 = 0x100, /* two planes: Y, then pairs of U and V at half the width and height */
    RD_YUV_I420,         /* three planes: Y, then U and V at half the width and height */
    RD_YUV_YUYV,         /* one plane: the bytes Y, U, Y, V for each two pixels; also called YUY2 */
};

enum rd_colorspace {
    RD_BT601_LIMITED = 0x200, /* SD video and most webcams; limited range has Y from 16 to 235 */
    RD_BT601_FULL,            /* JPEG and Motion JPEG */
    RD_BT709_LIMITED,         /* HD video */
    RD_BT709_FULL,
};

typedef struct rd_plane {
    const void *data;
    size_t size;   /* in bytes */
    size_t stride; /* the bytes from one row to the next; 0 if `size` is exactly the rows' bytes */
} rd_plane;

/* A black picture, to fill through rd_picture_write. It converts each frame as it is written, so to
 * every other call it is an RD_FORMAT_XRGB picture. */
rd_picture *rd_picture_create_yuv(rd_screen *screen, int width, int height,
                                  enum rd_yuv_format format, enum rd_colorspace colorspace);

/* These replace the pixels of any picture with a copy of yours, in the format that it was created
 * with. rd_picture_write takes the planes one after another, with no padding.
 *
 * They are safe at any time: what has been drawn keeps the old pixels, because the picture
 * alternates between two buffers. If committed frames still need both, they wait until the older is
 * shown. A pointer from rd_picture_pixels is no longer valid. A failure changes nothing. */
int rd_picture_write(rd_picture *picture, const void *data, size_t size);
int rd_picture_write_planes(rd_picture *picture, const rd_plane *planes, size_t count);

int rd_picture_width(const rd_picture *picture);
int rd_picture_height(const rd_picture *picture);
enum rd_format rd_picture_format(const rd_picture *picture);

/* The answer lasts as long as the picture. It is NULL for a NULL picture. */
const rd_image_info *rd_picture_info(const rd_picture *picture);

/* Makes the picture of an animated GIF or WebP hold that frame, counted from 0. What has been drawn
 * keeps the old one, but a pointer from rd_picture_pixels is no longer valid. Going to the next
 * frame or the first is quick; any other decodes those before it. */
int rd_picture_seek(rd_picture *picture, int frame);

/* Sizes are as for rd_image. */
void rd_draw_picture(rd_screen *screen, int x, int y, const rd_picture *picture, int width,
                     int height);
void rd_draw_picture_part(rd_screen *screen, int x, int y, const rd_picture *picture, int width,
                          int height, int crop_x, int crop_y, int crop_width, int crop_height);
void rd_draw_picture_fit(rd_screen *screen, int x, int y, const rd_picture *picture, int width,
                         int height, enum rd_fit fit);

/* The screen as an RD_FORMAT_XRGB picture, or NULL. Needs control. */
rd_picture *rd_screenshot(rd_screen *screen);

/* Writes a PNG file. A failure leaves an older file of that name as it was. */
int rd_picture_save(const rd_picture *picture, const char *file);

/* A frame that has drawn the picture still shows it. */
void rd_picture_free(rd_picture *picture);

/* Layers. Changes are part of the frame. */

/* Makes a clear layer, or moves and resizes one that is there, and draws on it from here on. With
 * all four numbers 0, a layer that is there stays as it is, and a new one covers the screen. */
void rd_layer(rd_screen *screen, const char *name, int x, int y, int width, int height);

/* Draws on a layer that is there, such as "base". Drawing on one that is not refuses the frame. */
void rd_layer_use(rd_screen *screen, const char *name);

void rd_layer_move(rd_screen *screen, const char *name, int x, int y);
void rd_layer_z(rd_screen *screen, const char *name, int z);
void rd_layer_opacity(rd_screen *screen, const char *name, double opacity); /* 0 to 1 */
void rd_layer_show(rd_screen *screen, const char *name);
void rd_layer_hide(rd_screen *screen, const char *name);

/* If it was the layer being drawn on, drawing returns to "base". */
void rd_layer_remove(rd_screen *screen, const char *name);

/* A kept layer outlives this program, and under systemd also a crash of the daemon. */
void rd_layer_keep(rd_screen *screen, const char *name, bool keep);

/* Motion. It is part of the frame, starts when that is shown, and then runs in the daemon. A new
 * motion starts from the present value, and setting a value ends its motion. */

/* The timing functions of CSS. */
enum rd_easing {
    RD_EASE,
    RD_LINEAR,
    RD_EASE_IN,
    RD_EASE_OUT,
    RD_EASE_IN_OUT
};

enum rd_drag {
    RD_DRAG_OFF,
    RD_DRAG_X,
    RD_DRAG_Y,
    RD_DRAG_BOTH
};

void rd_layer_slide(rd_screen *screen, const char *name, int x, int y, double seconds,
                    enum rd_easing easing);
void rd_layer_fade(rd_screen *screen, const char *name, double opacity, double seconds,
                   enum rd_easing easing);

/* Shows only that much of the layer, at the layer's place. The window is cut to the layer. */
void rd_layer_window(rd_screen *screen, const char *name, int width, int height);
void rd_layer_window_off(rd_screen *screen, const char *name);

/* Brings that point of the layer to the window's top left, or as near as the layer's edges allow.
 * With 0 seconds it is there at once. */
void rd_layer_scroll(rd_screen *screen, const char *name, int x, int y, double seconds,
                     enum rd_easing easing);

/* Adds that many pixels a second to the scroll, without end, and wraps at the layer's edges. */
void rd_layer_marquee(rd_screen *screen, const char *name, double dx, double dy);
void rd_layer_marquee_off(rd_screen *screen, const char *name);

/* Lets a finger scroll the layer, with a fling. It must have a window. A press that becomes a drag
 * is cancelled. */
void rd_layer_drag(rd_screen *screen, const char *name, enum rd_drag axes);

/* Commits the frame so far, if there is one, and waits until the slides, fades and timed scrolls
 * that this connection started have ended. A manual clock is advanced to their end. */
int rd_settle(rd_screen *screen);

/* Whether the daemon has --manual-clock, with which only rd_sleep and rd_settle move time on. */
bool rd_has_manual_clock(const rd_screen *screen);

/* The display and the daemon */

typedef struct rd_layer_info {
    const char *name;
    int x, y, width, height, z;
    double opacity;
    bool visible, kept;
    uint32_t owner;                  /* a user id */
    int window_width, window_height; /* the part that shows: with no window, the whole size */
    int scroll_x, scroll_y;          /* the point of the layer at the window's top left */
} rd_layer_info;

/* A display, and the rectangle of the screen that it shows. */
typedef struct rd_output_info {
    const char *name;
    int x, y, width, height;                     /* the rectangle */
    int panel_width, panel_height;               /* after rotation */
    int view_x, view_y, view_width, view_height; /* where the rectangle is on the panel */
    int rotation;
    double refresh; /* hertz */
    bool connected, powered;
    bool paces;     /* rd_commit and motion follow this output */
    int brightness; /* percent, or -1 with no backlight */
    const char *backend, *device, *format;
} rd_output_info;

typedef struct rd_display_info {
    int width, height; /* after rotation */
    int rotation;
    double refresh;  /* hertz */
    bool connected;  /* to a monitor */
    bool foreground; /* no other console is in front */
    bool powered;
    bool control;   /* this client may inject, watch all input and take screenshots */
    int brightness; /* percent, or -1 with no backlight */
    const char *backend, *device, *connector, *format, *simd, *version;
    const rd_layer_info *const *layers; /* bottom first */
    size_t layer_count;
    const rd_output_info *const *outputs; /* none from a daemon that is too old to list them */
    size_t output_count;
} rd_display_info;

typedef struct rd_stat {
    const char *name;
    uint64_t value;
} rd_stat;

/* Each gives NULL on failure. The answer lasts until the same call is made again. */
const rd_display_info *rd_info(rd_screen *screen);
const rd_stat *rd_stats(rd_screen *screen, size_t *count);

/* The tag that a touch there would report, or "". `layer` may be NULL. */
const char *rd_tag_at(rd_screen *screen, int x, int y, const char **layer);

/* These three act at once, not with the frame. */

/* A display that is turned off stays dark until it is turned on, and its touches are still
 * delivered. To have a touch wake it instead, use rd_power_sleep. */
int rd_power(rd_screen *screen, bool on);

/* Turns the display off until the next input. The touch that wakes it is not delivered. A daemon
 * that is too old for this gives RD_ERROR_UNSUPPORTED. */
int rd_power_sleep(rd_screen *screen);

int rd_brightness(rd_screen *screen, int percent);

/* The same for one output, by its name in rd_info; NULL stands for all. An output that is turned
 * off stays so when the screen wakes. A screenshot is of the whole upright panel, and needs
 * control. */
int rd_output_power(rd_screen *screen, const char *output, bool on);
int rd_output_brightness(rd_screen *screen, const char *output, int percent);
rd_picture *rd_output_screenshot(rd_screen *screen, const char *output);

/* Watching the screen, as a viewer or a recorder does. These need control. */

/* A box of the screen. It lasts only for the call that is given it. */
typedef struct rd_patch {
    int screen_width, screen_height;
    int x, y, width, height;
    const uint32_t *pixels; /* 0xffRRGGBB, in rows with no padding */
} rd_patch;

/* While this is on, an RD_EVENT_CHANGED says that rd_read_changes has something new. No other comes
 * before that call, so a slow program gets its changes merged. It outlasts a reconnection. */
int rd_watch(rd_screen *screen, bool on);

/* Gives `take` the boxes that have been drawn on since the last call: all of the screen at first,
 * and after a resize or a reconnection. `take` must not use the screen. The display does not wait,
 * so a large change may be part one frame and part the next; another event then follows. */
int rd_read_changes(rd_screen *screen, void (*take)(void *data, const rd_patch *patch), void *data);

/* Events */

enum rd_event_type {
    RD_EVENT_DOWN = 1, /* a finger or a button */
    RD_EVENT_MOVE,
    RD_EVENT_UP,
    RD_EVENT_CANCEL, /* the press ended without being lifted: do not act on it */
    RD_EVENT_WHEEL,
    RD_EVENT_KEY_DOWN,
    RD_EVENT_KEY_REPEAT,
    RD_EVENT_KEY_UP,
    RD_EVENT_FOCUS,   /* keys come here now */
    RD_EVENT_UNFOCUS, /* and no longer */
    RD_EVENT_LOST,    /* `count` presses, releases or keys were dropped: take all as released */
    RD_EVENT_SHOWN,   /* every frame up to `frame` that was not refused is on the screen */
    RD_EVENT_REFUSED, /* `frame` changed nothing: see `status`, `text` and `mark` */
    RD_EVENT_RESIZE,  /* to `width` by `height` */
    RD_EVENT_DISPLAY, /* something else in rd_info changed, such as power or an output */
    RD_EVENT_DISCONNECTED, /* comes after a cancel for each press and a key-up for each held key */
    /* The library has brought back the drawing state, pictures, paths, glyphs and subscriptions.
     * Layers that were not kept must be made and drawn again; unless `restored`, so must all the
     * rest. A frame that was begun before the connection came back is dropped as this is handed
     * out, and `frame` is then not 0. */
    RD_EVENT_RECONNECTED,
    /* These two go to the program that caused them, and to those with RD_POINTER on `layer`. */
    RD_EVENT_SCROLL,     /* to `scroll_x` and `scroll_y`; a marquee sends none */
    RD_EVENT_MOTION_END, /* see `motion` and `completed` */
    RD_EVENT_CHANGED,    /* see rd_watch */
};

enum rd_source {
    RD_SOURCE_TOUCH,
    RD_SOURCE_MOUSE,
    RD_SOURCE_TABLET
};

enum rd_modifier {
    RD_SHIFT = 1,
    RD_CTRL = 2,
    RD_ALT = 4,
    RD_SUPER = 8,
    RD_CAPS_LOCK = 16,
    RD_NUM_LOCK = 32,
};

/* Fields that do not apply are 0 or "". */
typedef struct rd_event {
    enum rd_event_type type;
    uint64_t time; /* nanoseconds of CLOCK_MONOTONIC */

    enum rd_source source;
    uint32_t id;     /* tells fingers apart; 0 for the pointer */
    uint32_t button; /* 1 left or a finger, 2 middle, 3 right */
    int x, y;        /* on the screen */
    int layer_x, layer_y;
    int wheel_x, wheel_y; /* notches, rightwards and downwards */
    double raw_x, raw_y;  /* 0 to 1 along the device's axes, for calibration */
    const char *layer;
    const char *tag;      /* under the point now */
    const char *down_tag; /* where the press began */

    const char *key;  /* its xkb name: "a", "Return" */
    const char *text; /* what it types, or why a frame was refused */
    uint32_t code;    /* evdev's */
    uint32_t modifiers;

    uint32_t count, frame, mark;
    int status;
    int width, height;
    bool restored;

    /* An RD_EVENT_UP whose press began on the tag where it ends, or with no tag at both ends. It is
     * false after a drag, in which the press went over 16 pixels and the pressed tag moved too. */
    bool tapped;

    /* The farthest that the press has been from where it began, in pixels. It is 0 from a daemon
     * that is too old to report it. */
    int distance;

    /* For an RD_EVENT_DOWN or RD_EVENT_WHEEL, a text that names its device in the daemon's `input`,
     * `ignore-input` and `calibration` settings: the device's name or, if two share that, a path.
     * It is "" for injected input, and from a daemon that is too old to report it. */
    const char *device;

    /* For RD_EVENT_SCROLL and RD_EVENT_MOTION_END: the point at the window's top left. */
    int scroll_x, scroll_y;
    const char *motion; /* what has ended: "slide", "fade", "scroll", or a "drag" and its fling */
    bool completed;     /* false if it was replaced or stopped, or its layer was removed */
} rd_event;

enum rd_interest {
    RD_POINTER = 1, /* touches and the pointer */
    RD_KEYS = 2,    /* keys, while this client has the focus; it gets it if nobody has */
    RD_ALL = 4,     /* a copy of all input, whoever it is for; needs control */
};

/* Replaces the interest in a layer, or for NULL in every layer that this user may use. */
int rd_subscribe(rd_screen *screen, const char *layer, unsigned interest);

/* Takes the keys from whoever has them. */
int rd_focus(rd_screen *screen);

/* The next event, good until the next of these calls, or NULL when the time is up or a signal
 * came. A negative timeout has no end. While the daemon is away this keeps trying to reconnect. */
const rd_event *rd_next_event(rd_screen *screen, int timeout_ms);

/* "down", "key-up" and so on. */
const char *rd_event_name(enum rd_event_type type);

/* For a loop of your own: when this is readable, call rd_next_event(screen, 0) until it gives NULL.
 * It stays the same across reconnections. A negative result is an rd_status. */
int rd_fd(rd_screen *screen);

/* Input for tests, which takes the same route as real input. These need control. */

int rd_inject_tap(rd_screen *screen, int x, int y);

/* `type` is RD_EVENT_DOWN, MOVE, UP or CANCEL, and `finger` is 0 to 15. */
int rd_inject_touch(rd_screen *screen, enum rd_event_type type, int x, int y, int finger);
int rd_inject_wheel(rd_screen *screen, int x, int y, int wheel_x, int wheel_y);

/* Presses and releases "a", "Return", "ctrl+c" and the like. */
int rd_inject_key(rd_screen *screen, const char *name);
int rd_inject_key_state(rd_screen *screen, const char *name, bool down);
int rd_inject_text(rd_screen *screen, const char *text);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
