"""Column types and options, on cases that can be done on paper."""

import datetime
from decimal import Decimal

import numpy as np
import pytest
from pyspark.ml import Pipeline
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.linalg import Vectors, VectorUDT
from pyspark.sql.types import StructType

from dualmeans_spark import DualmeansError, KMeans, fit


@pytest.fixture(scope="module")
def frame(spark):
    """Two partitions, which hold the first and the second half of the rows."""
    return lambda rows, schema: spark.createDataFrame(
        spark.sparkContext.parallelize(rows, 2), schema
    )


def test_numbers_arrays_and_vectors_mix_and_other_columns_pass(frame):
    schema = (
        StructType.fromDDL("`a.b` int, `p``q` decimal(5,2), list array<float>")
        .add("vector", VectorUDT())
        .add("Cluster", "string", metadata={"note": "kept"})
        .add("day", "date")
    )
    day = datetime.date(2020, 2, 29)
    rows = [
        (0, Decimal("0.50"), [0.0, 1.0], Vectors.dense(0, 0), "é", day),
        (2, Decimal("0.50"), [0.0, 1.0], Vectors.sparse(2, {}), None, day),
        (9, Decimal("1.25"), [4.0, 4.0], Vectors.sparse(2, {1: 7}), "=c", None),
    ]
    df = frame(rows, schema)
    model = fit(df, 2)
    assert model.columns == ["a.b", "p`q", "list", "vector"]
    assert model.centers.tolist() == [[1, 0.5, 0, 1, 0, 0], [9, 1.25, 4, 4, 0, 7]]
    assert (model.cost, model.cost_is_exact, model.counts) == (2, True, [2, 1])
    with pytest.warns(UserWarning, match="cluster_"):
        labelled = model.transform(df)
    assert labelled.schema.fields[:-2] == schema.fields
    assert labelled.columns[-2:] == ["cluster_", "distance"]
    labels = [(0, 1), (0, 1), (1, 0)]
    assert labelled.collect() == [a + b for a, b in zip(rows, labels, strict=True)]


def test_skipping_survives_a_partition_of_null_vectors(frame):
    schema = StructType().add("features", VectorUDT()).add("w", "double")
    rows = [(None, 1.0), (None, 1.0), (Vectors.dense(0), 3.0), (Vectors.dense(4), 1.0)]
    df = frame(rows, schema)
    with pytest.warns(UserWarning, match="Skipped 2 rows"):
        model = fit(df, 1, weight="w", missing="skip")
    assert (model.centers.tolist(), model.cost) == ([[1]], 12)
    assert (model.rows, model.skipped_rows) == (2, 2)
    labels = [row[2:] for row in model.transform(df).collect()]
    assert labels == [(None, None), (None, None), (0, 1), (0, 3)]


def test_weighted_cosine_passes_keep_centers_of_length_1(points, partitioned):
    rows = points[:6_000].copy()
    rows[:, -1] = weights = np.abs(rows[:, -1])
    df = partitioned([*np.array_split(rows, 2), np.full((3, 8), np.nan)])
    with pytest.warns(UserWarning, match="Skipped 3 rows"):
        model = fit(df, 5, weight="x7", metric="cosine", missing="skip")
    np.testing.assert_allclose(np.linalg.norm(model.centers, axis=1), 1)
    units = rows[:, :-1] / np.linalg.norm(rows[:, :-1], axis=1, keepdims=True)
    squares = 2 - 2 * (units @ model.centers.T).max(1)
    assert model.cost == pytest.approx(weights @ squares, rel=1e-9)


def test_arrays_of_another_length_in_another_partition_are_refused(frame):
    df = frame([([1.0],), ([1.0, 2.0],)], "v array<double>")
    with pytest.raises(DualmeansError, match=r'"v\[2\]".*"v\[1\]"'):
        fit(df, 1)


def test_the_columns_of_the_input_can_still_be_referred_to(frame):
    rows = [(0.0, (True,), 1, 2), (2.0, (True,), 3, 4), (9.0, (False,), 5, 6)]
    df = frame(rows, "x double, pos struct<up: boolean>, a int, b int")
    model = fit(df, 2, columns=["x", "pos.up"])
    assert model.centers.tolist() == [[1, 1], [9, 0]]
    df = df.toDF("x", "pos", "twice", "twice")
    labelled = model.transform(df)
    assert labelled.columns == [*df.columns, "cluster", "distance"]
    chosen = labelled.where("cluster = 0").select(df.x, df["pos.up"], "distance")
    assert chosen.collect() == [(0, True, 1), (2, True, 1)]


