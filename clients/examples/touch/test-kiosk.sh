#!/bin/sh
# Usage: test-kiosk.sh KIOSK GOLDEN_FOLDER
# Tests the ordering kiosk on a private virtual display. With RECORD=1 it saves the pictures that
# later runs are compared with; look at them before you commit them.
set -eu
kiosk=$1 golden=$2
work=$(mktemp -d)
export RASTERD_SOCKET="$work/socket"
pids=
trap 'kill $pids || true; wait; rm -r "$work"' EXIT

# The kiosk draws a moment after it is touched, so a check waits for its picture.
check() {
    if [ "${RECORD:-}" ]; then
        sleep 2
        rasterctl screenshot "$golden/$1.png"
    fi
    rasterctl expect "$golden/$1.png" --wait "${PATIENCE:-10}" --diff "$1-diff.png"
}

rasterd --backend virtual --size 800x480 &
pids=$!
rasterctl wait
"$kiosk" >"$work/orders" &
pids="$! $pids"
check menu

rasterctl inject tap 270 150 # a latte
rasterctl inject tap 270 340 # a croissant
check order

rasterctl inject tap 670 430 # Place order
check thanks
grep -x 'order 1: 1 latte, 1 croissant, total 6.40' "$work/orders"
