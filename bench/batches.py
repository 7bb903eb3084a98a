"""Unmixing the Jasper Ridge scene, beside SPAMS or SciPy."""
import numpy as np
import scipy.io

from harness import Timing, data, median_time
from least_squares import by_scipy, spams

LIBRARIES = {4: ("Jasper_GT.mat", "M"), 529: ("spectral_library_jasperRidge.mat", "A")}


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


CASES = {"jasper": unmix(4), "library": unmix(529)}
