#!/usr/bin/env python3
"""Writes the synthetic example files. It needs only Python's standard library."""
import datetime
import itertools
import json
import math
import pathlib
import random
import struct

HERE = pathlib.Path(__file__).parent


def write(name, header, rows):
    lines = [header, *rows]
    (HERE / name).write_text("".join(",".join(map(str, line)) + "\n" for line in lines))


def blend():
    """A target that mixes 4 of 40 Gaussian columns, with noise."""
    draw = random.Random(1)
    truth = {2: 0.4, 10: 0.3, 21: 0.2, 33: 0.1}
    rows = []
    for _ in range(60):
        row = [round(draw.gauss(0, 1), 4) for _ in range(40)]
        rows.append(row + [round(sum(w * row[j] for j, w in truth.items()) + draw.gauss(0, 0.05), 4)])
    write("synthetic-blend.csv", [f"x{j + 1}" for j in range(40)] + ["y"], rows)


def prices():
    """Weekly prices of 30 assets, driven by a market and three sectors."""
    draw = random.Random(2)
    assets = [(draw.uniform(0.4, 1.4), draw.uniform(0.012, 0.035), draw.uniform(0, 0.003)) for _ in range(30)]
    level = [draw.uniform(20, 200) for _ in assets]
    rows = []
    for week in range(157):
        rows.append([datetime.date(2021, 1, 4) + datetime.timedelta(weeks=week)] + [f"{p:.2f}" for p in level])
        market, sectors = draw.gauss(0.001, 0.012), [draw.gauss(0, 0.01) for _ in range(3)]
        level = [p * math.exp(drift + beta * market + sectors[j % 3] + draw.gauss(0, own))
                 for j, (p, (beta, own, drift)) in enumerate(zip(level, assets))]
    write("synthetic-prices.csv", ["Date"] + [f"S{j + 1:02}" for j in range(30)], rows)
    listed = [[row[0]] + ["" if week < 10 * (j - 3) or (j == 0 and week > 130) else row[j + 1] for j in range(10)] for week, row in enumerate(rows)]
    write("synthetic-listings.csv", ["Date"] + [f"S{j + 1:02}" for j in range(10)], listed)
    write("synthetic-holdings.csv", ["name", "weight"], [["S02", 0.4], ["S07", 0.35], ["S19", 0.25]])
    write("synthetic-sectors.csv", ["name", "group"], [[f"S{j + 1:02}", f"sector {j % 3 + 1}"] for j in range(len(assets))])
    write("synthetic-bounds.csv", ["name", "min", "max", "min-held"],
          [["sector 1", 0.4, "", ""], ["sector 2", "", 0.25, ""], ["S07", "", 0.15, ""], ["S30", "", "", 0.2]])


def counts():
    """Three qubits in a W state with 10% white noise: 500 shots in each basis, with Qiskit's order of bits."""
    draw, half = random.Random(3), math.sqrt(0.5)
    bras = {"X": [(half, half), (half, -half)], "Y": [(half, -1j * half), (half, 1j * half)], "Z": [(1, 0), (0, 1)]}
    table = {}
    for basis in itertools.product("XYZ", repeat=3):
        outcomes = list(itertools.product((0, 1), repeat=3))
        chances = [0.1 / 8 + 0.9 / 3 * abs(sum(math.prod(bras[basis[k]][bits[k]][k == excited] for k in range(3)) for excited in range(3))) ** 2
                   for bits in outcomes]
        shots = draw.choices(outcomes, chances, k=500)
        table["".join(basis)] = {"".join(map(str, reversed(bits))): shots.count(bits) for bits in outcomes if bits in shots}
    (HERE / "synthetic-counts.json").write_text("{\n" + ",\n".join(f' "{basis}": {json.dumps(row)}' for basis, row in table.items()) + "\n}\n")


