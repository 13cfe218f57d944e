#!/usr/bin/env bash
# Builds an archive for each system, and their checksums, in dist/. It publishes nothing.
# Usage: scripts/release.sh [VERSION]. It needs Go, tar, and zip or Python.
set -euo pipefail
cd "$(dirname "$0")/.."
version=${1:-$(git describe --tags --always --dirty)}
dist="$PWD/dist"
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$dist"

# notices prints the licence of everything that is compiled or embedded into the binary.
notices() {
	printf '== uPlot\n\n'
	cat cmd/foulcast/internal/server/static/vendor/uPlot.LICENSE
	printf '\n== Go\n\n'
	cat "$(go env GOROOT)/LICENSE"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/foulcast | sort -u | while read -r module dir; do
		printf '\n== %s\n\n' "$module"
		find "$dir" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) -exec cat {} +
	done
}

archives=()
for target in linux/amd64 linux/arm64 windows/amd64 darwin/amd64 darwin/arm64; do
	export CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/}
	name="foulcast_${version}_${GOOS}_$GOARCH"
	mkdir "$stage/$name"
	go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/foulcast
	cp -R README.md LICENSE docs deploy "$stage/$name"
	notices >"$stage/$name/NOTICES"
	if [ "$GOOS" = windows ]; then
		archives+=("$name.zip")
		rm -f "$dist/$name.zip"
		(cd "$stage" && if command -v zip >/dev/null; then zip -qr "$dist/$name.zip" "$name"; else python3 -m zipfile -c "$dist/$name.zip" "$name"; fi)
	else
		archives+=("$name.tar.gz")
		tar -C "$stage" -czf "$dist/$name.tar.gz" "$name"
	fi
done
cd "$dist"
if command -v sha256sum >/dev/null; then sha256sum "${archives[@]}"; else shasum -a 256 "${archives[@]}"; fi | tee SHA256SUMS
