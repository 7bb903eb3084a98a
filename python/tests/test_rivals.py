import csv
import functools
import os
import signal
import time

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sparsesimplex as ss

RIVALS = """
import os, time, numpy as np
def first(X, y, share=1):
    print("noise on standard output")
    return np.r_[share, 1 - share, np.zeros(X.shape[1] - 2)]
def crashes(X, y): os._exit(3)
def hangs(X, y): time.sleep(1000)
def raises(X, y): raise KeyError("oops")
def cheats(X, y): return np.ones(X.shape[1])
"""


def test_each_fault_of_a_function_costs_one_row(blend):
    X, y, weights = blend

    def crashes(X, y):
        os.kill(os.getpid(), signal.SIGKILL)

    def hangs(X, y):
        time.sleep(1000)

    def declines(X, y):
        raise NotImplementedError("not today")

    def erm(X, y):
        return weights
    with pytest.warns(ss.SimplexWarning):
        comparison = ss.compare(X, y, [crashes, hangs, lambda X, y: 2 * weights, declines, "erm", erm], time_limit=1)
    assert set(comparison.results) == {"erm", "erm-2"}
    assert "SIGKILL" in comparison.failed["crashes"] and "time limit" in comparison.failed["hangs"]
    assert "sum to 2" in comparison.failed["lambda"] and "not today" in comparison.skipped["declines"]
    assert_allclose(comparison["erm-2"].score, 0, atol=1e-28)
    assert "estimator  erm-2" in repr(comparison["erm-2"])


def test_a_function_gets_the_data_and_the_limits_that_it_names(blend):
    X, y, weights = blend

    def checks(design, response, max_nonzero):
        assert np.array_equal(design, X) and np.array_equal(response, y) and max_nonzero == 4
        return ss.fit(design, response).weights
    assert_allclose(ss.fit(X, y, estimator=checks, max_nonzero=4).weights, weights, atol=1e-13)
    with pytest.raises(ss.DeclinedError, match="max_nonzero=2"):
        ss.fit(X, y, estimator=lambda X, y: weights, max_nonzero=2)


def test_the_time_is_the_one_that_the_function_s_process_measures(blend, monkeypatch):
    ticks = iter(range(0, 1000, 7))
    ss.fit(*blend[:2])
    monkeypatch.setattr(ss._rival, "time", type("Clock", (), {"perf_counter": staticmethod(lambda: next(ticks))}))
    assert round(ss.fit(*blend[:2], estimator=lambda X, y: blend[2]).seconds["solve"]) == 7


def test_a_suite_records_each_function_s_fate_and_reruns_a_changed_file(folder, simplex):
    (folder / "mine.py").write_text(RIVALS)
    entrants = ", ".join(f"{{python: mine.py, function: {name}}}" for name in ("crashes", "hangs", "raises", "cheats"))
    (folder / "suite.yaml").write_text(f"""
scenario: regression
grid: {{p: 8, s: 2, n: 20}}
estimators: [{entrants}, erm, {{python: mine.py, function: first, share: [1, 0.5]}}]
trials: 1
time-limit: 1
""")
    simplex("compare suite.yaml --out run")
    with open("run/results.csv") as file:
        rows = {row["estimator"]: row for row in csv.DictReader(file)}
    assert [rows[name]["status"] for name in ("crashes", "hangs", "raises", "cheats", "erm")] == ["crashed", "timeout", "failed", "failed", "optimal"]
    assert [rows[f"first share={share}"]["nonzero"] for share in (1, 0.5)] == ["1", "2"]
    assert len(simplex("report run")["studies"]) == 1
    (folder / "mine.py").write_text(RIVALS.replace("X.shape[1])\n", "X.shape[1]) / X.shape[1]\n"))
    simplex("compare suite.yaml --out run --estimators cheats")
    with open("run/results.csv") as file:
        assert {row["estimator"]: row["status"] for row in csv.DictReader(file)}["cheats"] == "stationary"


def test_a_function_that_does_not_load_stops_the_suite_before_any_fit(folder):
    (folder / "mine.py").write_text("import no_such_module")
    (folder / "suite.yaml").write_text("scenario: regression\nestimators: [{python: mine.py, function: fit}]")
    with pytest.raises(ValueError, match="cannot load fit from .*mine.py: No module named 'no_such_module'"):
        ss.suite("suite.yaml")


def test_scipy_s_solvers_reach_our_risk(blend, root, monkeypatch):
    monkeypatch.syspath_prepend(root / "examples")
    import rivals
    X, y, _ = blend
    comparison = ss.compare(X, y + np.cos(np.arange(40)), ["erm", rivals.nnls, rivals.slsqp])
    assert_allclose([fit.objective for fit in comparison], [comparison["erm"].objective] * 3, rtol=1e-9)


def test_functions_may_be_named_and_keep_their_bound_keywords(blend):
    X, y, _ = blend
    functions = {"fifth": functools.partial(lambda X, y, seed: np.eye(6)[seed], seed=4), "table": lambda X, y: np.full((2, 3), 1 / 6)}
    with pytest.warns(ss.SimplexWarning):
        comparison = ss.compare(X, y, functions)
    assert comparison["fifth"].weights[4] == 1 and "shape (2, 3)" in comparison.failed["table"]


def test_ctrl_c_in_a_function_keeps_the_host_and_its_results(blend):
    earlier = ss.fit(*blend[:2])

    def interrupts(X, y):
        time.sleep(0.2)
        os.kill(os.getppid(), signal.SIGINT)
        time.sleep(1000)
    with pytest.raises(KeyboardInterrupt):
        ss.fit(*blend[:2], estimator=interrupts)
    assert earlier.svg is not None
