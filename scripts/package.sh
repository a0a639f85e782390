#!/usr/bin/env bash
# package.sh SITE OUT: writes the built site to the folder OUT, as an archive and as an npm package.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$2" "$work/npm"
out=$(cd "$2" && pwd)
name=interleave-site-$(node -p 'require(process.argv[1]).version' "$root/package.json")

cp -R "$1" "$work/$name"
tar -czf "$out/$name.tar.gz" -C "$work" "$name"
echo "$name.tar.gz"

mv "$work/$name" "$work/npm/dist"
cp "$root"/{package.json,README.md,LICENSE} "$work/npm"
cd "$work/npm"
# The package is built already, so it needs neither the build nor its tools.
npm pkg delete scripts devDependencies
npm pack --loglevel error --pack-destination "$out"
