#!/bin/sh
# Segments customers, from CSV to labelled Arrow.
#
#     sh examples/customer_segments/segment.sh FOLDER
set -eu
here=$(dirname "$0")
out=${1:?name a folder for the results}
dualmeans() { deno run -A "$here/../../cli.ts" "$@"; }

mkdir -p "$out"
deno run "$here/customers.ts" >"$out/customers.csv"

# Orders, euros and days are different units, so each gets variance 1.
dualmeans fit "$out/customers.csv" -k 2..8 --standardize --missing skip \
  --output "$out/model.arrow"

# Every row and column comes back. A customer with a gap gets no segment.
dualmeans assign "$out/customers.csv" --model "$out/model.arrow" \
  --output "$out/segments.arrow"
