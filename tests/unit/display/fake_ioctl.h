/* A test that is linked with fake_ioctl.c defines this, and receives every ioctl of the process. */
#pragma once

int fake_ioctl(unsigned long request, void *data);
