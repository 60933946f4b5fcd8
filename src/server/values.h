/* The kinds of value that settings have. Each reads `text` into the field at `to`, or says what it
 * expected. The text outlives the settings. */
#pragma once

#include "server/settings.h"

typedef bool value_parser(const struct setting *setting, const char *text, void *to,
                          struct fault *fault);

value_parser value_switch;      /* bool */
value_parser value_text;        /* const char * */
value_parser value_integer;     /* int, from the setting's low to its high */
value_parser value_permissions; /* int, in octal */
value_parser value_memory;      /* size_t */
value_parser value_pattern;     /* adds to struct patterns */
value_parser value_backend;     /* enum display_backend */
value_parser value_skip_mode;   /* enum display_skip_mode */
value_parser value_blank_mode;  /* enum display_blank_mode */
value_parser value_cec;         /* const char * */
value_parser value_format;      /* const char * */
value_parser value_rotation;    /* int */
value_parser value_size;        /* struct display_config */
value_parser value_mode;        /* struct display_config */
value_parser value_output;      /* adds to struct settings */
value_parser value_layout;      /* const char * */
value_parser value_group;       /* const char * */
value_parser value_calibration; /* struct input_config */
value_parser value_filter_mode; /* enum input_filter_mode */
