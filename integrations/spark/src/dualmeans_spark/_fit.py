import json
import warnings
from collections.abc import Sequence
from numbers import Integral
from time import perf_counter
from typing import Any, Literal

from pyspark.ml import Estimator
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.sql import DataFrame

from ._columns import by_position, default_features, find_widths, number_columns
from ._errors import DualmeansError
from ._model import Fields, KMeansModel, Missing
from ._names import Names
from ._program import Request, call
from ._tree import Scanner


def _integer(name: str, value: object, least: int) -> int:
    """Admits NumPy's integers too, which JSON would not."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        if int(value) >= least:
            return int(value)
    raise DualmeansError(
        "INVALID_OPTION",
        f"Cannot run as {name} must be an integer of {least} or more: "
        f"received {value!r}",
    )


def _refine(scanner: Scanner, request: Request, model: Fields, passes: int) -> Fields:
    """Lloyd passes over all rows. The last only measures."""
    centers = model["centers"]
    for _ in range(passes):
        request = {**request, "model": {**model, "centers": centers}}
        tallies = scanner.scan("tally", "add", request)
        step = json.loads(call("step", request, tallies))
        model = step["model"]
        if step["next"] == centers:
            break
        centers = step["next"]
    return model


def fit(
    df: DataFrame,
    k: int,
    *,
    columns: str | Sequence[str] | None = None,
    weight: str | None = None,
    missing: Missing = "error",
    standardize: bool = False,
    metric: Literal["euclidean", "cosine"] = "euclidean",
    seed: int = 0,
    effort: Literal["fast", "default", "best"] = "default",
    passes: int = 2,
    fan_in: int = 16,
) -> KMeansModel:
    """Finds k centers, in one scan of `df` and at most `passes` more.

    Args:
        columns: Numeric, array or ML vector columns. The default is `features`
            if there is one, and otherwise every such column.
        weight: A column of non-negative row weights.
        missing: What to do with a null, NaN or infinite feature.
        standardize: Give every coordinate variance 1 first.
        metric: With "cosine", rows count by direction.
        seed: The seed of all random choices.
        effort: How much work to spend on a lower cost.
        passes: 0 leaves the cost an upper bound, 1 measures it exactly, and
            each further pass first moves the centers by a Lloyd step.
        fan_in: The most summaries that one task merges, or the driver holds.
    """
    started = perf_counter()
    if not isinstance(df, DataFrame):
        raise DualmeansError(
            "INVALID_SOURCE",
            f"Cannot read a {type(df).__module__}.{type(df).__name__} as it is not "
            "a Spark DataFrame: convert it with spark.createDataFrame",
        )
    passes, fan_in = _integer("passes", passes, 0), _integer("fan_in", fan_in, 2)
    if columns is None:
        columns = default_features(df, weight)
    known = Names(df)
    named = [columns] if isinstance(columns, str) else columns
    features = [known.spell(name) for name in named]
    weight = weight and known.spell(weight)
    options = {
        "k": _integer("k", k, 1),
        "columns": features,
        **({} if weight is None else {"weight": weight}),
        "missing": missing,
        "standardize": standardize,
        "metric": metric,
        "seed": _integer("seed", seed, 0),
        "effort": effort,
    }
    request: Request = {"origin": "the partitions' summaries", "options": options}
    call("check", request)
    names = features if weight is None or weight in features else [*features, weight]
    rows = by_position(df).select(number_columns(df, names))
    if missing == "skip":
        request = {**request, "widths": find_widths(rows, len(features))}
    scanner = Scanner(rows, names, fan_in)

    summaries = scanner.scan("summarize", "summarize", request)
    if not summaries:
        raise DualmeansError(
            "NO_ROWS",
            "Cannot cluster as the DataFrame has no rows: check what produces it",
        )
    summarized = perf_counter()
    model: Fields = json.loads(call("solve", request, summaries))
    solved = perf_counter()
    if not model["costIsExact"]:
        model = _refine(scanner, request, model, passes)
    model["ignoredColumns"] = [name for name in df.columns if name not in names]
    model["seconds"] = {
        "summarize": summarized - started,
        "solve": solved - summarized,
        "reread": perf_counter() - solved,
        "total": perf_counter() - started,
    }
    for message in model["warnings"]:
        warnings.warn(message, stacklevel=2)
    return KMeansModel(model, missing)


class KMeans(Estimator[KMeansModel]):
    """`fit` as a stage of a pyspark.ml Pipeline. It takes the same options."""

    k: Param[int] = Param(
        Params._dummy(), "k", "the number of clusters", TypeConverters.toInt
    )

    def __init__(self, k: int, **options: Any) -> None:
        super().__init__()
        self._set(k=k)
        self._options = options

    def _fit(self, dataset: DataFrame) -> KMeansModel:
        return fit(dataset, self.getOrDefault(self.k), **self._options)
