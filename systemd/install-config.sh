#!/bin/sh
# Usage: install-config.sh SOURCE TARGET
# For 'meson install', which would otherwise overwrite a config file that was edited.
set -eu
[ -e "${DESTDIR:-}$2" ] || install -D -m 644 "$1" "${DESTDIR:-}$2"
