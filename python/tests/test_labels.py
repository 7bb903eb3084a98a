"""Each case has weights that fit exactly, and that only the right pairing finds."""
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import sparsesimplex as ss

pytestmark = pytest.mark.filterwarnings("ignore::sparsesimplex.SimplexNote")

INDEXES = {
    "count": pd.RangeIndex(40),
    "microseconds": pd.date_range("2020", periods=40, freq="us"),
    "nanoseconds": pd.date_range("2020", periods=40, freq="ns"),
    "long numbers": pd.Index(10**18 + np.arange(40)),
    "levels": pd.MultiIndex.from_product([list("pqrs"), range(10)]),
}


@pytest.mark.parametrize("kind", INDEXES)
def test_rows_are_paired_as_pandas_pairs_them(blend, kind):
    X, y, weights = blend
    frame, target = pd.DataFrame(X, INDEXES[kind]), pd.Series(y, INDEXES[kind])
    shuffled = {name: frame[name].sample(frac=1, random_state=name) for name in frame}
    for design, response in (frame, target.sample(frac=1, random_state=1)), (frame.iloc[1:], target.iloc[:-1]), (shuffled, target):
        assert_allclose(ss.fit(design, response).weights, weights, atol=1e-13)


def test_equal_instants_pair_and_so_do_the_ends_of_a_month(blend):
    X, y, weights = blend
    days = pd.date_range("2020", periods=40, tz="UTC")
    assert_allclose(ss.fit(pd.DataFrame(X, days), pd.Series(y, days.tz_convert("America/New_York"))).weights, weights, atol=1e-13)
    months = pd.date_range("2020", periods=40, freq="MS")
    assert_allclose(ss.fit(pd.DataFrame(X, months), pd.Series(y, months + pd.offsets.MonthEnd())[::-1]).weights, weights, atol=1e-13)


def test_repeated_labels_pair_only_if_they_are_the_same_throughout(blend):
    X, y, weights = blend
    frame, target = pd.DataFrame(X, np.arange(40) // 2), pd.Series(y, np.arange(40) // 2)
    assert_allclose(ss.fit(frame, target).weights, weights, atol=1e-13)
    with pytest.raises(ValueError, match="X repeats"):
        ss.fit(frame, target[::-1])
    assert_allclose(ss.fit(frame, target.set_axis(target.index[::-1]), pair_by="position").weights, weights, atol=1e-13)


def test_the_weights_of_rows_follow_their_labels():
    counts = pd.Series([1, 2, 7])
    assert_allclose(ss.mixture(pd.DataFrame(np.eye(3)), row_weights=counts[::-1]).weights, counts / 10, atol=1e-9)


@pytest.mark.parametrize("assets", [[10, 20, 30], [2, 0, 1], [1, 2, 3], list("cab")])
@pytest.mark.parametrize("form", [pd.Series, dict, lambda values: pd.Series(values).to_frame()])
def test_values_for_the_assets_follow_their_labels(assets, form):
    covariance = pd.DataFrame(2 * np.eye(3), assets, assets)
    values = form(dict(zip(assets[::-1], [0.7, 0.2, 0.1])))
    assert_allclose(ss.portfolio(covariance=covariance, holdings=values, max_turnover=0).weights[assets], [0.1, 0.2, 0.7], atol=1e-12)
    assert_allclose(ss.portfolio(covariance=covariance, mean=values, max_sharpe=True).weights[assets], [0.1, 0.2, 0.7], atol=1e-9)


def test_an_array_s_columns_have_names_and_no_numbers(blend):
    X, y, weights = blend
    for mean in {"3": 0.7, "1": 0.1, "2": 0.2}, pd.Series([0.1, 0.2, 0.7]), [0.1, 0.2, 0.7]:
        assert_allclose(ss.portfolio(covariance=2 * np.eye(3), mean=mean, max_sharpe=True).weights, [0.1, 0.2, 0.7], atol=1e-9)
    assert_allclose(ss.fit(X, y, estimator="oracle", truth=dict(zip("654321", weights[::-1]))).weights, weights, atol=1e-13)
    for options in {"bounds": {1: {"max": 0.1}}}, {"ignore": 1}:
        with pytest.raises(ValueError, match='are called "1"'):
            ss.fit(X, y, **options)


def test_a_regressor_s_limits_go_by_whole_numbers_as_labels(blend):
    X, y, _ = blend
    assert_allclose(ss.SimplexRegressor(options={"bounds": {2: {"max": 0.1}}}).fit(pd.DataFrame(X), y).coef_[2], 0.1)


def test_years_and_weeks_date_prices():
    prices = pd.read_csv("examples/synthetic-prices.csv", index_col=0).iloc[:80, :5]
    expected = ss.portfolio(prices).weights
    for index, periods in (np.arange(1940, 2020), 1), (pd.period_range("2020", periods=80, freq="W"), 52):
        fit = ss.portfolio(prices.set_axis(index)[::-1])
        assert_allclose(fit.weights, expected, atol=1e-13)
        assert fit.fields["periods_per_year"] == periods


def test_a_filtered_frame_s_row_numbers_are_no_data():
    panel = pd.read_csv("examples/synthetic-panel.csv")
    panel = panel.assign(region=panel["region"].str[1:].astype(int)).sample(frac=1, random_state=1).query("region != 7")
    weights = ss.control(panel, unit="region", time="year", outcome="sales", treated=1, start=2015).weights
    assert weights.idxmax() == 4
    blend = pd.read_csv("examples/synthetic-blend.csv").sample(50, random_state=1)
    pd.testing.assert_series_equal(ss.fit(blend, target="y").weights, ss.fit(blend.reset_index(drop=True), target="y").weights)
    sample = pd.read_csv("examples/synthetic-sample.csv").sample(100, random_state=1)
    assert_allclose(ss.density(sample).weights, ss.density(sample.to_numpy()).weights)


def test_bands_are_paired_by_wavelength():
    random = np.random.default_rng(1)
    library = pd.DataFrame(random.random((12, 3)), np.arange(400, 1000, 50))
    shares = random.dirichlet(np.ones(3), 20)
    pixels = pd.DataFrame(shares @ library.to_numpy().T, columns=library.index).iloc[:, ::-1]
    assert_allclose(ss.unmix(pixels, library).weights, shares, atol=1e-10)


def test_counts_may_be_a_frame():
    rows = [(basis, outcome, 100 if basis != "Z" else 200 * (outcome == "0")) for basis in "XYZ" for outcome in "01"]
    assert_allclose(ss.tomography(pd.DataFrame(rows, columns=["basis", "outcome", "count"])).state, [[1, 0], [0, 0]], atol=1e-6)


def test_a_panel_may_be_an_array(blend):
    X, y, weights = blend
    control = ss.control(np.column_stack([y + (np.arange(40) >= 30), X]), treated="1", start=31)
    assert_allclose([*control.weights, control.effect], [*weights, 1], atol=1e-12)
