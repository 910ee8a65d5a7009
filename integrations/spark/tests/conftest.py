import subprocess
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from deno import find_deno_bin

from local_cluster import start_cluster

CLI = Path(__file__).parents[3] / "cli.ts"


@pytest.fixture(scope="session")
def spark():
    session = start_cluster(
        1024,
        {
            "spark.sql.shuffle.partitions": "2",
            "spark.sql.execution.arrow.maxRecordsPerBatch": "3000",
            "spark.task.maxFailures": "2",
            # The jobs are too short to repay the optimizing compiler.
            "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
            "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1",
        },
    )
    yield session
    session.stop()


@pytest.fixture(scope="session")
def cli():
    """Runs cli.ts, and returns its standard output."""

    def run(*args):
        command = [find_deno_bin(), "run", "-A", "--quiet", CLI, *map(str, args)]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout

    return run


@pytest.fixture(scope="session")
def points():
    """Overlapping groups of uneven size, more of them than any test's k."""
    random = np.random.default_rng(1)
    groups = (60 * random.random(120_000) ** 2).astype(int)
    return 3 * random.normal(size=(60, 8))[groups] + random.normal(size=(120_000, 8))


@pytest.fixture(scope="session")
def points_file(points, tmp_path_factory):
    path = tmp_path_factory.mktemp("points") / "points.parquet"
    pq.write_table(pa.table({f"x{i}": x for i, x in enumerate(points.T)}), path)
    return path


@pytest.fixture(scope="session")
def partitioned(spark, tmp_path_factory):
    """Makes a DataFrame with just these arrays of points as its partitions."""

    def make(parts):
        folder = tmp_path_factory.mktemp("parts")
        for i, part in enumerate(parts):
            np.save(folder / f"{i}.npy", part)
        names = [f"x{i}" for i in range(parts[0].shape[1])]

        def read(batches):
            for batch in batches:
                for i in batch["id"].to_pylist():
                    columns = list(np.load(folder / f"{i}.npy").T)
                    yield pa.record_batch(columns, names=names)

        schema = ", ".join(f"{name} double" for name in names)
        return spark.range(len(parts), numPartitions=len(parts)).mapInArrow(
            read, schema
        )

    return make
