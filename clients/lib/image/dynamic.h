/* Loading a heavy library on first use, so that programs which never need it do not pay for it. */
#pragma once

#include "util/failure.h"

struct dynamic_library {
    const char *soname;
    const char *package;        /* Debian's, to name when it is missing */
    const char *const *symbols; /* ended by NULL */
};

/* A library's functions are listed once, in a macro that applies its argument to each name. These
 * two turn that list into the members of a struct, and into `symbols`. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member */
#define DYNAMIC_MEMBER(name) __typeof__(name) *name;
#define DYNAMIC_SYMBOL(name) #name,

/* Fills in such a struct. The library stays loaded for good. `title` is the file format's. */
bool dynamic_load(const struct dynamic_library *library, void *functions, const char *title,
                  struct failure *failure);
