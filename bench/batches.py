"""Unmixing the Jasper Ridge scene, beside SPAMS or SciPy."""
from collections.abc import Iterator

import numpy as np
import scipy.io

from harness import Bench, Timing, data, median_time, show_time
from least_squares import by_scipy, spams

LIBRARIES = {4: ("Jasper_GT.mat", "M"), 529: ("spectral_library_jasperRidge.mat", "A")}
METHODS = ("--estimator erm", "--max-weight 0.9", "--estimator threshold", "--estimator neg-l2", "--estimator log-sum", "--max-nonzero 3")


def scene(bench, spectra):
    file, name = LIBRARIES[spectra]
    pixels = np.asfortranarray(scipy.io.loadmat(data("unmixing/jasperRidge2_R198.mat"))["Y"] / 5000)
    library = np.asfortranarray(scipy.io.loadmat(data("unmixing/" + file))[name], float)
    return pixels, library, ("unmix", bench.save("cube.npy", pixels), "--library", bench.save("library.npy", library))


def relative_gap(pixels, library, weights):
    residuals = library @ weights - pixels
    gradients = 2 * library.T @ residuals
    return f"gap {max(0, np.sum(gradients * weights) - gradients.min(axis=0).sum()) / np.sum(residuals**2):.0e}"


def unmix(spectra):
    def case(bench):
        pixels, library, arguments = scene(bench, spectra)
        result = bench.fit(*arguments, "--out", bench.path("a.npy"))
        ours = Timing("", result["seconds"]["solve"], relative_gap(pixels, library, np.load(bench.path("a.npy")).T), result["megabytes"])
        if spams:
            seconds, weights = median_time(lambda: spams.decompSimplex(pixels, library, computeXtX=True, numThreads=1))
            peer = Timing("SPAMS", seconds, relative_gap(pixels, library, weights.toarray()))
        else:
            seconds, weights = median_time(lambda: np.transpose([by_scipy(library, pixel) for pixel in pixels.T]))
            peer = Timing("SciPy", seconds, relative_gap(pixels, library, weights))
        return f"Jasper Ridge, 10,000 pixels, {spectra} spectra", ours, peer
    return case


def best_of_three(pixels: np.ndarray, library: np.ndarray) -> Iterator[float]:
    """Each pixel's least risk on any three spectra, by trying them all. Pairs and single spectra count too."""
    for pixel in pixels.T:
        gram = (library - pixel[:, None]).T @ (library - pixel[:, None])
        best = gram.diagonal().min()
        for first in range(len(gram) - 1):
            # Coordinates along the edges from the first spectrum.
            slope = gram[first, first] - gram[first, first + 1:]
            edges = gram[first + 1:, first + 1:] - gram[first, first + 1:] + slope[:, None]
            length = edges.diagonal()
            with np.errstate(all="ignore"):
                along = np.clip(np.nan_to_num(slope / length), 0, 1)
                share = (slope[:, None] * length - edges * slope) / (length[:, None] * length - edges**2)
                inside = (share > 0) & (share.T > 0) & (share + share.T < 1) & ~np.eye(len(length), dtype=bool)
                gains = np.where(inside, share * slope[:, None] + share.T * slope, 0)
            best = min(best, gram[first, first] - max(gains.max(), (along * (2 * slope - along * length)).max()))
        yield best / len(pixel)


def sparse(bench: Bench) -> Iterator[tuple[str, ...]]:
    """The scene, and its every tenth pixel, under each method."""
    pixels, library, arguments = scene(bench, 529)
    tenth = "unmix", bench.save("tenth.npy", pixels[:, ::10]), *arguments[2:]
    yield "Method", "Solving", "In units of `erm`", "Over a tenth of the pixels: time", "and memory"
    unit = bench.fit(*arguments)["seconds"]["solve"]
    for options in METHODS:
        whole, part = (bench.fit(*files, *options.split()) for files in (arguments, tenth))
        seconds = whole["seconds"]["solve"]
        yield (f"`{options}`", show_time(seconds), f"{seconds / unit:.3g}", f"{seconds / part['seconds']['solve']:.1f}",
               f"{whole['megabytes'] / part['megabytes']:.1f}")


def three(bench: Bench) -> Iterator[tuple[str, ...]]:
    """How often `--max-nonzero 3` finds the best subset, on every 50th pixel of the scene."""
    pixels, library, arguments = scene(bench, 529)
    best = np.array([*best_of_three(pixels[:, ::50], library)])
    yield "`--max-nonzero 3`", "Pixels with the best subset"
    for name, tool in ("Ours", bench.tool), ("Release 1.0", bench.released()):
        bench.simplex(*arguments, "--max-nonzero", 3, "--out", bench.path("a.npy"), threads=None, tool=tool)
        risks = np.mean((library @ np.load(bench.path("a.npy")).T - pixels) ** 2, axis=0)[::50]
        yield name, f"{np.mean(risks <= best * (1 + 1e-6) + 1e-14):.1%} of {len(best)}"


CASES = {"jasper": unmix(4), "library": unmix(529)}
TABLES = {"sparse": sparse, "three": three}
