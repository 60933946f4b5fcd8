librasterd(3)

# NAME

librasterd - draw on the screen that rasterd owns, and read its input

# SYNOPSIS

*#include <rasterd.h>*

cc program.c $(*pkg-config --cflags --libs rasterd*)

# DESCRIPTION

*rd_connect* gives a screen. Drawing calls gather into a frame and return
nothing. *rd_commit* shows the frame whole, or reports the first thing that was
wrong with it and shows none of it. *rd_close* ends the connection.

Connecting, and reconnecting, waits 5 seconds for the daemon to answer, or 90 if
a service manager holds the socket and may still be starting the daemon.
*rd_connect_timeout* and *rd_wait* take a limit of your own.

Every call takes a NULL or failed screen. The library never prints, exits or
raises a signal. One thread at a time may use a screen. Texts are UTF-8. The
header documents each function.

# FUNCTIONS

These are the main ones. The header has them all.

Connections
	*rd_connect*, *rd_connect_virtual*, *rd_close*, *rd_wait*, *rd_on_signal*,
	*rd_socket_path*, *rd_screen_width*, *rd_screen_height*, *rd_version*

Frames and errors
	*rd_commit*, *rd_commit_nowait*, *rd_discard*, *rd_status*, *rd_error*,
	*rd_take_error*, *rd_mark*, *rd_error_mark*

Drawing, text and layers
	Each script command of *rasterctl*(1) is a function of the same name:
	*fill-circle* is *rd_fill_circle*. *rd_measure_text* and *rd_measure_spans*
	measure text.

Motion
	*rd_layer_slide*, *rd_layer_fade*, *rd_layer_window*, *rd_layer_scroll*,
	*rd_layer_marquee*, *rd_layer_drag*, *rd_settle*, *rd_has_manual_clock*

Paths
	*rd_path_create*, *rd_path_move_to*, *rd_path_line_to*, *rd_path_lines_to*,
	*rd_path_quad_to*, *rd_path_cubic_to*, *rd_path_arc*, *rd_path_close*,
	*rd_path_add_svg*, *rd_path_clear*, *rd_stroke_kept_path*, *rd_fill_kept_path*,
	*rd_clip_kept_path*, *rd_path_free*. The daemon keeps an *rd_path_t* for drawing
	many times. After a bad value, drawing the path refuses the frame until it is
	cleared.

Image files
	*rd_image*, *rd_image_part*, *rd_image_fit*, *rd_measure_image*. A file may be
	PNG, JPEG, GIF, WebP, BMP, HEIC, AVIF or SVG. The last three are decoded in a
	child process, so the program gets a SIGCHLD, which it can ignore.

Pictures
	*rd_picture_load*, *rd_picture_decode*, *rd_picture_create*,
	*rd_picture_pixels*, *rd_picture_changed*, *rd_picture_info*,
	*rd_picture_seek*, *rd_draw_picture*, *rd_draw_picture_part*,
	*rd_draw_picture_fit*, *rd_picture_save*, *rd_picture_free*, *rd_screenshot*

Video
	*rd_picture_create_yuv* makes a picture that takes NV12, I420 or YUYV.
	*rd_picture_write* and *rd_picture_write_planes* replace any picture's
	pixels, and never change what has been drawn.

Events
	*rd_subscribe*, *rd_focus*, *rd_next_event*, *rd_fd*, *rd_event_name*

The display and the daemon
	*rd_info*, *rd_stats*, *rd_tag_at*, *rd_power*, *rd_power_sleep*,
	*rd_brightness*, *rd_output_power*, *rd_output_brightness*,
	*rd_output_screenshot*

Watching the screen
	*rd_watch*, *rd_read_changes*

Input for tests
	*rd_inject_tap*, *rd_inject_touch*, *rd_inject_wheel*, *rd_inject_key*,
	*rd_inject_key_state*, *rd_inject_text*

# RETURN VALUE

A call that can fail gives NULL or one of these, with the words in *rd_error*.

*RD_ERROR_INVALID*
	An argument, or a file, makes no sense.

*RD_ERROR_LIMIT*
	Over a documented limit.

*RD_ERROR_MEMORY*
	An allocation failed, here or in the daemon.

*RD_ERROR_NOT_FOUND*
	No such layer, file or font.

*RD_ERROR_DENIED*
	Not for this user.

*RD_ERROR_UNSUPPORTED*
	Not in this build, or not on this display.

*RD_ERROR_SYSTEM*
	A system call failed.

*RD_ERROR_PROTOCOL*
	The other end is not a rasterd that the library understands.

*RD_ERROR_CONNECTION*
	No daemon, or it went away. The next frame connects by itself: make the
	layers and draw everything again.

*RD_ERROR_INTERRUPTED*
	The function given to *rd_on_signal* ended a wait.

# ENVIRONMENT

*RASTERD_SOCKET*
	The socket for *rd_connect*(NULL). Without it, the user's own daemon is
	tried, then _/run/rasterd/socket_.

*RASTERD_PROGRAM*
	The daemon that *rd_connect_virtual* runs.

*RASTERD_DEBUG*
	If 1, that daemon traces every message to the program's standard error.

# EXAMPLE

```
rd_screen *screen = rd_connect(NULL);
rd_color(screen, rd_rgb(0xff6347));
rd_fill_circle(screen, 200, 150, 80);
if (rd_commit(screen) < 0)
    fprintf(stderr, "%s\\n", rd_error(screen));
rd_close(screen);
```

# SEE ALSO

*rasterd*(1), *rasterctl*(1)