def test_names_follow_the_case_rule_of_the_session(spark, frame):
    df = frame([(0.0, 3, "a"), (4.0, 1, "b")], "Size double, W int, Cluster string")
    model = fit(df, 1, weight="w")
    assert (model.columns, model.centers.tolist()) == (["Size"], [[1]])
    shouting = df.toDF("SIZE", "W", "NOTE")
    assert [row.distance for row in model.transform(shouting).collect()] == [1, 3]
    twins = df.toDF("SIZE", "Size", "note")
    assert [row.distance for row in model.transform(twins).collect()] == [2, 0]
    with pytest.raises(DualmeansError, match="exactly one column 'size'"):
        fit(twins, 1, columns="size")
    spark.conf.set("spark.sql.caseSensitive", "true")
    try:
        assert model.transform(df).columns[-2:] == ["cluster", "distance"]
        with pytest.raises(DualmeansError, match="exactly one column 'Size'"):
            model.transform(shouting)
    finally:
        spark.conf.unset("spark.sql.caseSensitive")


def test_it_is_a_stage_of_a_pipeline(frame):
    df = frame([(0.0, 100), (2.0, 0), (9.0, 50)], "x double, other int")
    kmeans = KMeans(3, effort="fast")
    assemble = VectorAssembler(inputCols=["x"], outputCol="features")
    fitted = Pipeline(stages=[assemble, kmeans]).fit(df, {kmeans.k: 2})
    assert [row.cluster for row in fitted.transform(df).collect()] == [0, 0, 1]


@pytest.mark.parametrize(
    ("options", "code", "message"),
    [
        ({"df": [[1.0]]}, "INVALID_SOURCE", "not a Spark DataFrame"),
        ({"k": 0}, "INVALID_OPTION", "k option .* an integer"),
        ({"k": 2.5}, "INVALID_OPTION", "cannot be 2.5"),
        ({"passes": -1}, "INVALID_OPTION", "passes option cannot be -1"),
        ({"fan_in": 1}, "INVALID_OPTION", "fan_in option cannot be 1"),
        ({"effort": "most"}, "INVALID_OPTION", "one of fast, default, best"),
        ({"columns": ["x", "x"]}, "INVALID_OPTION", "different names"),
        ({"columns": "y"}, "UNKNOWN_COLUMN", r"'y'.*\['x', 'name'\]"),
        ({"columns": "name"}, "UNSUPPORTED_INPUT", "unusable type string"),
        ({"weight": "x"}, "NO_FEATURES", "no numeric"),
        ({"k": np.int64(2)}, "NO_ROWS", "has no rows"),
    ],
)
def test_bad_requests_fail_on_the_driver(spark, options, code, message):
    df = spark.sql("select 1.0 as x, 'a' as name where false")
    with pytest.raises(DualmeansError, match=message) as caught:
        fit(**{"df": df, "k": 2, **options})
    assert caught.value.code == code


def test_categories_and_means_span_partitions(frame):
    rows = [(0.0, "cat"), (0.0, "cat"), (0.0, "cat"), (None, None), (12.0, "dog")]
    df = frame(rows, "x double, pet string")
    with pytest.warns(UserWarning):
        model = fit(df, 2, categorical="pet", missing="mean")
    assert model.categories == {"pet": ["cat", "dog", None]}
    assert model.centers.tolist() == [[0.75, 0.75, 0, 0.25], [12, 0, 1, 0]]
    assert [row.cluster for row in model.transform(df).collect()] == [0, 0, 0, 0, 1]


def test_passes_measure_categories_means_and_places(frame):
    random = np.random.default_rng(1)
    places = random.uniform(-80, 80, size=(4000, 2)).tolist()
    rows = [(*it, it[0] if i % 5 else None, i % 3) for i, it in enumerate(places)]
    df = frame(rows, "lon double, lat double, x double, code int")
    with pytest.warns(UserWarning):
        mixed = fit(df, 2, columns="x", categorical="code", missing="mean")
    distances = np.array([row.distance for row in mixed.transform(df).collect()])
    assert mixed.cost == pytest.approx(np.sum(distances**2))

    geo = fit(df, 2, metric="geo")
    assert geo.columns == ["lat", "lon"]
    arcs = np.array([row.distance for row in geo.transform(df).collect()])
    diameter = 2 * 6371.0088
    assert geo.cost == pytest.approx(np.sum((diameter * np.sin(arcs / diameter)) ** 2))
