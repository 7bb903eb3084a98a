"""Finds the tool, and the .NET runtime that runs it."""
from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from .errors import HostError

RUNTIME = "Microsoft.NETCore.App 10."
USUAL_FOLDERS = ("~/.dotnet", "/usr/share/dotnet", "/usr/lib/dotnet", "/usr/local/share/dotnet")


def command() -> list[str]:
    """The program and first argument of the `simplex` tool."""
    return [_dotnet(), str(_assembly())]


def environment() -> dict[str, str]:
    """A suite's Python functions then run in this interpreter."""
    return {"SIMPLEX_PYTHON": sys.executable, **os.environ}


def main() -> None:
    """The `simplex` command."""
    try:
        program = command()
    except HostError as fault:
        sys.exit(f"error: {fault}")
    os.execve(program[0], [*program, *sys.argv[1:]], environment())


def _assembly() -> Path:
    package = Path(__file__).resolve().parent
    for folder in package / "host", package.parent.parent / "src/Cli/bin/Release/net10.0":
        if (folder / "simplex.dll").is_file():
            return folder / "simplex.dll"
    raise HostError("This copy of sparsesimplex has no host. Install it with pip, or in a checkout run: dotnet build -c Release")


def _dotnet() -> str:
    for program in _candidates():
        if RUNTIME in subprocess.run([program, "--list-runtimes"], capture_output=True, text=True).stdout:
            return program
    raise HostError(
        "SparseSimplex needs the .NET 10 runtime, and found none. Install it from https://dotnet.microsoft.com/download "
        "(the package is usually dotnet-runtime-10.0), or set DOTNET_ROOT to its folder.")


def _candidates() -> Iterator[str]:
    usual = [os.path.expanduser(folder) for folder in USUAL_FOLDERS]
    for folders in os.environ.get("DOTNET_ROOT", ""), os.environ.get("PATH", ""), *usual:
        if folders and (program := shutil.which("dotnet", path=folders)):
            yield program
