rasterd(1)

# NAME

rasterd - own the display and draw what clients send

# SYNOPSIS

*rasterd* [_flag_...]

# DESCRIPTION

rasterd takes a DRM/KMS or fbdev display and the input devices, and serves
clients on a Unix socket. It stays in the foreground, logs to standard error,
and ends cleanly on SIGTERM, SIGINT or SIGHUP, restoring the console. SIGUSR1
ends it for a restart: the console stays in graphics mode for the next daemon.

Each setting can be written in the config file as _name_ = _value_, with *yes*
or *no* for a switch. Flags overrule the file.

# DISPLAY SETTINGS

*--backend* auto|drm|fbdev|virtual
	*auto* tries DRM, then fbdev, and waits for a device. It never falls back
	to *virtual*, which is a display in memory.

*--device* _path_, *--connector* _name_, *--output* '_name_ [_key_=_value_...]'
	Shows a rectangle of the screen on that connector or framebuffer, such as
	HDMI-A-1 or fb1. Give it once for each display, in place of *--connector*. The
	keys are *at=*_X_,_Y_ and *area=*_W_x_H_ for the rectangle, *margin=*_N_ for a
	TV that crops, *touch=*_pattern_ for its touch screen, and *mode*, *size*,
	*rotate*, *format*, *device* and *backlight*, which are like the flags.

*--mode* _W_x_H_[@_hz_]
	By default the first card with a monitor, in its preferred mode. A
	connector, such as HDMI-A-1, is found on any card. Card numbers can change
	at each boot, so name a card by its link in /dev/dri/by-path.

*--size* _W_x_H_
	The size of the virtual display; 1280x720 by default.

*--format* _name_
	xrgb8888, xbgr8888, argb8888, abgr8888, rgb888, bgr888, rgb565 or bgr565.

*--rotate* 0|90|180|270|auto
	Turns the picture and touch clockwise. *auto* follows the panel.

*--dither*
	Ordered dithering on 16-bit displays.

*--skip-unchanged* auto|on|off
	Compare what a frame draws with a copy of the screen, and send the display
	only the pixels that differ. *auto*, the default, does so where the device
	uploads its damage: SPI and USB panels, virtual machines, and most
	framebuffers with one page.

*--legacy*
	Do not use atomic mode setting.

*--unpaced*
	Show each frame at once, whatever the refresh rate.

*--manual-clock*
	For tests on the virtual display. Layers in motion move on only when a client
	calls *sleep* or *settle*, which then take no time.

*--backlight* _name_
	A device under /sys/class/backlight.

*--blank-mode* power|backlight|black
	How *power off*, *power sleep* and *--blank-after* darken the screen. All
	three modes show black. *power*, the default, also turns the output and the
	backlight off. *backlight* turns only the backlight off, and acts as *black*
	where there is none. *black* turns nothing off.

*--cec* off|auto|_device_
	Turn a TV on and off with the screen by HDMI-CEC, and take the keys of its
	remote. The default is off.

*--tty* _console_|none
	The console to take; by default the active one.

*--lock-vt*
	Refuse to switch consoles.

*--splash* _file_
	A *rasterctl*(1) script, shown until another client's frame is applied.

# INPUT SETTINGS

*--input* _pattern_, *--ignore-input* _pattern_
	Use only, or leave alone, the devices whose name or path matches the glob.
	Both may be repeated. The virtual display opens devices only with *--input*.

*--no-input*, *--no-grab*
	Open no devices, or share them with other programs.

*--calibration* "_a b c d e f_ [for _pattern_]"
	The matrix that *rasterctl calibrate* prints; it may be repeated. A device
	gets the last one whose pattern matches it, or else the last one without a
	pattern, or else its udev property LIBINPUT_CALIBRATION_MATRIX.

*--touch-filter* auto|on|off
	Which touch screens are filtered. *auto*, the default, takes single-touch
	screens other than pens to be resistive, and filters only those. The next
	three settings adjust the filter, and 0 turns each one off.

*--touch-debounce* _ms_
	A shorter lift is a bounce, and is ignored; 30 by default.

*--touch-max-jump* _percent_
	A sample that jumps by more of the axes' range counts only if the next
	ones bear it out; 5 by default.

*--touch-min-pressure* _n_
	Less pressure, in the device's units, is no touch; 1 by default.

*--keyboard-layout* _name_, *--keyboard-variant* _name_, *--keyboard-options* _list_
	As xkb names them.

*--repeat-delay* _ms_, *--repeat-rate* _n_
	500 and 25 by default. A rate of 0 turns repeat off.

*--blank-after* _seconds_
	Turn the screen off after that long without input.

# CLIENT SETTINGS

*--socket* _path_, *--socket-mode* _octal_, *--socket-group* _group_
	Where to listen, and who may connect. The mode is 0660 by default.

*--control-group* _group_
	Who may inject input, watch all of it and take screenshots, beside root
	and the daemon's own user.

*--threads* _n_
	Threads that draw a heavy frame, 16 at most; by default one a core, up to 8.

*--max-clients* _n_
	256 by default. A process without control gets three quarters of them, and
	a user seven eighths. Control clients can still connect past the limit.

*--client-memory* _size_, *--total-memory* _size_
	For one client, and for all. By default the total is half of the RAM or of
	the cgroup's limit, from 64M to 1G, and a client gets half of that, up to
	256M. A quarter of the total, up to 48M, is a reserve for the daemon and
	for small clients.

# STARTING

*--config* _file_
	Read this file. Without the flag the installed one is read, if it is there
	and *--backend virtual* is not given.

*--listen-fd* _n_
	Serve on an inherited listening socket.

*--exit-with-fd* _n_
	Exit when the other end of an inherited pipe or socket closes.

# INSTEAD OF SERVING

*--list*
	Print what a bug report needs: the version and the kernel; the cards with
	their links, connectors and modes; the framebuffers, backlights and CEC
	adapters; and each input device with its role, axes, filter and
	calibration, or why it is passed over.

*--check-config*
	Check the config file and the flags.

*--restore-console*
	Put the console back in text mode after a daemon that was killed.

*--help*, *--version*

# ENVIRONMENT

*RASTERD_SOCKET*
	The socket, unless a setting names one. The default is /run/rasterd/socket
	for root, and otherwise $XDG_RUNTIME_DIR/rasterd/socket or
	/tmp/rasterd-_uid_/socket.

*RASTERD_SIMD*
	none, sse2, avx2 or neon forces that tier.

*RASTERD_DEBUG*
	1 logs every message.

# FILES

/etc/rasterd/rasterd.conf, or under the prefix of a build from source.

# EXIT STATUS

0 after a clean end, 1 for a failure, 2 for bad usage.

# SEE ALSO

*rasterctl*(1), *rasterlab*(1), *librasterd*(3)
