"""Builds the Python package, with the host and its bundled plugins inside it."""
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent


class BuildWithHost(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        if shutil.which("dotnet") is None:
            sys.exit("Building sparsesimplex needs the .NET 10 SDK on the PATH. Install it from https://dotnet.microsoft.com/download")
        if self.editable_mode:
            subprocess.run(["dotnet", "build", ROOT / "src/Cli", "-c", "Release", "--disable-build-servers"], check=True)
            return
        host = Path(self.build_lib).resolve() / "sparsesimplex/host"
        shutil.rmtree(host, ignore_errors=True)
        with tempfile.TemporaryDirectory() as work:
            options = ["-o", str(host), "--artifacts-path", work, "-p:Precompile=true", "--disable-build-servers"]
            subprocess.run(["dotnet", "publish", ROOT / "src/Cli", *options], check=True)
        for documentation in host.glob("*.xml"):
            documentation.unlink()


class PlatformWheel(bdist_wheel):  # type: ignore[misc]
    """The host is compiled for one platform, and the Python code for none."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.root_is_pure = False

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.findall("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[0],
    package_dir={"": "python"},
    packages=["sparsesimplex"],
    package_data={"sparsesimplex": ["py.typed"]},
    cmdclass={"build_py": BuildWithHost, "bdist_wheel": PlatformWheel},
)
