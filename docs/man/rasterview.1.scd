rasterview(1)

# NAME

rasterview - see and touch rasterd's screen from a browser

# SYNOPSIS

*rasterview* [*--port* _N_] [*--control*] [*--socket* _path_] [*--notices*]

# DESCRIPTION

rasterview serves a page that shows the screen live, with its layers, tags and
damage. The first line that it prints is the page's address, which holds a secret
that is new in each run. It listens only on 127.0.0.1. For a kiosk elsewhere:

	ssh -t -L 5980:127.0.0.1:5980 KIOSK sudo rasterview

It must run as root, as the daemon's user or in the daemon's control group. It
outlasts restarts of the daemon.

# OPTIONS

*--port* _N_
	The default is 5980, and 0 picks a free one.

*--control*
	Let the page touch the screen and type. Without it the page can only look.

*--socket* _path_
	The daemon's socket, before *RASTERD_SOCKET*.

*--notices*
	Show the lines of standard input on the page, and end when that ends. An empty
	line clears them.

# SEE ALSO

*rasterd*(1), *rasterctl*(1)
