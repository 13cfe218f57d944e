#!/usr/bin/env bash
# Time and peak memory on ten years of simulated one-minute readings, beside pandas,
# and of fleet on 200 exchangers. It needs Go, GNU time, Debian's python3-pandas and 3 GB of disk.
# Give "history" or "fleet" to run one part.
set -euo pipefail
cd "$(dirname "$0")/.."
# All is to be fitted afresh, every time.
export FOULCAST_CACHE=off
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/" ./cmd/foulcast ./cmd/foulcast/internal/simplant

measure() {
	/usr/bin/time -o "$work/time" -f '%e %M' "${@:2}" >/dev/null 2>"$work/log" || { cat "$work/log"; return 1; }
	awk -v what="$1" '{ printf "%-34s %7.1f s %6.0f MiB\n", what, $1, $2 / 1024 }' "$work/time"
}

if [ "${1:-history}" = history ]; then
	"$work/simplant" -days 3473 -interval 1m "$work/long"
	long="$work/long/E-001"
	head -n 5000001 "$long/history.csv" >"$work/5m.csv"
	head -n 500001 "$long/history.csv" >"$work/500k.csv"
	with=(-e "$long/exchanger.toml")
	measure "derive, 500,000 readings" "$work/foulcast" derive "$work/500k.csv" "${with[@]}" -o "$work/small.csv"
	measure "derive, 5,000,000 readings" "$work/foulcast" derive "$work/5m.csv" "${with[@]}" -o "$work/ours.csv"
	measure "pandas, 5,000,000 readings" benchmarks/derive_pandas.py "$work/5m.csv" "$long/exchanger.toml" "$work/theirs.csv"
	# The pandas version takes Kern's films as they are, so it is compared with a run that does too.
	printf '\n[screening]\ncalibrate = false\n' | cat "$long/exchanger.toml" - >"$work/plain.toml"
	"$work/foulcast" derive "$work/500k.csv" -e "$work/plain.toml" -o "$work/plain.csv" 2>/dev/null
	/usr/bin/python3 - "$work/plain.csv" "$work/theirs.csv" <<-'PYTHON'
		import sys, pandas as pd
		ours, theirs = (pd.read_csv(f, usecols=["rf_m2k_w"], nrows=500_000).rf_m2k_w for f in sys.argv[1:])
		print(f"largest difference in Rf: {(ours - theirs).abs().max():.1e} m2K/W")
		sys.exit(not (ours - theirs).abs().max() < 1e-6)
	PYTHON
	measure "train, 5,000,000 readings" "$work/foulcast" train "$work/5m.csv" "${with[@]}" -o "$work/model.json"
	measure "forecast, 5,000,000 readings" "$work/foulcast" forecast "$work/5m.csv" "${with[@]}"
	measure "report, 5,000,000 readings" "$work/foulcast" report "$work/5m.csv" "${with[@]}" -o "$work/report.html"
	cat "$work/log"
fi
if [ "${1:-fleet}" = fleet ]; then
	"$work/simplant" -exchangers 200 "$work/plant"
	measure "fleet, 200 exchangers" "$work/foulcast" fleet "$work/plant"
fi
