"""Pipes a DuckDB query through fit and assign as Arrow, and queries the result.

    pip install duckdb pyarrow
    python examples/duckdb/pipes.py
"""

import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
import pyarrow as pa

ROOT = Path(__file__).resolve().parents[2]
FLOWERS = "SELECT species, petal_length, petal_width FROM read_csv(?)"
TALLY = "SELECT cluster, mode(species), count(*) FROM labelled GROUP BY 1 ORDER BY 1"


def start(*args):
    command = ["deno", "run", "-A", ROOT / "cli.ts", *args]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def feed(process):
    """Streams the query's batches to the process."""
    with process.stdin, duckdb.connect() as database:
        result = database.execute(FLOWERS, [str(ROOT / "fixtures/iris.csv")])
        batches = result.to_arrow_reader()
        with pa.ipc.new_stream(process.stdin, batches.schema) as stream:
            for batch in batches:
                stream.write_batch(batch)


def check(process):
    """A stream that stops between batches looks whole; the exit code tells."""
    if process.wait() != 0:
        raise SystemExit(process.returncode)


with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as threads:
    model = Path(folder) / "model.arrow"
    fit = start("fit", "-", "-k", "3", "--output", model)
    feed(fit)
    check(fit)

    # Rows come back while they still go in, so another thread feeds them.
    assign = start("assign", "-", "--model", model, "--format", "arrow")
    feeding = threads.submit(feed, assign)
    labelled = pa.ipc.open_stream(assign.stdout)
    tally = duckdb.sql(TALLY).fetchall()
    feeding.result()
    check(assign)

for row in tally:
    print(*row)
