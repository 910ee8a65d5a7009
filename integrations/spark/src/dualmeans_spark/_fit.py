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
        f"The {name} option cannot be {value!r}. "
        f"Set it to an integer of {least} or more.",
    )


def _spell(known: Names, names: str | Sequence[str]) -> list[str]:
    return [known.spell(it) for it in ([names] if isinstance(names, str) else names)]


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
    categorical: str | Sequence[str] = (),
    weight: str | None = None,
    missing: Missing = "error",
    standardize: bool = False,
    metric: Literal["euclidean", "cosine", "geo"] = "euclidean",
    seed: int = 0,
    effort: Literal["fast", "default", "best"] = "default",
    passes: int = 2,
    fan_in: int = 16,
) -> KMeansModel:
    """Finds k centers, in one scan of `df` and at most `passes` more.

    Args:
        columns: Numeric, array or ML vector columns. The default is `features`
            if there is one, and otherwise every such column.
        categorical: String, boolean or integer columns to add as features.
        weight: A column of non-negative row weights.
        missing: What to do with a null, NaN or infinite number. "mean" fills
            it with its column's weighted mean.
        standardize: Give every numeric coordinate variance 1 first.
        metric: With "cosine", rows count by direction. With "geo", they are a
            latitude and a longitude.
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
            f"The input is a {type(df).__module__}.{type(df).__name__}, not "
            "a Spark DataFrame. Convert it with spark.createDataFrame.",
        )
    passes, fan_in = _integer("passes", passes, 0), _integer("fan_in", fan_in, 2)
    known = Names(df)
    categorical = _spell(known, categorical)
    # The program picks a latitude and a longitude among the numeric columns.
    picks_columns = columns is None and metric == "geo"
    if columns is None:
        columns = default_features(df, weight, categorical)
    numeric = [name for name in _spell(known, columns) if name not in categorical]
    features = [*numeric, *categorical]
    weight = weight and known.spell(weight)
    options = {
        "k": _integer("k", k, 1),
        **({} if picks_columns else {"columns": features}),
        "categorical": categorical,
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
    rows = by_position(df).select(number_columns(df, names, categorical))
    if missing != "error":
        request = {**request, "widths": find_widths(rows, len(numeric))}
    scanner = Scanner(rows, names, fan_in)

    summaries = scanner.scan("summarize", "summarize", request)
    if not summaries:
        raise DualmeansError(
            "NO_ROWS",
            "The DataFrame has no rows. Check the step that produces it.",
        )
    summarized = perf_counter()
    model: Fields = json.loads(call("solve", request, summaries))
    solved = perf_counter()
    if not model["costIsExact"]:
        model = _refine(scanner, request, model, passes)
    used = [*model["columns"], weight]
    model["ignoredColumns"] = [name for name in df.columns if name not in used]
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
