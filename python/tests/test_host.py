import concurrent.futures
import multiprocessing
import os
import pathlib
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sparsesimplex as ss
from sparsesimplex import _runtime


def weight_of(share):
    return ss.fit(np.eye(2), [share, 1 - share]).weights[0]


def fixture_plugins(root, name):
    folder = root / f"tests/Fixtures/{name}/bin/Release/net10.0"
    if not folder.is_dir():
        pytest.skip("The fixtures are not built. Run: dotnet build -c Release")
    return folder / f"{name}.dll"


@pytest.mark.parametrize("kind", ["threads", "fork", "spawn"])
def test_workers_get_their_own_answers(kind):
    shares = np.linspace(0.1, 0.9, 40)
    weight_of(0.5)
    if kind == "threads":
        pool = concurrent.futures.ThreadPoolExecutor(4)
    else:
        pool = concurrent.futures.ProcessPoolExecutor(2, multiprocessing.get_context(kind))
    with pool:
        assert_allclose(list(pool.map(weight_of, shares)), shares, atol=1e-14)
    assert_allclose(weight_of(0.25), 0.25)


def test_ctrl_c_abandons_a_call_and_keeps_the_earlier_results(blend):
    earlier = ss.fit(*blend[:2])
    random = np.random.default_rng(1)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        ss.fit(random.standard_normal((100, 300)), random.standard_normal(100) / 10, max_nonzero=20, prove=True)
    assert_allclose(weight_of(0.25), 0.25)
    assert earlier.svg is not None


def test_a_failing_plugin_costs_one_call(blend, root):
    with pytest.raises(ss.PluginError, match="No</b> luck"):
        ss.fit(*blend[:2], plugins=fixture_plugins(root, "Unruly"), estimator="throws")
    with pytest.raises(ss.HostError, match="The host ended"):
        ss.fit(*blend[:2], plugins=fixture_plugins(root, "Unruly"), estimator="exits")
    assert_allclose(weight_of(0.25), 0.25)


def test_a_plugin_that_ignores_its_time_limit_is_ended_with_its_host(blend, root):
    weight_of(0.5)
    host = ss._host.current()
    with pytest.raises(ss.PluginError, match="did not stop"):
        ss.fit(*blend[:2], plugins=fixture_plugins(root, "Unruly"), estimator="hangs", time_limit=0.1)
    assert not host.is_running
    assert_allclose(weight_of(0.25), 0.25)


@pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_process_is_left_behind(ending):
    script = """
import os, sparsesimplex as ss
def hang(X, y):
    print(os.getpid(), ss_host, flush=True)
    while True: pass
ss.fit([[1, 0], [0, 1]], [1, 0])
ss_host = ss._host.current()._process.pid
ss.fit([[1, 0], [0, 1]], [1, 0], estimator=hang)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as user:
        children = user.stdout.readline().split()
        user.send_signal(ending)

    def runs(child):
        try:
            return "zombie" not in pathlib.Path(f"/proc/{child}/status").read_text()
        except OSError:
            return False
    deadline = time.monotonic() + 20
    while any(map(runs, children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert len(children) == 2 and not any(map(runs, children))


def test_a_missing_runtime_is_named(monkeypatch):
    ss.close()
    monkeypatch.setattr(_runtime, "USUAL_FOLDERS", ())
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("DOTNET_ROOT", raising=False)
    with pytest.raises(ss.HostError, match=r"needs the \.NET 10 runtime"):
        weight_of(0.5)


def test_only_numpy_is_needed():
    script = "import sys, sparsesimplex as ss; print(ss.fit([[1, 0]], [1])); assert not {'pandas', 'sklearn', 'scipy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
