#!/bin/sh
# Runs a kiosk on a virtual display, and prints the address of a page on which to see and touch it.
# Usage, in a built checkout: live.sh [PROGRAM [ARGUMENT...]]
set -eu
build=${RASTERD_BUILD:-$(dirname "$0")/../../../build}
[ $# -gt 0 ] || set -- "$build/clients/examples/touch/kiosk"
work=$(mktemp -d)
export RASTERD_SOCKET="$work/socket"
pids=
trap 'kill $pids 2>/dev/null || true; wait; rm -r "$work"' EXIT
trap 'exit 0' INT TERM

"$build/src/server/rasterd" --backend virtual --size 800x480 &
pids=$!
"$build/clients/rasterctl/rasterctl" wait
"$@" &
pids="$! $pids"
"$build/clients/rasterview/rasterview" --control --port 0 &
pids="$! $pids"
wait $!
