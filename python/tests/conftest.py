import json
import os
import pathlib
import subprocess
import sys

import numpy as np
import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in an empty folder beside the examples."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(path for path in sys.path if os.path.isabs(path)))
    return tmp_path


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def simplex():
    def run(command):
        done = subprocess.run([sys.executable, "-m", "sparsesimplex", *command.split(), "--json"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)
    return run


@pytest.fixture
def blend():
    """Data that the weights fit exactly, and those weights."""
    X = np.random.default_rng(1).standard_normal((40, 6))
    weights = np.array([0.5, 0, 0.3, 0, 0.2, 0])
    return X, X @ weights, weights
