/* The file formats, and how each is told by its content. */
#pragma once

#include "image/decoder.h"

struct file_format {
    const char *name;  /* for rd_image_info */
    const char *title; /* for errors */
    bool (*recognise)(const uint8_t *head, size_t size);
    const struct decoder *decoder; /* NULL if this build lacks it */
    const char *option;            /* the meson option that brings it */
};

/* Returns the format of the file, which is left at its start. The format has a decoder. */
const struct file_format *format_identify(FILE *file, struct failure *failure);
