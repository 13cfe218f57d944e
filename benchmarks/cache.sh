#!/usr/bin/env bash
# What the cache saves, on simulated exchangers with two years of hourly readings, beside the first release.
#
#   benchmarks/cache.sh [EXCHANGERS [DISTINCT]]
#
# fleet is timed on DISTINCT exchangers, which is all of them unless given. serve gets copies of those to make up
# the number. Copies are fitted only once, but each is read, derived and restored on its own.
# It needs Go, git, curl and GNU time.
set -euo pipefail
cd "$(dirname "$0")/.."
release=b0bcf7c
count=${1:-6}
distinct=${2:-$count}
if [ "$distinct" -lt 2 ] || [ "$distinct" -gt "$count" ]; then
	echo "usage: $0 [EXCHANGERS [DISTINCT]], with DISTINCT from 2 to EXCHANGERS" >&2
	exit 2
fi
work=$(mktemp -d)
server=
trap '[ -z "$server" ] || { kill "$server"; wait "$server"; } || true; rm -rf "$work"' EXIT
export FOULCAST_CACHE="$work/cache" LC_ALL=C
plant="$work/plant"

mkdir "$work/source"
git archive "$release" | tar -x -C "$work/source"
go -C "$work/source" build -o "$work/release" ./cmd/foulcast
go build -o "$work/" ./cmd/foulcast ./cmd/foulcast/internal/simplant
"$work/simplant" -exchangers "$distinct" "$plant"
# The last hours of one export are held back, to arrive later.
export="$plant/E-001/history.csv"
tail -n 4 "$export" >"$work/later"
head -n -4 "$export" >"$work/earlier" && mv "$work/earlier" "$export"

# fleet NAME PROGRAM times it, as a share of the release's too.
fleet() {
	/usr/bin/time -o "$work/$1.time" -f '%e %U %S' "$work/$2" fleet "$plant" -o "$work/ranking.csv" >"$work/$1.said" 2>&1 ||
		{ cat "$work/$1.said"; return 1; }
	cat "$work/ranking.csv" >>"$work/$1.said"
	cat "$work/released.time" "$work/$1.time" | awk -v what="fleet, $1" '
		NR == 1 { wall = $1; cpu = $2 + $3; next }
		{ printf "%-34s %7.2f s (%.3f) %7.2f s of CPU (%.3f)\n", what, $1, $1 / wall, $2 + $3, ($2 + $3) / cpu }'
}
echo "$distinct simulated exchangers; in brackets, the share of the release's time"
fleet released release
fleet first foulcast
fleet second foulcast
cmp "$work/first.said" "$work/second.said"
echo "the second ranking and its warnings are those of the first, byte for byte"

folder() { printf '%s/E-%03d' "$plant" "$1"; }
for ((i = distinct; i < count; i++)); do
	cp -r "$(folder $((i % distinct + 1)))" "$(folder $((i + 1)))"
done
echo "serve on $count exchangers, of which $((count - distinct)) are copies, each read and restored on its own"

since() { awk -v what="$1" -v from="$2" -v to="$EPOCHREALTIME" 'BEGIN { printf "%-34s %7.2f s\n", what, to - from }'; }
# await SECONDS COMMAND... repeats the command until it succeeds.
await() {
	local end=$((SECONDS + $1))
	until "${@:2}" >/dev/null 2>&1; do
		if [ $SECONDS -gt $end ] || ! kill -0 "$server"; then
			echo "gave up on: ${*:2}" >&2
			tail "$work/log" >&2
			return 1
		fi
		sleep 0.05
	done
}
start() {
	local from=$EPOCHREALTIME
	: >"$work/log"
	"$work/foulcast" serve "$plant" --addr 127.0.0.1:0 2>"$work/log" &
	server=$!
	await 30 grep 'http://127' "$work/log"
	url=$(grep -o -m 1 'http://127.0.0.1:[0-9]*' "$work/log")
	await $((60 * count)) curl -sf "$url/healthz"
	since "$1" "$from"
}
start "first start, training the networks"
kill "$server" && wait "$server"
start "restart"
if [ -r "/proc/$server/stat" ]; then
	awk -v tick="$(getconf CLK_TCK)" '{ printf "%-34s %7.2f s\n", "  of CPU", ($14 + $15) / tick }' "/proc/$server/stat"
	awk '/VmRSS/ { printf "%-34s %7.0f MiB\n", "  in memory", $2 / 1024 }' "/proc/$server/status"
fi
up=$(curl -sf "$url/metrics" | grep -c '^foulcast_up{.*} 1$')
[ "$up" -eq "$count" ] || { echo "only $up of $count exchangers are up" >&2; exit 1; }

forecast() { curl -sf "$url/api/v1/exchangers/$1/forecast" | tr -d ' \n'; }
says() { grep "$2" <<<"$(forecast "$1")"; }
# arrive WHAT N appends the Nth of the readings held back, and waits for the forecast to start from it.
arrive() {
	local line from=$EPOCHREALTIME
	line=$(sed -n "$2p" "$work/later")
	echo "$line" >>"$export"
	await 60 says E-001 "\"time\":\"${line:0:10}T${line:11:8}Z\",\"rf"
	since "$1" "$from"
}
for n in 1 2 3; do
	arrive "a new reading shows after" $n
done
# Losing an old reading has E-002 refitted, once its file has rested for two seconds.
before=$(forecast E-002 | grep -o '"fitted_at":"[^"]*"')
sed -i 100d "$plant/E-002/history.csv"
sleep 2.6
arrive "the same during a refit" 4
says E-002 "$before" >/dev/null || echo "  but that refit had ended by then"
du -sm "$FOULCAST_CACHE" | awk '{ printf "%-34s %7d MiB\n", "the cache", $1 }'
