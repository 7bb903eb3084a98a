import re

import numpy as np
import pytest

COMMANDS = {
    "fit": "fit examples/synthetic-blend.csv --target y --estimator neg-l2 --max-nonzero 10",
    "portfolio": "portfolio examples/synthetic-prices.csv --max-sharpe --max-nonzero 5 --bounds bounds.csv",
    "control": "control examples/synthetic-panel.csv --unit region --time year --outcome sales --treated R01 --start 2015 --method sdid",
    "density": "density examples/synthetic-sample.csv",
    "mixture": "mixture examples/synthetic-loglik.csv --log",
}


@pytest.mark.filterwarnings("ignore::sparsesimplex.SimplexNote")
def test_every_example_runs_and_gives_the_command_line_s_weights(root, folder, simplex):
    made = {}
    for page in "docs/python.md", "README.md":
        for block in re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL):
            exec(block, made if page != "README.md" else {})
    (folder / "bounds.csv").write_text("name,max\nS05,0.2\n")
    for name, command in COMMANDS.items():
        theirs = simplex(command)["weights"]
        assert made[name].names == list(theirs)
        np.testing.assert_allclose(made[name].weights, list(theirs.values()), rtol=0, atol=1e-12)
    simplex("unmix examples/synthetic-scene.hdr --library examples/synthetic-library.csv --out pixels.npy")
    np.testing.assert_allclose(made["unmix"].weights.reshape(-1, 4), np.load("pixels.npy"), rtol=0, atol=1e-12)
    simplex("tomography examples/synthetic-counts.json --reverse-bits --out state.npy")
    np.testing.assert_allclose(made["tomography"].state, np.load("state.npy"), rtol=0, atol=1e-12)
    assert made["search"].best_params_ == {"max_nonzero": 4}
    assert made["comparison"].best.estimator == "neg-l2"
    assert (folder / "rivals/report.html").is_file()
