#!/usr/bin/env bash
# Trunk runs this after a build. The editor is one file, named by its hash so that no cache can serve an older one.
set -euo pipefail
esbuild editor=static/scripts/editor/main.ts --bundle --minify --format=esm --target=es2022 --log-level=warning \
    --loader:.css=text --loader:.c=text --loader:.pas=text --entry-names='[name]-[hash]' --outdir="$TRUNK_STAGING_DIR"
cd "$TRUNK_STAGING_DIR"
sed "s|\"./editor.js\"|\"./$(echo editor-*.js)\"|" index.html >index.new
mv index.new index.html
