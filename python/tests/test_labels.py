"""Each case has weights that fit exactly, and that only the right pairing finds."""
import itertools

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


DAYS = pd.date_range("2020-01-01", periods=40)
SPELLINGS = {
    "dates": DAYS,
    "zoned dates": DAYS.tz_localize("Asia/Tokyo"),
    "date objects": pd.Index(DAYS.date),
    "datetime objects": pd.Index(DAYS.to_pydatetime(), dtype=object),
    "text": DAYS.astype(str),
    "American text": DAYS.strftime("%m/%d/%Y"),
    "categories": pd.CategoricalIndex(DAYS.astype(str)),
    "one level": pd.MultiIndex.from_arrays([DAYS]),
}


@pytest.mark.parametrize("ours", SPELLINGS)
def test_days_pair_in_any_two_spellings(blend, ours):
    X, y, weights = blend
    for theirs in SPELLINGS.values():
        for rows in slice(None), slice(None, 2, -1):
            assert_allclose(ss.fit(pd.DataFrame(X, SPELLINGS[ours]), pd.Series(y, theirs).iloc[rows]).weights, weights, atol=1e-13)


def test_labels_of_any_two_kinds_pair_rightly_or_are_refused(blend):
    X, y, weights = blend
    numbers, hours = pd.RangeIndex(40), pd.to_timedelta(np.arange(40), "h")
    quarters = pd.period_range("2020Q1", periods=40, freq="Q-JAN")
    families = [
        [numbers, numbers.astype(str), numbers.astype(float), numbers.astype("Int64"), pd.CategoricalIndex(numbers)],
        [hours, hours.astype(str)],
        [quarters, quarters.start_time, quarters.astype(str)],
        [quarters, quarters.end_time, quarters.asfreq("M")],
    ]
    paired = 0
    for ours, theirs in (pair for family in families for pair in itertools.product(family, family)):
        if {ours.inferred_type, theirs.inferred_type} == {"datetime64", "string"}:
            continue  # As text, a fiscal quarter is one of the calendar.
        try:
            fit = ss.fit(pd.DataFrame(X, ours), pd.Series(y, theirs)[::-1])
        except ValueError as refusal:
            assert "pair" in str(refusal)
        else:
            assert_allclose(fit.weights, weights, atol=1e-13)
            paired += 1
    assert paired >= 35


def test_rows_with_no_label_in_common_are_not_paired_silently(blend):
    X, y, weights = blend
    with pytest.raises(ValueError, match="none in common"):
        ss.fit(pd.DataFrame(X)[:20], pd.Series(y)[20:])
    with pytest.warns(ss.SimplexNote, match="by position"):
        assert_allclose(ss.fit(pd.DataFrame(X), pd.Series(y, DAYS)).weights, weights, atol=1e-13)
    hours = pd.date_range("2020", periods=40, freq="60min")
    with pytest.warns(ss.SimplexWarning, match="taken as UTC"):
        ss.fit(pd.DataFrame(X, hours.tz_localize("Asia/Tokyo")), pd.Series(y, hours))


def test_levels_go_by_their_names(blend):
    X, y, weights = blend
    levels = pd.MultiIndex.from_product([range(6), range(6)], names=["firm", "week"])
    frame, target = pd.DataFrame(X[:36], levels), pd.Series(y[:36], levels).swaplevel().sort_index()
    assert_allclose(ss.fit(frame, target).weights, weights, atol=1e-13)
    with pytest.raises(ValueError, match="their levels"):
        ss.fit(frame, target.rename_axis(["week", "shop"]))


HOURS = pd.date_range("2020", periods=40, freq="60min", tz="America/New_York")
FISCAL = pd.period_range("2020Q1", periods=40, freq="Q-MAR")
WEEKS = pd.period_range("2020", periods=40, freq="W")


