"""The fit as a scikit-learn regressor. This module alone needs scikit-learn."""
from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils import validation

from ._labels import heading, is_pandas
from .jobs import fit
from .results import Result


class SimplexRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """Predicts with a blend of the features, whose weights `coef_` are non-negative and sum to one.

    The parameters are the keywords of `sparsesimplex.fit`, and `options` holds any others. `result_` is the whole result.
    """

    def __init__(
        self,
        estimator: str | None = None,
        *,
        max_nonzero: int | None = None,
        max_weight: float | None = None,
        min_weight: float | None = None,
        loss: str | None = None,
        select: str | None = None,
        sigma: float | None = None,
        set: dict[str, Any] | None = None,
        seed: int | None = None,
        options: dict[str, Any] | None = None,
    ) -> None:
        self.estimator = estimator
        self.max_nonzero = max_nonzero
        self.max_weight = max_weight
        self.min_weight = min_weight
        self.loss = loss
        self.select = select
        self.sigma = sigma
        self.set = set
        self.seed = seed
        self.options = options

    def fit(self, X: Any, y: Any) -> SimplexRegressor:
        labels = list(X.columns) if is_pandas(X) and X.ndim == 2 else None
        X, y = self._validated(X, y, y_numeric=True)
        keywords = {name: value for name, value in self.get_params(deep=False).items() if name != "options"}
        if twice := keywords.keys() & (self.options or {}).keys():
            raise ValueError(f"{min(twice)} is a parameter of its own, and must not be among the options.")

        # Bounds and groups go by the features' names. Every finite number is a value, as elsewhere in scikit-learn.
        names = [heading(label) for label in labels or range(1, X.shape[1] + 1)]
        design = X if labels is None else sys.modules["pandas"].DataFrame(X, columns=labels)
        self.result_: Result = fit(design, y, compare=None, **{"missing_code": "none", **keywords, **(self.options or {})})
        weights = dict(zip(self.result_.names, np.asarray(self.result_.weights)))
        self.coef_ = np.array([weights.get(name, 0.0) for name in names])
        self.intercept_ = 0.0
        return self

    def predict(self, X: Any) -> NDArray[np.float64]:
        validation.check_is_fitted(self)
        return np.asarray(self._validated(X, reset=False) @ self.coef_)

    def _validated(self, *data: Any, **checks: Any) -> Any:
        # The method became a function in scikit-learn 1.6.
        if hasattr(validation, "validate_data"):
            return validation.validate_data(self, *data, dtype=np.float64, **checks)
        return self._validate_data(*data, dtype=np.float64, **checks)
