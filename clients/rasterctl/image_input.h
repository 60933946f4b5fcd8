/* Reading an image from standard input, for the file name "-". */
#pragma once

/* Says which descriptor the script is read from. If that is standard input, by any name, no image
 * can come from there. */
void image_input_note_script(int fd);

/* Returns a file name for standard input that can be opened any number of times, or NULL with the
 * reason in `cause`. The first call reads it to its end. */
const char *image_input_path(const char **cause);