@pytest.mark.parametrize("times, start", [
    (HOURS, "2020-01-02 06:00"), (HOURS, HOURS[30].tz_convert("Asia/Tokyo")), (HOURS, "2020-01-02T11:00:00Z"),
    (DAYS.tz_localize("America/New_York"), "2020-01-31T00:00-05:00"),
    (FISCAL, FISCAL[30]), (FISCAL, FISCAL[30].start_time), (FISCAL, str(FISCAL[30])), (WEEKS, WEEKS[30]), (WEEKS, WEEKS[30].start_time),
])
def test_a_start_is_on_the_panel_s_own_clock(blend, times, start):
    X, y, _ = blend
    panel = pd.DataFrame(np.column_stack([y + (np.arange(40) >= 30), X]), times, np.arange(7.0))
    long = panel.rename_axis(index="time", columns="unit").stack().rename("sales").reset_index()
    for control in ss.control(panel, treated=0.0, start=start), ss.control(long, unit="unit", time="time", outcome="sales", treated=0.0, start=start):
        assert_allclose([control.effect, control.objective], [1, 0], atol=1e-12)


def test_an_array_s_groups_and_bounds_may_go_by_position(blend):
    X, y, _ = blend
    weights = ss.fit(X, y, groups=pd.Series(list("ghghhh")), bounds={"g": {"max": 0.2}}).weights
    assert_allclose(weights["1"] + weights["3"], 0.2)
    assert_allclose(ss.fit(X, y, bounds=pd.Series([0.25, 1, 1, 1, 1, 1], name="max")).weights["1"], 0.25)
    assert list(ss.fit(X, y, truth=pd.Series(np.full(6, 1 / 6))).weights.index) == list("123456")


@pytest.mark.parametrize("assets", [["a,b", "a", "b"], [("US", "a"), ("US", "b"), ("UK", "a")], [1.0, 2.0, 2.5], [0, 1, 2]])
def test_any_label_names_its_asset(assets):
    labels = pd.Index(assets)
    covariance = pd.DataFrame(np.diag([0.5, 2, 4]), labels, labels).iloc[:, [2, 0, 1]]

    def weights(**options):
        found = dict(ss.portfolio(covariance=covariance, **options).weights.items())
        return [found.get(asset, 0) for asset in assets]
    assert_allclose(weights(ignore=[assets[0]]), [0, 2 / 3, 1 / 3])
    for bounds in {assets[0]: {"max": 0.1}}, pd.DataFrame({"max": [0.1]}, labels[:1]):
        assert_allclose(weights(bounds=bounds), [0.1, 0.6, 0.3])
    assert_allclose(weights(groups={assets[0]: "g"}, bounds={"g": {"max": 0.1}}), [0.1, 0.6, 0.3])


@pytest.mark.filterwarnings("ignore::sparsesimplex.SimplexWarning")
@pytest.mark.parametrize("name, amount", [("CASH", 300), ("OLD", 25)])
def test_half_of_the_holdings_is_no_total(name, amount):
    holdings = pd.DataFrame({"name": ["a", "b", name], "value": [amount, amount, 2 * amount]})
    holdings.to_csv("holdings.csv", index=False)
    covariance = pd.DataFrame(2 * np.eye(2), ["a", "b"], ["a", "b"])
    for form in "holdings.csv", {"a": 7, "b": 7, name: 14}:
        assert_allclose(sorted(ss.portfolio(covariance=covariance, holdings=form).trades["change"]), [-0.5, 0.25, 0.25])


MONTHS = pd.period_range("2020-01", periods=40, freq="M")


@pytest.mark.parametrize("periods", [MONTHS, DAYS.to_period("D")])
def test_the_last_instant_of_a_period_is_in_that_period(blend, periods):
    X, y, weights = blend
    for starts in periods.start_time, periods.astype(str), periods:
        assert_allclose(ss.fit(pd.DataFrame(X, periods.end_time), pd.Series(y, starts)).weights, weights, atol=1e-13)
    assert_allclose(ss.fit(pd.DataFrame(X, periods), pd.Series(y, periods.astype(str))[::-1]).weights, weights, atol=1e-13)


