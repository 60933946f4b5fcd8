/* The bytes of a font file. The file is never mapped, because touching a mapping raises SIGBUS once
 * the file has been cut short, as `cp` does to the file that it replaces.
 *
 * A small file is read whole, so nothing that happens to it matters afterwards. A large one, such
 * as a CJK or emoji font, stays open and is read piece by piece, so that it takes little memory.
 * Those reads fail once the file has been written to. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H
#include <sys/stat.h>

#include "util/failure.h"

enum {
    FONT_FILE_WHOLE_MAX = 4 << 20
};

/* FreeType points into this, so it must not move while it is open. */
struct font_file {
    FT_StreamRec stream; /* `base` has the bytes of a small file */
    int fd;              /* of a large file, or -1 */
    struct stat status;  /* when it was opened */
    int error;           /* the errno of a failed read, or ESTALE if the file had been written to */
};

/* After a failure there is nothing to close. */
bool font_file_open(struct font_file *file, const char *path, struct failure *failure);
void font_file_close(struct font_file *file);

/* False, with the cause, once a read has failed. */
bool font_file_check(const struct font_file *file, const char *path, struct failure *failure);

/* Whether a face of a TrueType or OpenType file lacks the end of one of its tables. FreeType would
 * open it, and go without those tables. */
bool font_file_is_cut_short(struct font_file *file, int index);
