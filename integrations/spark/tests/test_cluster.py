"""Quality, exactness and fault tolerance, on separate executor processes."""

import json
import os

import numpy as np
import pyarrow as pa
import pytest
from pyspark import TaskContext
from pyspark.errors import PythonException

from dualmeans_spark import DualmeansError, fit, load
from dualmeans_spark._tree import Scanner

K = 25


def nearest(points, centers):
    squares = np.stack([((points - center) ** 2).sum(1) for center in centers], 1)
    return squares.argmin(1), squares.min(1)


@pytest.fixture(scope="module")
def one_machine_cost(cli, points_file):
    model = json.loads(cli("fit", points_file, "-k", K, "--format", "json"))
    assert model["costIsExact"]
    return model["cost"]


def test_tasks_run_in_two_executor_processes(spark):
    def daemon(_):
        return [os.getppid()]

    # The two tasks of a barrier stage must run at once, on one core each.
    tasks = spark.sparkContext.parallelize(range(2), 2).barrier()
    assert len(set(tasks.mapPartitions(daemon).collect())) == 2
    assert spark.conf.get("spark.driver.host") == "127.0.0.1"


def sort(points):
    return points[points[:, 0].argsort()]


LAYOUTS = {
    "even": lambda points: np.array_split(points, 4),
    "sorted": lambda points: np.array_split(sort(points), 7),
    "skewed": lambda points: np.split(sort(points), [1, 30, 900, 118_000]),
    "empty": lambda points: np.split(points, [0, 0, 0, 0, 70_000, 70_000, 120_000]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_scan_costs_within_2_percent_of_one_machine(
    layout, points, partitioned, one_machine_cost
):
    model = fit(partitioned(LAYOUTS[layout](points)), K, passes=0, fan_in=4)
    cost = nearest(points, model.centers)[1].sum()
    print(f"{layout}: {cost / one_machine_cost:.4f} of the one-machine cost")
    assert cost <= 1.02 * one_machine_cost
    assert not model.cost_is_exact
    assert cost <= model.cost
    assert model.rows == sum(model.counts) == len(points)


def test_the_driver_gets_at_most_fan_in_summaries_of_all_rows(points, partitioned):
    df = partitioned(np.array_split(points[:5_000], 5))
    request = {"origin": "summaries", "options": {"k": 3}}
    parts = Scanner(df, df.columns, 2).scan("summarize", "summarize", request)
    rows = [pa.ipc.open_stream(part).read_all()["count"].to_numpy() for part in parts]
    assert [counts.sum() for counts in rows] == [4_000, 1_000]
    assert [len(counts) for counts in rows] == [1_000, 1_000]


def test_passes_take_lloyd_steps_and_give_the_exact_cost(points, partitioned):
    df = partitioned(np.split(points, [0, 50_000]))
    start = fit(df, K, passes=0, fan_in=2).centers
    model = fit(df, K, fan_in=2)
    labels, before = nearest(points, start)
    means = [points[labels == cluster].mean(0) for cluster in range(K)]
    np.testing.assert_allclose(model.centers, means, atol=1e-10)
    labels, after = nearest(points, model.centers)
    assert model.cost_is_exact
    assert model.cost == pytest.approx(after.sum(), rel=1e-10)
    assert model.cost < before.sum()
    assert model.counts == np.bincount(labels).tolist()


def test_retried_tasks_give_the_same_model(points, partitioned, tmp_path):
    df = partitioned(np.array_split(points[:45_000], 3))

    def fail_once_midway(batches):
        task = TaskContext.get()
        for i, batch in enumerate(batches):
            if (task.partitionId(), task.attemptNumber(), i) == (0, 0, 4):
                (tmp_path / f"stage-{task.stageId()}").touch()
                raise RuntimeError("injected failure")
            yield batch

    steady = fit(df, K, passes=1, fan_in=2)
    retried = fit(df.mapInArrow(fail_once_midway, df.schema), K, passes=1, fan_in=2)
    assert len(list(tmp_path.iterdir())) == 2, "the scan and the pass each fail"
    assert retried.centers.tolist() == steady.centers.tolist()
    assert (retried.counts, retried.cost) == (steady.counts, steady.cost)
    assert retried.rows == sum(retried.counts) == 45_000


def test_a_failing_child_fails_the_job_with_its_message(points, partitioned):
    parts = [points[:10], points[:60_000].copy()]
    parts[1][6, 2] = np.nan
    message = r'row 7 of partition 1, column "x2" is missing.*\[MISSING_VALUE\]'
    with pytest.raises(PythonException, match=message):
        fit(partitioned(parts), K)


def test_a_dataframe_that_changes_between_passes_is_refused(spark, tmp_path):
    def shrink(batches):
        is_again = (tmp_path / "read").exists()
        (tmp_path / "read").touch()
        return (batch.slice(int(is_again)) for batch in batches)

    df = spark.range(2_000, numPartitions=1).mapInArrow(shrink, "id long")
    with pytest.raises(DualmeansError, match="1999 rows instead of 2000") as caught:
        fit(df, 3, passes=1)
    assert caught.value.code == "SOURCE_CHANGED"


def test_model_files_pass_between_spark_and_the_command_line(
    spark, cli, points, points_file, tmp_path
):
    df = spark.read.parquet(str(points_file))
    model = fit(df, K, standardize=True, passes=1)
    model.save(tmp_path / "spark.arrow")
    output = cli(
        "assign", points_file, "--model", tmp_path / "spark.arrow", "--format", "arrow"
    )
    expected = pa.ipc.open_stream(output).read_all()
    assert model.transform(df).toArrow().to_pydict() == expected.to_pydict()
    scales = 1 / points.std(0)
    cost = nearest(points * scales, model.centers * scales)[1].sum()
    assert model.cost == pytest.approx(cost, rel=1e-9)

    cli("fit", points_file, "-k", 4, "--output", tmp_path / "cli.arrow")
    loaded = load(tmp_path / "cli.arrow")
    sizes = loaded.transform(df).groupBy("cluster").count().collect()
    assert [size for _, size in sorted(sizes)] == loaded.counts


def test_a_model_with_limits_on_sizes_keeps_its_prices(
    spark, cli, points, points_file, tmp_path
):
    path = tmp_path / "even.arrow"
    cli("fit", points_file, "-k", 4, "--max-size", 30_000, "--output", path)
    model = load(path)
    df = spark.read.parquet(str(points_file))
    sizes = model.transform(df).groupBy("cluster").count().collect()
    assert [size for _, size in sizes] == pytest.approx([30_000] * 4, abs=30)
    assert np.bincount(nearest(points, model.centers)[0]).max() > 30_300
