"""State tomography beside NumPy baselines that use the product structure, and a full eigendecomposition at each step."""
import itertools
import json
import time

import numpy as np

from harness import Timing

PAULIS = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
# The six outcomes of one qubit, (I ± P)/2 for P = X, Y, Z, in terms of its four expectations.
OUTCOMES = np.array([[1, 1, 0, 0], [1, -1, 0, 0], [1, 0, 1, 0], [1, 0, -1, 0], [1, 0, 0, 1], [1, 0, 0, -1]]) / 2


def each_qubit(matrix, tensor, qubits):
    for _ in range(qubits):
        tensor = tensor.reshape(matrix.shape[1], -1).T @ matrix.T
    return tensor.ravel()


def expectations(state, qubits):
    paired = state.reshape([2] * 2 * qubits).transpose([axis for k in range(qubits) for axis in (k, qubits + k)])
    return each_qubit(PAULIS.conj().reshape(4, 4), paired, qubits).real


def combination(coefficients, qubits):
    paired = each_qubit(PAULIS.reshape(4, 4).T, coefficients, qubits).reshape([2] * 2 * qubits)
    return paired.transpose([*range(0, 2 * qubits, 2), *range(1, 2 * qubits, 2)]).reshape(2**qubits, -1)


def nearest_state(matrix):
    values, vectors = np.linalg.eigh(matrix)
    shifts = (np.cumsum(values[::-1]) - 1) / np.arange(1, len(values) + 1)
    values = values - shifts[np.nonzero(values[::-1] > shifts)[0][-1]]
    used = values > 0
    return (vectors[:, used] * values[used]) @ vectors[:, used].conj().T, int(used.sum())


def accelerated_steps(apply, slopes, adjoint, state, length, tilt=0.0):
    """Projected gradient steps with momentum, restarts and backtracking, on the risk less tilt·‖B‖²."""
    values = apply(state)
    old, old_values, momentum = state, values, 1.0
    while True:
        following = (1 + np.sqrt(1 + 4 * momentum**2)) / 2
        carry = (momentum - 1) / following
        start, ahead = state + carry * (state - old), values + carry * (values - old_values)
        if (slope := slopes(ahead)) is None:
            start, ahead, following, slope = state, values, 1.0, slopes(values)
        gradient = adjoint(slope) - 2 * tilt * start
        length *= 1.1
        while True:
            new, rank = nearest_state(start - length * gradient)
            new_values, move = apply(new), np.linalg.norm(new - start)
            if (new_slope := slopes(new_values)) is not None and length * ((new_slope - slope) @ (new_values - ahead)) <= move**2:
                break
            length /= 2
        momentum = 1.0 if np.vdot(start - new, new - state).real > 0 else following
        old, old_values, state, values = state, values, new, new_values
        yield state, rank, new_slope, move, length


def likelihood(bench):
    qubits, random = 8, np.random.default_rng(1)
    size = 2**qubits
    w = np.isin(np.arange(size), 2 ** np.arange(qubits)) / np.sqrt(qubits)

    def apply(state):
        return each_qubit(OUTCOMES, expectations(state, qubits), qubits)

    def adjoint(slope):
        return combination(each_qubit(OUTCOMES.T, slope, qubits), qubits)

    places = np.arange(6**qubits).reshape([3, 2] * qubits).transpose([*range(0, 2 * qubits, 2), *range(1, 2 * qubits, 2)]).reshape(-1, size)
    counts = random.multinomial(100, apply(0.9 * np.outer(w, w) + 0.1 * np.eye(size) / size)[places])
    with open(bench.path("counts.json"), "w") as file:
        json.dump({"".join(basis): {f"{outcome:0{qubits}b}": int(row[outcome]) for outcome in np.nonzero(row)[0]}
                   for basis, row in zip(itertools.product("XYZ", repeat=qubits), counts)}, file)
    result = bench.fit("tomography", bench.path("counts.json"), "--set", "gap=1e-6")

    seen, shares = places[counts > 0], counts[counts > 0] / counts.sum()

    def slopes(values):
        if (probabilities := values[seen]).min() <= 0:
            return None
        slope = np.zeros(len(values))
        slope[seen] = -shares / probabilities
        return slope

    start = time.perf_counter()
    for step, (_, _, slope, _, _) in enumerate(accelerated_steps(apply, slopes, adjoint, np.eye(size) / size, 0.01)):
        if step % 10 == 9 and (gap := -1 - np.linalg.eigvalsh(adjoint(slope))[0]) <= 1e-6:
            break
    return ("`mle`, 8 qubits, 6,561 bases × 100 shots", Timing("", result["seconds"]["solve"], f"gap {result['gap']:.0e}", result["megabytes"]),
            Timing("NumPy", time.perf_counter() - start, f"gap {gap:.0e}"))