def paulis():
    """Half of the Pauli expectations of a five-qubit GHZ state, with noise."""
    draw = random.Random(4)
    rows = []
    for word in sorted(draw.sample(["".join(letters) for letters in itertools.product("IXYZ", repeat=5)][1:], 512)):
        exact = (word.count("Z") + 1) % 2 if set(word) <= set("IZ") else (1, 0, -1, 0)[word.count("Y") % 4] if set(word) <= set("XY") else 0
        rows.append([word, f"{exact + draw.gauss(0, 0.02):.4f}"])
    write("synthetic-paulis.csv", ["pauli", "expectation"], rows)


def panel():
    """Sales in 20 regions. R01 is a blend of three others, and loses 8 from 2015."""
    draw, years = random.Random(5), range(1995, 2023)
    factors = [list(itertools.accumulate(draw.gauss(0, 2) for _ in years)) for _ in range(4)]
    sales = {}
    for region in range(2, 21):
        level, loadings = draw.uniform(70, 130), [draw.uniform(0, 1.5) for _ in factors]
        sales[region] = [level + sum(w * f[t] for w, f in zip(loadings, factors)) + draw.gauss(0, 1) for t in range(len(years))]
    sales[1] = [0.5 * sales[4][t] + 0.3 * sales[9][t] + 0.2 * sales[15][t] + draw.gauss(0, 0.2) - 8 * (year >= 2015) for t, year in enumerate(years)]
    traits = {region: (draw.uniform(20, 60), draw.uniform(2, 5)) for region in range(2, 21)}
    traits[1] = tuple(0.5 * a + 0.3 * b + 0.2 * c for a, b, c in zip(traits[4], traits[9], traits[15]))
    write("synthetic-panel.csv", ["region", "year", "sales", "income", "price"],
          [[f"R{region:02}", year, f"{sales[region][t]:.2f}"] + [f"{trait * draw.gauss(1.01 ** t, 0.03):.2f}" for trait in traits[region]]
           for region in sorted(sales) for t, year in enumerate(years)])


def scene():
    """A 32 by 32 ENVI image of 24 bands that mixes four smooth spectra, with one corner missing."""
    draw, bands, size = random.Random(6), range(24), 32
    materials = {"water": (2, 8, 8), "grass": (9, 6, 24), "soil": (15, 24, 22), "rock": (21, 22, 4)}
    spectra = [[round(0.1 + 0.6 * math.exp(-((band - peak) / 4) ** 2), 4) for band in bands] for peak, _, _ in materials.values()]
    write("synthetic-library.csv", ["band", *materials], [[band + 1] + [spectrum[band] for spectrum in spectra] for band in bands])
    values = []
    for line, sample in itertools.product(range(size), repeat=2):
        shares = [math.exp(-((line - y) ** 2 + (sample - x) ** 2) / 90) for _, y, x in materials.values()]
        mixed = [sum(share * spectrum[band] for share, spectrum in zip(shares, spectra)) / sum(shares) + draw.gauss(0, 0.01) for band in bands]
        values += [-9999 if line + sample > 56 else round(10000 * value) for value in mixed]
    (HERE / "synthetic-scene.img").write_bytes(struct.pack(f"<{len(values)}h", *values))
    (HERE / "synthetic-scene.hdr").write_text(
        f"ENVI\nsamples = {size}\nlines = {size}\nbands = {len(bands)}\nheader offset = 0\ndata type = 2\ninterleave = bip\n"
        "byte order = 0\nreflectance scale factor = 10000\ndata ignore value = -9999\n")


def mixture():
    """400 draws from two Gaussians, and their log-likelihoods under nine candidates."""
    draw = random.Random(7)
    sample = [round(draw.gauss(draw.choices((-2, 3), (0.7, 0.3))[0], 1), 3) for _ in range(400)]
    write("synthetic-sample.csv", ["value"], [[value] for value in sample])
    write("synthetic-loglik.csv", [f"mean {mean}" for mean in range(-4, 5)],
          [[f"{-(value - mean) ** 2 / 2 - math.log(2 * math.pi) / 2:.4f}" for mean in range(-4, 5)] for value in sample])


if __name__ == "__main__":
    blend()
    prices()
    counts()
    paulis()
    panel()
    scene()
    mixture()
