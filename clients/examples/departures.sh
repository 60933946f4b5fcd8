#!/bin/sh
# A live departure board for a screen of any size: a shell loop prints a script, and rasterctl shows
# each frame as it comes. Usage: departures.sh [FRAMES]
set -eu

# Put your own feed here. Each line is: time|destination|platform|status
timetable() {
    minute=$(($(date +%s) / 60))
    for train in 1 2 3 4 5 6; do
        number=$((minute / 4 + train))
        case $((number % 5)) in
        0) route='Edinburgh|4' ;;
        1) route='Airport|9' ;;
        2) route='Cambridge|7' ;;
        3) route="King's Lynn|2" ;;
        *) route='Aberdeen|5' ;;
        esac
        status='On time'
        [ $((number % 7)) -ne 0 ] || status=Delayed
        [ "$train" -ne 1 ] || status=Boarding
        echo "$(date -d "@$((number * 240))" +%H:%M)|$route|$status"
    done
}

# Text from a feed goes into a script in quotes, with its own quotes and backslashes escaped.
quote() {
    printf '"%s"' "$(printf '%s' "$1" | tr '\r\n' '  ' | sed 's/["\\]/\\&/g')"
}

draw_board() {
    echo 'clear #0a1226; color #16295c; fill-rect 0 0 1280 108; color #ffc933; fill-rect 0 108 1280 3'
    echo 'align left middle; color white; font "DejaVu Sans Bold" 44; text 52 54 Departures'
    y=132
    printf '%s\n' "$1" | head -n 6 | while IFS='|' read -r time destination platform status; do
        case $status in
        Boarding) color='#3ddc97' ;;
        'On time') color='#c9d6f2' ;;
        *) color='#ffa53d' ;;
        esac
        printf '%s\n' "save; translate 0 $y; color #111d3c; fill-rect 28 0 1224 86 12" \
            "color #ffc933; font 36; text 52 43 $(quote "$time")" \
            "color white; text-box 216 0 620 86 $(quote "$destination")" \
            "color $color; fill-circle 1016 43 6; font 26; text 1038 43 $(quote "$status")" \
            "color #22335f; fill-rect 860 13 60 60 12" \
            "color white; font 34; align center middle; text 890 43 $(quote "$platform"); restore"
        y=$((y + 96))
    done
}

draw_clock() {
    echo 'color #16295c; fill-rect 960 16 300 76'
    echo "color white; font 44; align right middle; text 1240 54 $(date +%H:%M:%S)"
}

frames=${1:-0}
info=$(rasterctl info)
{
    # The board is laid out for 1280x720, then scaled and centred.
    echo "$info" | LC_ALL=C awk '$1 == "width" { w = $2 } $1 == "height" { h = $2 } END {
        s = w / 1280 < h / 720 ? w / 1280 : h / 720
        print "antialias on; translate", (w - 1280 * s) / 2, (h - 720 * s) / 2, "; scale", s }'
    shown=
    while :; do
        trains=$(timetable)
        [ "$trains" = "$shown" ] || draw_board "$trains"
        shown=$trains
        draw_clock
        echo commit
        frames=$((frames - 1))
        [ "$frames" -ne 0 ] || break
        sleep 1
    done
} | rasterctl run -
