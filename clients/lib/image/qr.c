/* QR codes. A code is drawn as a picture that has one pixel for each pixel of the layer. */
#include <math.h>
#include <qrcodegen.h>

#include "draw/frame.h"
#include "image/picture.h"
#include "utf8.h"

enum {
    QUIET_MODULES = 4, /* the white border on each side */
    SIDE_MAX = 4096,   /* of the picture; a larger code is enlarged from that */
    ECI_UTF8 = 26
};

/* A way to encode characters, and how many of them the largest code holds. */
struct encoding {
    size_t most;
    const char *unit;
    bool marked_utf8;
};

/* Scanners guess the encoding of bytes beyond ASCII, unless the code says that they are UTF-8. That
 * mark takes the room of a byte. */
static bool qr_choose_encoding(const char *text, size_t size, struct encoding *encoding,
                               struct failure *failure)
{
    *encoding = qrcodegen_isNumeric(text)        ? (struct encoding){7089, "digits", false}
                : qrcodegen_isAlphanumeric(text) ? (struct encoding){4296, "characters", false}
                                                 : (struct encoding){2953, "bytes", false};
    for (size_t at = 0, step; at < size; at += step) {
        uint32_t code;
        step = utf8_decode(text + at, size - at, &code);
        if (step == 0)
            return failure_set(failure, RD_ERROR_INVALID, "the text is not UTF-8 at byte %zu",
                               at + 1);
        if (step > 1)
            *encoding = (struct encoding){2952, "bytes", true};
    }
    return true;
}

/* Makes the smallest code that holds the text, with the strongest error correction that fits in it.
 * qrcodegen asserts that a segment is not too long, so the size must have been checked. */
static bool qr_encode_checked(const char *text, size_t size, bool marked_utf8, uint8_t *code)
{
    uint8_t scratch[qrcodegen_BUFFER_LEN_MAX], mark[4];
    if (!marked_utf8)
        return qrcodegen_encodeText(text, scratch, code, qrcodegen_Ecc_LOW, qrcodegen_VERSION_MIN,
                                    qrcodegen_VERSION_MAX, qrcodegen_Mask_AUTO, true);
    struct qrcodegen_Segment segments[] = {
        qrcodegen_makeEci(ECI_UTF8, mark),
        qrcodegen_makeBytes((const uint8_t *)text, size, scratch),
    };
    return qrcodegen_encodeSegments(segments, 2, qrcodegen_Ecc_LOW, scratch, code);
}

static bool qr_encode(const char *text, uint8_t *code, struct failure *failure)
{
    if (!text || !text[0])
        return failure_set(failure, RD_ERROR_INVALID, "the text is empty");
    size_t size = strlen(text);
    struct encoding encoding;
    if (!qr_choose_encoding(text, size, &encoding, failure))
        return false;
    return (size <= encoding.most && qr_encode_checked(text, size, encoding.marked_utf8, code)) ||
           failure_set(failure, RD_ERROR_LIMIT,
                       "the text has %zu %s, but a QR code holds at most %zu", size, encoding.unit,
                       encoding.most);
}

/* The least side in pixels at which a code can be scanned. Even in a screenshot, zbar misses a
 * third of the codes whose modules are one pixel. Slanted modules have ragged edges, and so need
 * more. */
static int qr_least_side(const uint8_t *code, const struct wire_transform *m)
{
    bool along_grid = (m->xy == 0 && m->yx == 0) || (m->xx == 0 && m->yy == 0);
    return (qrcodegen_getSize(code) + 2 * QUIET_MODULES) * (along_grid ? 2 : 4);
}

/* Centres the code in a square grey bitmap, with modules as large as its quiet zone allows. */
static void qr_paint(const uint8_t *code, const struct bitmap *bitmap)
{
    int modules = qrcodegen_getSize(code), module = bitmap->width / (modules + 2 * QUIET_MODULES);
    int margin = (bitmap->width - modules * module) / 2;
    memset(bitmap->pixels, 255, bitmap_bytes(bitmap));
    for (int y = 0; y < modules; y++) {
        int top = margin + y * module;
        uint8_t *row = bitmap_row(bitmap, top);
        for (int x = 0, left = margin; x < modules; x++, left += module)
            if (qrcodegen_getModule(code, x, y))
                memset(row + left, 0, (size_t)module);
        for (int below = 1; below < module; below++)
            memcpy(bitmap_row(bitmap, top + below), row, bitmap->stride);
    }
}

/* `scale` is the factor by which the transform enlarges the code. NULL on failure. */
static rd_picture *qr_make_picture(rd_screen *screen, const char *text, int size, double scale,
                                   struct failure *failure)
{
    uint8_t code[qrcodegen_BUFFER_LEN_MAX];
    if (!qr_encode(text, code, failure))
        return NULL;
    const struct wire_transform *m = &screen->state.transform;
    int side = (int)round(size * scale), least = qr_least_side(code, m);
    if (side < least) {
        failure_set(failure, RD_ERROR_INVALID,
                    "a size of %d is too small to scan: this text needs %.0f or more%s", size,
                    ceil((least - 0.5) / scale),
                    m->xx == 1 && m->yy == 1 && m->xy == 0 && m->yx == 0 ? ""
                                                                         : " under this transform");
        return NULL;
    }
    struct bitmap bitmap;
    if (!bitmap_init(&bitmap, side, side, RD_FORMAT_GREY, failure))
        return NULL;
    qr_paint(code, &bitmap);
    return picture_adopt(screen, &bitmap, failure);
}

/* Draws the picture with the scale taken out of the transform, as the picture has it already. */
static void qr_draw(rd_screen *screen, rd_picture *picture, int x, int y, double scale)
{
    struct state *state = &screen->state;
    struct wire_transform m = state->transform;
    double left = m.xx * x + m.xy * y + m.x0, top = m.yx * x + m.yy * y + m.y0;
    /* No transform may reach that far, and no layer does. */
    if (fabs(left) > WIRE_COORD_MAX || fabs(top) > WIRE_COORD_MAX)
        return;
    uint8_t opacity = state->image_opacity;
    bool smooth = state->image_smooth;
    state->transform =
        (struct wire_transform){m.xx / scale, m.yx / scale, m.xy / scale, m.yy / scale, left, top};
    state->image_opacity = 255;
    state->image_smooth = false;
    screen->pending |= STATE_TRANSFORM;
    rd_draw_picture(screen, 0, 0, picture, 0, 0);
    state->transform = m;
    state->image_opacity = opacity;
    state->image_smooth = smooth;
    screen->pending |= STATE_TRANSFORM;
}

void rd_qr(rd_screen *screen, int x, int y, int size, const char *text)
{
    if (!frame_check_range(screen, "qr", "x", x, -WIRE_COORD_MAX, WIRE_COORD_MAX) ||
        !frame_check_range(screen, "qr", "y", y, -WIRE_COORD_MAX, WIRE_COORD_MAX) ||
        !frame_check_range(screen, "qr", "size", size, 0, WIRE_COORD_MAX))
        return;
    const struct wire_transform *m = &screen->state.transform;
    double scale = fmin(hypot(m->xx, m->yx), hypot(m->xy, m->yy));
    /* No size would do under a transform that flattens the code. An image vanishes there too. */
    if (scale == 0)
        return;
    if (size * scale > SIDE_MAX)
        scale = (double)SIDE_MAX / size;
    struct failure failure;
    rd_picture *picture = qr_make_picture(screen, text, size, scale, &failure);
    if (picture)
        qr_draw(screen, picture, x, y, scale);
    else
        frame_fail_with(screen, "qr", &failure);
    rd_picture_free(picture);
}
