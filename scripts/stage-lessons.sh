#!/usr/bin/env bash
# Trunk runs this after a build. The page fetches a lesson when it is opened, from lessons/ID.md.
set -euo pipefail
mkdir -p "$TRUNK_STAGING_DIR/lessons"
for file in static/lessons/*/*.md; do
    name=${file##*/}
    cp "$file" "$TRUNK_STAGING_DIR/lessons/${name#[0-9]*-}"
done
