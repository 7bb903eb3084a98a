"""Mixture proportions beside R's mixsqp, on its own simulated data."""
import shutil
import subprocess

import numpy as np

from harness import Timing, Unavailable

SCRIPT = """
library(mixsqp); set.seed(1); paths <- commandArgs(TRUE)
L <- simulatemixdata(100000, 100)$L
writeBin(as.vector(L), paths[1])
seconds <- system.time(fit <- mixsqp(L, control = list(verbose = FALSE)))[["elapsed"]]
writeBin(c(seconds, fit$x), paths[2])
"""


def mixture(bench):
    files = bench.path("likelihoods.bin"), bench.path("fit.bin")
    script = "; ".join(SCRIPT.strip().splitlines())
    if not shutil.which("Rscript") or subprocess.run(["Rscript", "-e", script, *files], capture_output=True).returncode:
        raise Unavailable("it needs r-cran-mixsqp")
    likelihoods, peer = np.fromfile(files[0]).reshape(100, -1).T, np.fromfile(files[1])
    result = bench.fit("mixture", bench.save("likelihoods.npy", likelihoods))

    def gap(weights):
        return f"gap {max(0, (likelihoods.T @ (1 / (likelihoods @ weights))).max() / len(likelihoods) - 1):.0e}"
    return ("Mixture likelihood, 100,000 × 100",
            Timing("", result["seconds"]["solve"], gap(np.array(list(result["weights"].values()))), result["megabytes"]),
            Timing("mixsqp", peer[0], gap(peer[1:])))


CASES = {"mixture": mixture}
