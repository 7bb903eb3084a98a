"""The backends side by side, and growth with the size of the input."""
import numpy as np

from harness import median_time, show_time
from least_squares import fit_files, regression
from tomography import low_rank_data


def backends(bench):
    names = "mkl", "openblas", "managed"
    yield "Case", *names
    random = np.random.default_rng(1)
    library = random.random((200, 500))
    cube = random.dirichlet(np.full(500, 0.01), 5000) @ library.T + 0.1 * random.standard_normal((5000, 200))
    for title, arguments in (("`erm`, 200 × 500", fit_files(bench, 200, 500, 30)),
                             ("`unmix`, 5,000 pixels, 500 spectra",
                              ("unmix", bench.save("cube.npy", cube), "--library", bench.save("library.npy", library))),
                             ("`neg-l2`, 7 qubits, rank 2", low_rank_data(bench, 7)[0])):
        yield title, *(show_time(bench.fit(*arguments, blas=name)["seconds"]["solve"]) for name in names)
    tiny = fit_files(bench, 20, 5, 2)
    yield "A 20 × 5 fit, whole command", *(show_time(median_time(lambda: bench.simplex(*tiny, blas=name), 1)[0]) for name in names)


def growth(bench):
    def row(title, size, result):
        seconds = result["seconds"]
        return title, f"{size / 1e6:.0f} MB", show_time(seconds["read"]), show_time(seconds["solve"]), f"{result['megabytes']:.0f} MB"

    yield "Input", "As doubles", "Reading", "Solving", "Peak memory"
    for n, p in (500, 2000), (5000, 2000), (500, 20000), (500, 200000):
        yield row(f"`.npy`, {n:,} × {p:,}", 8 * n * p, bench.fit(*fit_files(bench, n, p, 20), budget=1))
    for n in 50000, 500000:
        np.savetxt(bench.path("table.csv"), np.column_stack(regression(n, 19, 5)), "%.6f", ",")
        yield row(f"CSV, {n:,} × 20", 160 * n, bench.fit("fit", bench.path("table.csv"), "--target", 20, budget=0))
    random = np.random.default_rng(1)
    library = random.random((100, 12))
    for count in 50000, 500000:
        cube = random.dirichlet(np.full(12, 0.2), count) @ library.T + 0.01 * random.standard_normal((count, 100))
        result = bench.simplex("unmix", bench.save("cube.npy", cube), "--library", bench.save("library.npy", library))
        yield row(f"`unmix`, {count:,} pixels of 100 bands", cube.nbytes, result)


TABLES = {"backends": backends, "growth": growth}
