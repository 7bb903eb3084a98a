"""Two cores beside one."""
from batches import scene
from harness import Timing, median_time, output
from least_squares import fit_files
from tomography import low_rank_data


def two_threads(title, command):
    def case(bench):
        arguments = command(bench)
        one, two = (bench.fit(*arguments, threads=threads) for threads in (1, 2))
        return (f"{title}, two threads", Timing("", two["seconds"]["solve"], f"risk {two['objective']:.8e}", two["megabytes"]),
                Timing("One thread", one["seconds"]["solve"], f"risk {one['objective']:.8e}"))
    return case


def suite(bench):
    def wall(jobs):
        options = "--trials", "10", "--jobs", str(jobs), "--blas", bench.blas, "--out", bench.path(f"suite-{jobs}")
        return median_time(lambda: output(bench.tool, "compare", "regression", *options))[0]
    return "The `regression` suite, 10 trials, two jobs", Timing("", wall(2), ""), Timing("One job", wall(1), "")


CASES = {
    "two-batch": two_threads("Jasper Ridge, 529 spectra", lambda bench: scene(bench, 529)[2]),
    "two-folds": two_threads(
        "`neg-l2` by cross-validation, 500 × 2,000",
        lambda bench: (*fit_files(bench, 500, 2000, 50), "--estimator", "neg-l2", "--select", "cv")),
    "two-passes": two_threads("Gaussian 2,000 × 20,000", lambda bench: fit_files(bench, 2000, 20000, 100)),
    "two-transforms": two_threads("`neg-l2`, 10 qubits", lambda bench: low_rank_data(bench, 10)[0]),
    "suite": suite,
}
