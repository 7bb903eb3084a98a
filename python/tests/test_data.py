import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import sparsesimplex as ss


@pytest.mark.parametrize("form", [np.asfortranarray, np.ascontiguousarray, lambda X: X.tolist(), lambda X: X.astype(">f8"),
                                  lambda X: np.repeat(X, 2, axis=1)[:, ::2], lambda X: X.astype(object)])
def test_any_layout_gives_the_weights_and_stays_as_it_was(blend, form):
    X, y, weights = blend
    given = form(X)
    assert_allclose(ss.fit(given, y).weights, weights, atol=1e-13)
    assert np.array_equal(given, X)


def test_a_large_array_passes_whole_and_a_small_one_after_it(blend):
    X = np.random.default_rng(1).standard_normal((2100, 2100))
    assert_allclose(ss.fit(X, X[:, [0, -1]].mean(axis=1)).weights[[0, -1]], 0.5, atol=1e-12)
    assert_allclose(ss.fit(*blend[:2]).weights, blend[2], atol=1e-13)


def test_no_column_of_an_array_is_taken_for_a_label():
    X = np.column_stack([np.arange(20200101, 20200121), np.arange(20), np.ones(20)])
    assert_allclose(ss.fit(X, X[:, 1]).weights, [0, 1, 0], atol=1e-13)


def test_labels_come_back_and_pair_the_rows(blend):
    X, y, weights = blend
    frame = pd.DataFrame(X, columns=[10, 20, 30, "d", "e", "f"])
    fit = ss.fit(frame, pd.Series(y).sample(frac=1, random_state=1), ignore="f")
    pd.testing.assert_series_equal(fit.weights, pd.Series(weights[:5], frame.columns[:5], name="weight"), atol=1e-13)
    many = ss.fit(frame, pd.DataFrame({"first": y, "second": X[:, 1]})).weights
    assert_allclose([many.loc["first", 10], many.loc["second", 20]], [0.5, 1], atol=1e-12)


def test_a_column_that_is_left_out_of_an_array_keeps_its_place(blend):
    X, y, weights = blend
    X[3, 1] = np.nan
    with pytest.raises(ValueError, match='X, row 4, column 2: .* missing="drop-rows" or "drop-columns"'):
        ss.fit(X, y)
    with pytest.warns(ss.SimplexNote, match="left out for gaps") as notes:
        assert_allclose(ss.fit(X, y, missing="drop-columns").weights, weights, atol=1e-13)
    assert notes[0].filename == __file__


def test_prices_may_be_wide_long_or_under_two_levels():
    wide = pd.read_csv("examples/synthetic-prices.csv", index_col=0, parse_dates=True).iloc[:, :5]
    expected = ss.portfolio(wide)
    assert expected.fields["periods_per_year"] == 52
    with pytest.warns(ss.SimplexNote):
        for prices in wide.stack().rename("close"), pd.concat({"Open": wide**2, "Close": wide}, axis=1), wide[::-1].reset_index():
            pd.testing.assert_series_equal(ss.portfolio(prices).weights, expected.weights)
    returns = wide.pct_change().dropna()
    assert_allclose(ss.portfolio(covariance=returns.cov(), mean=returns.mean()[::-1], max_sharpe=True).weights,
                    ss.portfolio(wide, max_sharpe=True).weights, atol=1e-10)


def test_limits_and_holdings_may_be_dictionaries():
    covariance = pd.DataFrame(np.eye(3), list("ABC"), list("ABC")) * 2
    fit = ss.portfolio(covariance=covariance, groups={"A": "g", "B": ["g", "h"], "C": "k"}, bounds={"g": {"max": 0.5}, "A": {"min": 0.3}},
                       holdings={"A": 1})
    assert_allclose(fit.weights, [0.3, 0.2, 0.5], atol=1e-13)
    assert list(fit.trades["name"]) == ["A", "C", "B"]


def test_an_image_keeps_its_shape():
    random = np.random.default_rng(1)
    library, shares = random.random((12, 3)), random.dirichlet(np.ones(3), (4, 5))
    assert_allclose(ss.unmix(shares @ library.T, library).weights, shares, atol=1e-10)


def test_a_complex_state_is_not_transposed():
    fit = ss.tomography({"X": 0, "Y": 1, "Z": 0}, target=np.array([1, 1j]) / 2**0.5)
    assert_allclose(fit.state, [[0.5, -0.5j], [0.5j, 0.5]], atol=1e-8)
    assert_allclose([fit.fidelity, fit.rank], 1, atol=1e-8)


@pytest.mark.parametrize("options, message", [
    ({"max_nonzro": 3}, "Did you mean max_nonzero"), ({"max_weight": 0.1}, "No weights can sum to 1"),
    ({"estimator": "neg-l2", "set": {"lambda": -1}}, "lambda must be"), ({"header": False}, "header takes yes or no"),
    ({"prove": "no"}, "prove takes True or False")])
def test_a_bad_option_raises_the_host_s_message(blend, options, message):
    with pytest.raises(ValueError, match=message):
        ss.fit(*blend[:2], **options)


@pytest.mark.parametrize("X", [[[1, 2], [3]], np.ones((2, 2)) * 1j, np.ones((2, 2, 2)), np.ones((0, 2)), [["a", "b"]], np.ones((3, 2))])
def test_data_that_cannot_be_fitted_are_named(X):
    with pytest.raises(ValueError, match="X"):
        ss.fit(X, [1, 2])


def test_a_result_prints_draws_saves_and_outlives_its_host(blend, folder):
    fit, unseen = ss.fit(*blend[:2]), ss.fit(*blend[:2])
    assert "non-zero   3 of 6" in repr(fit) and "<svg" in fit._repr_html_()
    fit.save(folder / "weights.npy")
    assert np.array_equal(np.load("weights.npy"), fit.weights)
    ss.close()
    assert pickle.loads(pickle.dumps(fit)).svg == fit.svg
    assert unseen.svg is None and "status='optimal'" in repr(unseen)
