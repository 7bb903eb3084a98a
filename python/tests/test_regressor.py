import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils.estimator_checks import parametrize_with_checks

import sparsesimplex as ss


@pytest.mark.filterwarnings("ignore::sparsesimplex.SimplexWarning")
@parametrize_with_checks([ss.SimplexRegressor()])
def test_scikit_learn_s_checks(estimator, check):
    check(estimator)


def test_limits_go_by_the_features_names_in_a_pipeline(blend):
    X, y, _ = blend
    frame = pd.DataFrame(X, columns=list("abcdef"))
    regressor = ss.SimplexRegressor(options={"bounds": {"a": {"max": 0.25}}, "ignore": "b"})
    pipeline = make_pipeline(FunctionTransformer(), regressor).fit(frame, y)
    assert_allclose(regressor.coef_[:2], [0.25, 0])
    assert_allclose(pipeline.predict(frame), X @ regressor.coef_)


def test_a_grid_search_runs_in_worker_processes(blend):
    X, y, weights = blend
    search = GridSearchCV(ss.SimplexRegressor(), {"max_nonzero": [1, 3]}, cv=2, n_jobs=2, error_score="raise").fit(X, y)
    assert_allclose(search.best_estimator_.coef_, weights, atol=1e-13)


def test_the_options_cannot_override_a_parameter(blend):
    with pytest.raises(ValueError, match="max_nonzero is a parameter"):
        ss.SimplexRegressor(options={"max_nonzero": 3}).fit(*blend[:2])
