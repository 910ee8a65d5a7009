#!/bin/sh
# Groups the embeddings of a Parquet file by direction, and labels its rows.
# Without a file, it makes one up with pyarrow.
#
#     sh examples/embeddings/topics.sh FOLDER [FILE [K]]
set -eu
here=$(dirname "$0")
out=${1:?name a folder for the results}
input=${2:-$out/documents.parquet}
dualmeans() { deno run -A "$here/../../cli.ts" "$@"; }

mkdir -p "$out"
[ $# -gt 1 ] || "${DUALMEANS_PYTHON:-python3}" "$here/documents.py" "$input"

# A row's cosine similarity to its center is 1 - distance² / 2.
dualmeans fit "$input" -k "${3:-8}" --columns embedding --metric cosine \
  --output "$out/model.arrow" --labels "$out/topics.arrow"