@pytest.mark.parametrize("times, start", [
    (MONTHS.end_time, str(MONTHS[30])), (FISCAL.start_time, FISCAL[30]), (WEEKS.start_time, WEEKS[30]), (FISCAL.asfreq("M", "start"), FISCAL[30]),
])
def test_a_period_starts_a_panel_of_other_times(blend, times, start):
    X, y, _ = blend
    control = ss.control(pd.DataFrame(np.column_stack([y + (np.arange(40) >= 30), X]), times, [None, *"abcdef"]), treated="None", start=start)
    assert_allclose([control.effect, control.objective], [1, 0], atol=1e-12)


def test_a_predictor_s_day_is_all_of_its_hours(blend):
    X, y, _ = blend
    panel = pd.DataFrame(np.column_stack([y, X]), pd.date_range("2021", periods=40, freq="360min"), list("tabcdef"))
    predictors = ["v:2021-01-02", "v:2021-01-03..2021-01-04"]
    control = ss.control(panel, treated="t", outcome="v", start=panel.index[30], predictor=predictors, no_placebo=True)
    assert_allclose(control.balance["treated"], [y[4:8].mean(), y[8:16].mean()])


def test_an_index_is_no_component_whatever_its_text(blend):
    X, y, weights = blend
    codes = [f"{code / 10:.1f}" for code in np.random.default_rng(1).permutation(40)]
    for index in pd.Index(codes), pd.MultiIndex.from_arrays([list("pq") * 20, codes]):
        assert_allclose(ss.fit(pd.DataFrame(X, index), pd.Series(y, index)).weights, weights, atol=1e-13)
        assert list(ss.mixture(pd.DataFrame(abs(X), index)).weights.index) == list(range(6))


def test_labels_that_differ_only_in_outer_spaces_are_refused(blend):
    X, y, weights = blend
    with pytest.raises(ValueError, match="'a'"):
        ss.fit(pd.DataFrame(X, columns=["a", " a", *"cdef"]), y, ignore=[" a"])
    assert_allclose(ss.fit(pd.DataFrame(X, columns=[" a", *"bcdef"]), y).weights[" a"], weights[0])


@pytest.mark.parametrize("pixels", [
    pd.MultiIndex.from_product([[0, 1], [0, 1, 2]]), pd.Index([7, 3, 9, 1, 4, 8]), pd.Index(list("pqrstu")), DAYS[:6], DAYS[:6][::-1],
])
def test_pixels_keep_their_labels_and_bands_follow_the_default_index(pixels):
    random = np.random.default_rng(1)
    library = pd.DataFrame(random.random((24, 3)), columns=list("abc"))
    shares = pd.DataFrame(random.dirichlet(np.ones(3), 6), pixels, library.columns)
    cube = shares @ library.T
    for bands, spectra in (cube.iloc[:, ::-1], library), (cube, library[::-1]), (cube.T[::-1], library):
        assert_allclose(ss.unmix(bands, spectra).weights.loc[pixels], shares, atol=1e-10)


def test_units_that_differ_only_in_outer_spaces_are_refused(blend):
    panel = pd.DataFrame(blend[0], columns=["a", " a", *"cdef"]).rename_axis(index="time", columns="unit").stack().rename("v").reset_index()
    with pytest.raises(ValueError):
        ss.control(panel, unit="unit", time="time", outcome="v", treated=" a", start=30)


def test_the_time_may_be_both_the_index_and_a_column():
    panel = pd.read_csv("examples/synthetic-panel.csv")
    study = dict(unit="region", time="year", outcome="sales", treated="R01", start=2015)
    assert ss.control(panel.set_index("year", drop=False), **study).effect == ss.control(panel, **study).effect
