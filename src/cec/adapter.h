/* One of the kernel's CEC adapters. It has two addresses. The physical one, such as 1.0.0.0, says
 * which input of the TV it is plugged into, and is lost while the hotplug line is low. The logical
 * one names it in messages, and the kernel claims it again whenever there is a physical one. */
#pragma once

#include <linux/cec.h>
#include <stdint.h>
#include <stdio.h>

#include "base/fault.h"

/* A DRM connector. It is unknown if `id` is 0. */
struct adapter_connector {
    uint32_t card, id;
};

/* Returns a non-blocking descriptor, or -1. Opening changes nothing in the adapter. */
int adapter_open(const char *path, struct fault *fault);

/* Returns false if the adapter belongs to an HDMI input, or to another connector than this one. */
bool adapter_may_serve(int fd, struct adapter_connector connector);

/* Subscribes to messages, and has the kernel claim the address of a playback device and report the
 * remote's keys. An event tells when that is done. Returns false and sets errno on failure. */
bool adapter_claim(int fd);

/* Gives up the address, unless another program had claimed it. */
void adapter_release(int fd);

void adapter_describe(FILE *out, const char *path);
