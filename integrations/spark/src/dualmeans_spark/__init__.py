"""k-means for PySpark DataFrames, by mergeable summaries.

`fit(df, k)` gives a model, whose `transform(df)` adds `cluster` and `distance`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._errors import DualmeansError

__all__ = ["DualmeansError", "KMeans", "KMeansModel", "fit", "load"]

if TYPE_CHECKING:
    from ._fit import KMeans, fit
    from ._model import KMeansModel, load
else:
    _MODULES = {
        "KMeans": "._fit",
        "fit": "._fit",
        "KMeansModel": "._model",
        "load": "._model",
    }

    # These load pyspark.ml, which tasks do not need, and which would take each
    # new Python worker seconds to compile from Spark's zip file.
    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULES[name], __name__), name)

    def __dir__():
        return __all__
