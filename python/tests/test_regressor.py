import pandas as pd
import pytest
from numpy.testing import assert_allclose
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
