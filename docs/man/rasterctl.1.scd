rasterctl(1)

# NAME

rasterctl - draw on the screen that rasterd owns, and read its input

# SYNOPSIS

*rasterctl* [*--socket* _path_] _command_ [_argument_...] [*;* _command_...]

# DESCRIPTION

*rasterctl* takes either one of the tools below, or script commands with *;*
between them. Script commands are checked, then committed, and are on the screen
when it exits.

Where a command takes a text, name, file or path, the next argument is taken as
it is, whatever it holds. Every other argument is read as a piece of script.
Negative numbers are not options.

# OPTIONS

*--socket* _path_
	The daemon's socket. The default is *$RASTERD_SOCKET*, then the user's own
	daemon, then the system's.

*-h*, *--help*, *--version*
	Show help, or the version. *rasterctl help* _command_ explains one command.

# TOOLS

*run* _file_ [*--keep-going*]
	Run a script, or for *-* standard input. From a pipe each commit shows as it
	arrives. With *--keep-going*, a frame that is refused or finds no daemon is
	reported and dropped, the script goes on, and the status at its end is 1.

*render* _file_ *-o* _out.png_ [*--size* WxH]
	Run a script on a private virtual display, by default of 1280x720, and save
	the last frame. *sleep* takes no time.

*screenshot* [*-o*] _out.png_
	Save the screen as clients see it, not rotated. Pictures are written as PNG,
	and for *-* to standard output.

*expect* _golden.png_ [*--tolerance* _n_] [*--diff* _out.png_] [*--wait* _seconds_]
	Fail unless the screen equals the picture, within _n_ on each channel.
	*--diff* shows the differing pixels in red. *--wait*, or *--timeout*, looks
	again until the screen matches.

*measure-text* _text_ [*--font* _font_] [*--font-size* _size_] [*--width* _w_] [*--json*]
	Print the size of a text, wrapped at _w_ if that is given.

*info* [*--json*], *stats* [*--json*]
	Describe the display and its layers, or print the daemon's counters.

*wait* [[*--timeout*] _seconds_]
	Wait until the daemon answers, by default for up to 10 seconds.

*reset*
	Remove this user's layers, and clear *base*.

*power* on|off, *brightness* _percent_
	Turn the display on or off, or set its backlight.

*events* [_options_]
	Print a line for each event: its type, two numbers, and a tag or a key's
	name. It outlasts restarts of the daemon, and ends when its reader does.

	*--taps* selects presses that end on the tag where they began, *--lines* the
	text typed or scanned up to each Return, and *--keys* key events. They
	combine; with none, all input is printed. *--no-keys* leaves the keys to other
	programs, and *--focus* takes them from whoever has them.

	*--json* prints every field.
	*--layer* _name_ takes touches on one layer, and *--all* a
	copy of all input. *--ready* prints a first line once no input can be missed.
	*--verbose* adds focus and display events. *--count* _n_ and *--timeout*
	_seconds_ end it; if the time is up before the count, the status is 1.

*tag-at* _x_ _y_ [*--json*]
	Print the tag that a touch there would report.

*inject* tap|down|move|up _x_ _y_, *inject* cancel
	Act as a finger. *--finger* _n_, from 0 to 15, tells fingers apart.

*inject* wheel _x_ _y_ _dx_ _dy_, *inject* key _key_ [down|up], *inject* text _text_
	Turn a wheel, press a key such as Return or ctrl+c, or type a text.

*calibrate* [*--timeout* _seconds_]
	Show five targets to touch, and print the *calibration* line for the daemon's
	config file.

*inject*, *screenshot*, *expect* and *events --all* are for root, the daemon's own
user and its control group.

# SCRIPTS

A script is UTF-8 or UTF-16, with one command a line or *;* between them. A line
that starts with # is a comment, and so is the rest of a line after # and a
space. Spaces or commas go between numbers, and a fraction takes a point. A
colour is #rgb, #rgba, #rrggbb or #rrggbbaa, with or without the #, or a CSS
name. Text
in double quotes knows \\n, \\t, \\" and \\\\. Files are looked for beside the
script.

The state starts as white, width 1, no anti-aliasing, on the layer *base*. An
error reads _file_:_line_:_column_: _cause_, and its frame changes nothing.

## Frames

*commit*
	Show the frame so far, whole. The end of a script does so too.

*discard*
	Drop the frame so far. The state stays as it is.

*sleep* SECONDS
	Wait. It does not commit.

## Shapes

*clear* [COLOR]
	Replace every pixel inside the clip, by default with transparency, which on
	*base* is black.

*pixel* X Y [X Y ...]
	Single pixels.

*line* X0 Y0 X1 Y1 [COLOR0 COLOR1]
	A line with both its ends, perhaps from one colour to another.

*polyline* X Y X Y [X Y ...]
	Lines from point to point.

*triangle* X0 Y0 X1 Y1 X2 Y2 [COLOR0 COLOR1 COLOR2]
	A triangle, perhaps with a colour at each corner.

