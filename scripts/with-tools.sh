#!/usr/bin/env bash
# Runs a command with the tools that scripts/setup.sh installed.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
cache="${INTERLEAVE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/interleave}"
export PATH="$cache/bin:$root/node_modules/.bin:$PATH"
if [ -f "$cache/wasm.env" ]; then
    # shellcheck source=/dev/null
    . "$cache/wasm.env"
fi
exec "$@"
