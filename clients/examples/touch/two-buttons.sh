#!/bin/sh
# A visitors' poll with two buttons. Each vote is printed as a line.
yes=0 no=0

draw() {
    rasterctl run - <<END
clear 16202e; antialias on; align center middle
font "sans-serif Bold" 44; text 400 90 "Did you enjoy your visit?"
tag yes; color 2e9e6b; fill-rect 70 170 310 200 28
tag no;  color d9534f; fill-rect 420 170 310 200 28
tag off; color white; text 225 270 "Yes"; text 575 270 "No"
font sans-serif 24; color 93a4bb; text 400 425 "$yes said yes, $no said no"
END
}

rasterctl events --ready --taps | while read -r type _ _ tag; do
    case "$type $tag" in
    "tap yes") yes=$((yes + 1)); draw; echo yes ;;
    "tap no") no=$((no + 1)); draw; echo no ;;
    ready* | reconnected*) draw ;;
    esac
done
