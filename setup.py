"""Builds the Python package, with the host and its bundled plugins inside it."""
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent


def dotnet(verb: str, *options: str) -> None:
    """Leaves no build server behind. The analyzers are for developers, and a newer SDK's must not fail an install."""
    plain = "-c", "Release", "--disable-build-servers", "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false"
    subprocess.run(["dotnet", verb, ROOT / "src/Cli", *plain, *options], check=True)


class BuildWithHost(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        if shutil.which("dotnet") is None:
            sys.exit("Building sparsesimplex needs the .NET 10 SDK on the PATH. Install it from https://dotnet.microsoft.com/download")
        if self.editable_mode:
            dotnet("build")
            return
        host = Path(self.build_lib).resolve() / "sparsesimplex/host"
        shutil.rmtree(host, ignore_errors=True)
        with tempfile.TemporaryDirectory() as work:
            dotnet("publish", "-o", str(host), "--artifacts-path", work, "-p:Precompile=true")


class PlatformDistribution(Distribution):  # type: ignore[misc]
    """The host is compiled for one platform."""

    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """Nothing in the package is compiled against Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.findall("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[0],
    package_dir={"": "python"},
    packages=["sparsesimplex"],
    package_data={"sparsesimplex": ["py.typed"]},
    distclass=PlatformDistribution,
    cmdclass={"build_py": BuildWithHost, "bdist_wheel": WheelForAnyPython},
)
