#include "xvfb.h"

#include <X11/Xutil.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static void become_server(int number_fd)
{
    char fd[16];
    (void)snprintf(fd, sizeof fd, "%d", number_fd);
    if (prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && fcntl(number_fd, F_SETFD, 0) == 0) {
        execlp("Xvfb", "Xvfb", "-displayfd", fd, "-nolisten", "tcp", "-screen", "0", "64x64x24",
               "-extension", "GLX", (char *)NULL);
    }
    perror("cannot run Xvfb");
    _exit(1);
}

/* The server writes its display number, and a newline, once it is ready. */
static Display *open_display(int number_fd)
{
    char name[16] = ":";
    for (size_t i = 1; i < sizeof name && read(number_fd, &name[i], 1) == 1; i++) {
        if (name[i] == '\n') {
            name[i] = '\0';
            return XOpenDisplay(name);
        }
    }
    return NULL;
}

bool xvfb_start(struct xvfb *xvfb, int width, int height)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) < 0)
        return false;
    *xvfb = (struct xvfb){.pid = fork(), .width = width, .height = height};
    if (xvfb->pid == 0)
        become_server(ends[1]);
    close(ends[1]);
    xvfb->display = open_display(ends[0]);
    close(ends[0]);
    if (!xvfb->display) {
        xvfb_stop(xvfb);
        return false;
    }
    xvfb->pixmap =
        XCreatePixmap(xvfb->display, DefaultRootWindow(xvfb->display), width, height, 24);
    xvfb->gc = XCreateGC(xvfb->display, xvfb->pixmap, 0, NULL);
    return true;
}

void xvfb_stop(struct xvfb *xvfb)
{
    if (xvfb->display) {
        XFreeGC(xvfb->display, xvfb->gc);
        XCloseDisplay(xvfb->display);
    }
    if (xvfb->pid > 0 && kill(xvfb->pid, SIGTERM) == 0)
        waitpid(xvfb->pid, NULL, 0);
}

void xvfb_clear(struct xvfb *xvfb)
{
    XSetForeground(xvfb->display, xvfb->gc, 0);
    XFillRectangle(xvfb->display, xvfb->pixmap, xvfb->gc, 0, 0, xvfb->width, xvfb->height);
}

bool xvfb_read(struct xvfb *xvfb, uint32_t *pixels)
{
    XImage *image =
        XGetImage(xvfb->display, xvfb->pixmap, 0, 0, xvfb->width, xvfb->height, AllPlanes, ZPixmap);
    if (!image)
        return false;
    for (int y = 0; y < xvfb->height; y++) {
        for (int x = 0; x < xvfb->width; x++)
            *pixels++ = XGetPixel(image, x, y) & 0xffffff;
    }
    XDestroyImage(image);
    return true;
}
