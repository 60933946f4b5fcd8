/* Shows a hardware cursor and gives up DRM master with the card still open, as a desktop does on a
 * console switch. For the guest only.
 *   display-cursor /dev/dri/cardN */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

int main(int argc, char **argv)
{
    int fd = argc == 2 ? open(argv[1], O_RDWR) : -1;
    drmModeRes *resources = drmModeGetResources(fd);
    struct drm_mode_create_dumb image = {.width = 64, .height = 64, .bpp = 32};
    if (!resources || drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &image) != 0 ||
        drmModeSetCursor(fd, resources->crtcs[0], image.handle, 64, 64) != 0 ||
        drmDropMaster(fd) != 0 || puts("cursor shown") < 0 || fflush(stdout) != 0) {
        perror("display-cursor");
        return 1;
    }
    return pause();
}
