#!/bin/sh
# A lobby sign: cross-fading photos, a logo, a clock, and a ticker of the lines of a file.
# Usage: lobby-sign.sh PHOTO-FOLDER LOGO FEED-FILE [SECONDS-A-PHOTO]
# Each round draws everything, so it follows the files, the screen's size and restarts of rasterd.
photos=${1:?name a folder of photos} logo=${2:?name a logo} feed=${3:?name a feed file}
seconds=${4:-8}

field() { sed -n "s/^$1 \([0-9]*\).*/\1/p"; }

draw_overlay() {
    top=$((h - 64)) window=$((w - 160))
    news=" $(awk 'NF { printf "%s   •   ", $0 }' "$feed" | tr -d '\r' | head -c 4000)"
    length=$(rasterctl measure-text --font-size 32 "$news" | field width)
    length=$((length < window ? window : length > 16384 ? 16384 : length))
    rasterctl "layer bar 0 $top $w 64; layer-z bar 2; clear #000b; font 32; align center middle" \
        \; text $((w - 80)) 32 "$(date +%H:%M)" \
        \; "layer ticker 0 $top $length 64; layer-z ticker 3; clear; align left middle" \
        \; text 0 32 "$news" \; "layer-window ticker $window 64; layer-marquee ticker 80 0"
    rasterctl 'layer logo 24 24 200 100; layer-z logo 2; clear; image 0 0' "$logo" 200 100 contain
}

# The new photo fades in over the old one, and then takes its place on the base layer.
show_photo() {
    rasterctl "layer photo 0 0 $w $h; clear black; image 0 0" "$1" "$w" "$h" cover \
        \; 'layer-opacity photo 0; layer-fade photo 1 1.5 ease-in-out; settle' \
        \; 'layer base; clear; image 0 0' "$1" "$w" "$h" cover \; layer-opacity photo 0
}

while :; do
    for photo in "$photos"/*; do
        until info=$(rasterctl info); do sleep 1; done
        w=$(echo "$info" | field width) h=$(echo "$info" | field height)
        draw_overlay
        show_photo "$photo" || { sleep 1 && continue; }
        # This waits out the photo's time, unless the daemon restarts or the screen is resized.
        rasterctl events --no-input --timeout "$seconds" | read -r _
    done
done
