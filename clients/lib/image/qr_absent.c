/* Stands in for QR codes in a build without them. */
#include "draw/frame.h"

void rd_qr(rd_screen *screen, int x, int y, int size, const char *text)
{
    (void)x;
    (void)y;
    (void)size;
    (void)text;
    if (screen)
        frame_fail(screen, RD_ERROR_UNSUPPORTED,
                   "qr: librasterd was built without QR codes (meson option \"qr\")");
}
