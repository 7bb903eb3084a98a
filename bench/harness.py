"""Runs the product through its command line, times peers in this process, and prints a row for each pair."""
import ctypes
import dataclasses
import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

import numpy as np

ROOT = pathlib.Path(__file__).resolve().parent.parent
RELEASE = "c849841"


class Unavailable(Exception):
    """A case needs data or a program that this machine lacks."""


@dataclasses.dataclass
class Timing:
    name: str
    seconds: float
    accuracy: str
    megabytes: float = 0


# A case's title, our timing, and then the peers'.
Case = tuple[str, Timing, *tuple[Timing, ...]]


def median_time(work, budget=2.0):
    """The median time of work() and its result. A call of under a second is a warm-up, and is repeated."""
    times = []
    while not times or (times[0] < 1 and (len(times) < 4 or sum(times) < budget)):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:] or times), result


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def data(name):
    if "SIMPLEX_DATA" not in os.environ:
        raise Unavailable("SIMPLEX_DATA is not set")
    return os.path.join(os.environ["SIMPLEX_DATA"], name)


def openblas_kernels():
    """Those of the peers. OPENBLAS_CORETYPE can hold them back, which would flatter every ratio."""
    try:
        name = ctypes.CDLL("libopenblas.so.0").openblas_get_corename
    except OSError:
        return "none found"
    name.restype = ctypes.c_char_p
    return name().decode() + (", forced by OPENBLAS_CORETYPE" if "OPENBLAS_CORETYPE" in os.environ else "")


def show_ratio(ratio: float) -> str:
    return f"{float(f'{ratio:.3g}'):,g}"


def show_time(seconds):
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def show_table(rows):
    header, *rows = rows
    print("\n" + "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows]), flush=True)


class Bench:
    """Installs the tool as a user would, in a temporary folder."""

    def __init__(self, blas):
        self.blas = blas
        self.folder = tempfile.TemporaryDirectory()
        self.tool = self.path("tool/simplex")

    def __enter__(self):
        self.install(ROOT, "tool")
        print("Backend: {name} {version}.".format(**self.simplex("info")["backend"]), f"OpenBLAS kernels: {openblas_kernels()}.\n")
        print("| Case | Ours | Our accuracy | Peak memory | Peer | Its time | Its accuracy | Ratio |\n" + "|---" * 8 + "|")
        return self

    def __exit__(self, *_):
        self.folder.cleanup()

    def install(self, sources: pathlib.Path, name: str) -> None:
        packages = self.path(f"{name}-packages")
        for command in (["pack", str(sources / "src/Cli"), "-o", packages],
                        ["tool", "install", "SparseSimplex", "--tool-path", self.path(name), "--source", packages],
                        ["build-server", "shutdown"]):
            subprocess.run(["dotnet", *command], check=True, stdout=subprocess.DEVNULL, cwd=self.folder.name)

    def released(self) -> str:
        """The tool of release 1.0, built from this repository's history at its first use."""
        sources = pathlib.Path(self.path("release"))
        if not sources.exists():
            archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
            if archive.returncode:
                raise Unavailable("it needs the repository's history")
            sources.mkdir()
            subprocess.run(["tar", "x"], cwd=sources, input=archive.stdout, check=True)
            self.install(sources, "released")
        return self.path("released/simplex")

    def path(self, name):
        return os.path.join(self.folder.name, name)

    def save(self, name, array):
        np.save(self.path(name), array)
        return self.path(name)

    def simplex(self, *arguments, threads=1, blas=None, tool=None):
        """The command's JSON, with its peak memory and its time from start to exit added."""
        command = [tool or self.tool, *map(str, arguments), "--json", "--blas", blas or self.blas]
        command += ["--threads", str(threads)] if threads else []
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True)
        wall = time.perf_counter() - start
        if done.returncode:
            sys.exit(done.stderr)
        return {**json.loads(done.stdout), "megabytes": int(done.stderr.split()[-1]) / 1000, "wall": wall}

    def fit(self, *arguments, budget=3.0, **options):
        """Repeats a fit for about the budget, so that the median is of fully compiled code."""
        result = self.simplex(*arguments, **options)
        peak, repeats = result["megabytes"], 1
        while result["seconds"]["solve"] < 5 and (repeats == 1 or repeats * result["seconds"]["solve"] < budget / 2):
            repeats = 3 if repeats == 1 else int(budget / result["seconds"]["solve"]) + 1
            result = self.simplex(*arguments, "--repeat", repeats, **options)
        return {**result, "megabytes": peak}

    def run(self, name, case):
        """A case yields its title, our timing, and then the peers'.

        A shared machine has slow spells that hit one side only. So a short case gets three rounds, and each side keeps its best.
        """
        try:
            start = time.perf_counter()
            rounds = [case(self)]
            rounds += [case(self) for _ in range(2 if time.perf_counter() - start < 30 else 0)]
        except Unavailable as reason:
            print(f"Skipped {name}: {reason}.", file=sys.stderr)
            return
        titles, *sides = zip(*rounds)
        title, ours, *peers = titles[0], *(min(side, key=lambda timing: timing.seconds) for side in sides)
        own = [f"{title} (`{name}`)", show_time(ours.seconds), ours.accuracy, f"{ours.megabytes:.0f} MB" if ours.megabytes else ""]
        others = [[peer.name, show_time(peer.seconds), peer.accuracy, show_ratio(peer.seconds / ours.seconds)] for peer in peers]
        for i, other in enumerate(others or [[""] * 4]):
            cells = (own if i == 0 else [""] * 4) + other
            print("| " + " | ".join(cells) + " |", flush=True)
