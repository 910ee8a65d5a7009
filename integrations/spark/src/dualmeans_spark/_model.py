import json
import os
import uuid
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pyspark.ml import Model
from pyspark.sql import DataFrame

from ._program import call
from ._transform import add_labels

Missing = Literal["error", "skip", "mean"]

# The JSON form of the TypeScript `Model`.
Fields = dict[str, Any]


class KMeansModel(Model):
    """The result of `fit` or `load`.

    `transform(df)` adds `cluster`, the nearest center, and `distance`, the
    distance to it in the model's space.
    """

    def __init__(self, fields: Fields, missing: Missing | None = None) -> None:
        super().__init__()
        self._fields = fields
        self._missing = missing

    @property
    def columns(self) -> list[str]:
        """The feature columns, in the order of a center's coordinates."""
        return list(self._fields["columns"])

    @property
    def centers(self) -> NDArray[np.float64]:
        """One row per cluster, in input units; fewer than k if rows repeat.

        A categorical column has the share of each of its `categories`.
        """
        return np.array(self._fields["centers"], dtype=np.float64)

    @property
    def categories(self) -> dict[str, list[str | None]]:
        """The values of each categorical column, in the order of their shares."""
        features = self._fields["features"]
        return {
            it["name"]: list(it["categories"]) for it in features if "categories" in it
        }

    @property
    def counts(self) -> list[int]:
        """Rows per cluster."""
        return list(self._fields["counts"])

    @property
    def rows(self) -> int:
        """Rows that were clustered."""
        return int(self._fields["rows"])

    @property
    def skipped_rows(self) -> int:
        """Rows left out for a missing value."""
        return int(self._fields["skippedRows"])

    @property
    def cost(self) -> float:
        """The weighted sum of squared distances to the centers."""
        return float(self._fields["cost"])

    @property
    def cost_is_exact(self) -> bool:
        """If false, `cost` is an upper bound, and counts are of whole cells."""
        return bool(self._fields["costIsExact"])

    @property
    def seconds(self) -> dict[str, float]:
        """Wall time per stage, and `total`."""
        return dict(self._fields["seconds"])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the Arrow model file on the driver, whole or not at all."""
        content = call("save", {"model": self._fields})
        target = Path(path)
        draft = target.with_name(f".dualmeans-{uuid.uuid4()}.part")
        try:
            draft.write_bytes(content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)

    def _transform(self, dataset: DataFrame) -> DataFrame:
        options = {"missing": self._missing} if self._missing else {}
        request = {"model": self._fields, "options": options}
        return add_labels(dataset, request, self.columns)


def load(
    path: str | os.PathLike[str], *, missing: Missing | None = None
) -> KMeansModel:
    """Opens a model file on the driver, from `save` or from `cli.ts fit`.

    With `missing="skip"`, `transform` labels a row with a missing value null.
    That is the default if the fit skipped rows.
    """
    content = Path(path).read_bytes()
    fields = json.loads(call("load", {"origin": f"the model {path}"}, [content]))
    return KMeansModel(fields, missing)
