#!/usr/bin/env bash
# Single-reading predictions a second, on loopback: ten seconds at rest, and ten
# while the exchanger is being retrained. It needs Go, curl and wrk.
set -euo pipefail
cd "$(dirname "$0")/.."
# All is to be fitted afresh, every time.
export FOULCAST_CACHE=off
work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; rm -rf "$work"' EXIT

go build -o "$work/foulcast" ./cmd/foulcast
"$work/foulcast" demo --out "$work/demo" >/dev/null 2>&1
mkdir -p "$work/plant/E-1"
cp "$work"/demo/{exchanger.toml,simulated-history.csv} "$work/plant/E-1"
"$work/foulcast" serve "$work/plant" --addr 127.0.0.1:0 --poll 50ms 2>"$work/log" &
await() { timeout 120 sh -c "until [ \$(grep -c '$1' '$work/log') -ge $2 ]; do sleep 0.1; done"; }
await ready 1
url="$(grep -o 'http://127.0.0.1:[0-9]*' "$work/log")/api/v1/exchangers/E-1/predict"

# The last reading again, a day later, so that the fouling laws are run as well.
history="$work/plant/E-1/simulated-history.csv"
next_day=$(date -d "$(tail -n 1 "$history" | cut -c 1-10) + 2 days" '+%F %T')
reading=$(sed -n '1p;$p' "$history" | sed "2s/^[^,]*/$next_day/")
printf 'wrk.method = "POST"\nwrk.body = [[%s]]\n' "$reading" >"$work/post.lua"
curl -sSf --data-binary "$reading" "$url" | grep -q '"status":"ok"'
load() { wrk -t1 -c32 -d10s --latency -s "$work/post.lua" "$url" | grep -E 'Requests/sec|50%|99%|Non-2xx|Socket errors'; }

echo "At rest:"
load
echo "While retraining:"
# The export changes again well before each training ends, so that one is always under way.
(for _ in $(seq 20); do touch "$history"; sleep 0.5; done) &
sleep 0.4
load
await ready 2
grep ready "$work/log"
