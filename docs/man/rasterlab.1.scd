rasterlab(1)

# NAME

rasterlab - run, trace and compare the classical rasterisation algorithms

# SYNOPSIS

*rasterlab line* _X0_ _Y0_ _X1_ _Y1_ [_options_]

*rasterlab circle* _CX_ _CY_ _R_ [_options_]

*rasterlab ellipse* _CX_ _CY_ _RX_ _RY_ [_options_]

*rasterlab polygon* _X_ _Y_ _X_ _Y_ _X_ _Y_ ... [_options_]

# DESCRIPTION

*rasterlab* turns one figure into pixels by a method from the textbooks, and
shows the pixels, the steps that led to them, or how the methods differ. Numbers
are whole and may be negative; y grows downwards.

# METHODS

The last of each list is the default, and gives the same pixels as *rasterd*.

line
	*analytic*, *dda*, *bresenham*

circle
	*explicit*, *parametric*, *polyline*, *incremental*, *bresenham*, *midpoint*

ellipse
	*textbook*, *exact*

polygon
	*scanline*, *parity*, *active-edge*

# OUTPUT

These may be combined. With none of them, the points are printed.

*--points*
	Each pixel once, as "x y" on a line, in the order first plotted.

*--trace*
	The table of steps: point, decision value, move and increment for the integer
	methods, the unrounded values for the others, and each row's crossings for
	polygons.

*--compare*
	Run every method, and print a table of pixels, gaps, repeats, greatest
	distance from the true figure, processor time, and pixels that differ from
	those of *rasterd*. A picture has the methods side by side.

*-o*, *--output* _OUT.png_
	Save a magnified grid with the true curve over it. It is drawn by a private
	*rasterd*, so none need be running.

*--show*
	Draw the same on the running daemon's base layer.

# OPTIONS

*-m*, *--method* _NAME_
	One of the figure's methods.

*--step* _DEGREES_
	The angle between points of parametric and polyline circles, from 0.001 to
	180. The default is 1.

*--fill-rule* even-odd|non-zero
	For polygons. The default is even-odd.

*--cell* _PIXELS_
	The side of a cell of the grid. The default is 20. Cells shrink to fit.

*--size* _WxH_
	The most that _OUT.png_ may measure. The default is 1920x1920.

*--socket* _PATH_
	The daemon for *--show*.

*-h*, *--help*, *--version*
	Print the usage or the version.

# LIMITS

Coordinates lie within 8,388,607 of zero, and radii are at most 32,767. A line,
or the box around a polygon, holds at most 4,194,304 pixels. A polygon has at
most 1,000 vertices, and its vertices times the pixels in its box come to at
most 100,000,000.

# ENVIRONMENT

*RASTERD_SOCKET*
	The daemon for *--show*, unless *--socket* is given.

*RASTERD_PROGRAM*
	The *rasterd* to run for *-o*.

# EXIT STATUS

0 for success, 1 for a failure, 2 for bad usage or a figure over the limits.

# EXAMPLES

```
rasterlab line 0 0 4 12 --trace
rasterlab circle 0 0 10 --compare -o circles.png
```

# SEE ALSO

*rasterctl*(1)