def low_rank_data(bench, qubits, rank=2, oversampling=3, sigma=0.1):
    """The paper's noisy study, saved as bare expectations."""
    random, size = np.random.default_rng(1), 2**qubits
    factor = random.standard_normal((size, rank))
    truth = factor @ factor.T / np.sum(factor**2)
    chosen = random.choice(size**2, int(oversampling * (size * rank - rank * (rank - 1) // 2) * np.log(size / rank)), replace=False)
    sigma /= np.sqrt(size)
    y = expectations(truth, qubits)[chosen] + sigma * random.standard_normal(len(chosen))
    with open(bench.path("paulis.csv"), "w") as file:
        file.write("pauli,expectation\n")
        for code, value in zip(chosen, y):
            file.write("".join("IXYZ"[int(digit)] for digit in np.base_repr(code, 4).zfill(qubits)) + f",{value!r}\n")
    arguments = "tomography", bench.path("paulis.csv"), "--estimator", "neg-l2", "--sigma", sigma, "--out", bench.path("state.npy")
    return arguments, truth, factor / np.linalg.norm(factor), chosen, y, sigma


def fidelity(factor, state, rank):
    return f"fidelity {np.sqrt(np.linalg.eigvalsh(factor.T @ state @ factor)).sum() ** 2:.4f}, rank {rank}"


def low_rank(bench):
    qubits, size = 10, 1024
    arguments, truth, factor, chosen, y, sigma = low_rank_data(bench, qubits)
    result = bench.fit(*arguments)
    ours = Timing("", result["seconds"]["solve"], fidelity(factor, np.load(bench.path("state.npy")), result["rank"]), result["megabytes"])

    def adjoint(slope):
        coefficients = np.zeros(size**2)
        coefficients[chosen] = slope
        return combination(coefficients, qubits)

    # The paper's path of 20 values, each to the product's tolerance, ending at rank 1, and its criterion for the rank.

    def apply(state):
        return expectations(state, qubits)[chosen]

    start, state, length, scored = time.perf_counter(), np.eye(size) / size, size / 2, []
    for tilt in [0, *np.geomspace(0.005, 3, 20) * np.mean(y**2)]:
        for state, rank, slope, move, length in accelerated_steps(apply, lambda values: 2 * (values - y) / len(y), adjoint, state, length, tilt):
            if move <= 1e-4 * sigma / np.sqrt(np.mean(y**2)):
                break
        scored.append((len(y) * (slope @ slope) / 4 + size * np.log(size) * sigma**2 * rank / len(y), rank, state))
        if rank == 1:
            break
    _, rank, state = min(scored, key=lambda entry: entry[0])
    return "`neg-l2`, 10 qubits, rank 2, noisy", ours, Timing("NumPy", time.perf_counter() - start, fidelity(factor, state, rank))


def twelve_qubits(bench):
    arguments, _, factor, *_ = low_rank_data(bench, 12)
    result = bench.simplex(*arguments, threads=2)
    accuracy = fidelity(factor, np.load(bench.path("state.npy")), result["rank"])
    return "`neg-l2`, 12 qubits, rank 2, noisy, two threads", Timing("", result["seconds"]["solve"], accuracy, result["megabytes"])


CASES = {"mle": likelihood, "ten-qubits": low_rank, "twelve-qubits": twelve_qubits}
