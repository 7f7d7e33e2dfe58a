#!/usr/bin/env bash
# Lints and type-checks the Python plug-ins as "marey editors install" lays them out. Needs pyflakes3, mypy and PyQt5.
set -euo pipefail
cd "$(dirname "$0")/.."
pyflakes3 plugins/editors tests/slow/editors

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export XDG_CONFIG_HOME="$work"
deno run --allow-all cli.ts editors install krita --profile "$work/krita" 2>/dev/null
deno run --allow-all cli.ts editors install gimp --profile "$work/3.0" 2>/dev/null
check() { mypy --config-file plugins/editors/mypy.ini --cache-dir "$work/cache" "$@"; }
check --always-false IS_QT6 "$work/krita/pykrita/marey"
check "$work/3.0/plug-ins/marey"