*fill-triangle* X0 Y0 X1 Y1 X2 Y2 [COLOR0 COLOR1 COLOR2]
	The same, filled.

*rect* X Y W H [RADIUS]
	A rectangle, perhaps with round corners.

*fill-rect* X Y W H [RADIUS]
	The same, filled.

*circle* CX CY R
	A circle.

*fill-circle* CX CY R
	The same, filled.

*ellipse* CX CY RX RY
	An ellipse.

*fill-ellipse* CX CY RX RY
	The same, filled.

*polygon* X Y X Y X Y [X Y ...]
	A closed outline.

*fill-polygon* X Y X Y X Y [X Y ...]
	The same, filled.

*arc* CX CY R DEG0 DEG1
	Part of a circle. Degrees run clockwise from 3 o'clock.

*fill-arc* CX CY R DEG0 DEG1
	A slice of pie.

*path* DATA
	The outline of SVG path data, in quotes.

*fill-path* DATA
	The inside of SVG path data, in quotes.

*flood* X Y [4|8]
	Paint the connected area of that pixel's colour; 8 also goes diagonally.

*boundary-fill* X Y COLOR [4|8]
	Paint outwards from a pixel, up to that colour.

*copy* X Y W H TO\_X TO\_Y
	Copy a box of the layer; the two places may overlap.

## State

*color* COLOR
	Paint with one colour.

*gradient* linear X0 Y0 X1 Y1 COLOR COLOR [COLOR ...]
	Paint with colours spread evenly along a line.

*gradient* linear X0 Y0 X1 Y1 OFFSET COLOR [OFFSET COLOR ...]
	The same, with each colour at an offset from 0 to 1.

*gradient* radial CX CY R COLOR COLOR [COLOR ...]
	Paint with colours spread evenly from a centre.

*gradient* radial CX CY R OFFSET COLOR [OFFSET COLOR ...]
	The same, with each colour at an offset from 0 to 1.

*clip* X Y W H
	Draw only inside that box of the layer.

*clip* off
	Draw anywhere.

*fill-rule* even-odd|non-zero
	What is inside a polygon or path that crosses itself.

*antialias* on|off
	Smooth edges.

*width* N
	The width of outlines.

*cap* butt|round|square
	The ends of wide lines.

*join* miter|round|bevel
	The corners of wide lines.

*miter-limit* N
	Bevel a corner that would be longer than N widths.

*dash* LENGTH [LENGTH ...]
	Dash outlines: lengths on and off, in turn.

*dash* offset OFFSET LENGTH [LENGTH ...]
	The same, starting that far into the pattern.

*dash* off
	Solid outlines.

*translate* DX DY
	Move what is drawn next.

*scale* SX [SY]
	Scale it about the origin.

*rotate* DEG
	Turn it clockwise about the origin.

*transform* XX YX XY YY X0 Y0
	Apply a matrix, as SVG's matrix() does.

*save*
	Push all of the state.

*restore*
	Pop it.

*tag* off
	Draw with no tag.

*tag* NAME
	Touches on what is drawn next report this name.

## Text and images

*font* FONT SIZE
	A family, perhaps with a style, or a file; the size is in pixels.

*font* SIZE
	Keep the font and change its size.

*font* FONT
	Change the font and keep the size.

*align* left|center|right|start|end [baseline|top|middle|bottom]
	Where text goes from its point, or in its box.

*text* X Y TEXT
	Text, by default with its baseline starting at the point.

*text-box* X Y W H TEXT
	Text wrapped to a box, with an ellipsis if it does not fit.

*image* X Y FILE [W H]
	A PNG or JPEG file. A W or H of 0 keeps the proportions.

*image* X Y FILE crop LEFT TOP WIDTH HEIGHT
	A part of it.

*image* X Y FILE W H crop LEFT TOP WIDTH HEIGHT
	A part of it, scaled.

*image-filter* smooth|nearest
	How images are scaled.

*image-opacity* OPACITY
	Fade images, from 0 to 1.

## Layers

*layer* NAME [X Y W H]
	Draw on a layer. A new one is clear, and with no box it covers the screen.

*layer-use* NAME
	Draw on a layer that must be there already.

*layer-move* NAME X Y
	Move a layer, with no redrawing.

*layer-z* NAME Z
	Higher layers cover lower ones.

*layer-opacity* NAME OPACITY
	Fade a layer, from 0 to 1.

*layer-show* NAME
	Show a hidden layer.

*layer-hide* NAME
	Hide a layer, and keep its pixels.

*layer-keep* NAME [on|off]
	Whether a layer outlives rasterctl, as it does by default.

*layer-remove* NAME
	Remove a layer.

# EXIT STATUS

0, 1 for a failure, or 2 for bad usage.

# EXAMPLES

```
rasterctl 'color tomato; fill-circle 200 150 80'
rasterctl color white \\; text 20 40 "$(date)"
rasterctl render sign.draw -o sign.png
rasterctl events --taps | while read -r type x y tag; do echo "$tag"; done
```

# SEE ALSO

*rasterd*(1), *rasterlab*(1)
