"""SparseSimplex finds a few non-negative weights that sum to one, or a low-rank density matrix.

This package converts data and calls the host, which stays loaded in a child process.
"""
from typing import TYPE_CHECKING, Any

from ._host import close
from .errors import DeclinedError, HostError, PluginError, SimplexNote, SimplexWarning
from .jobs import compare, control, density, fit, mixture, portfolio, suite, tomography, unmix
from .results import Comparison, ControlResult, DensityResult, PortfolioResult, Result, SuiteResult, TomographyResult

if TYPE_CHECKING:
    from .regressor import SimplexRegressor as SimplexRegressor  # noqa: F401

__all__ = [
    "Comparison", "ControlResult", "DeclinedError", "DensityResult", "HostError", "PluginError", "PortfolioResult", "Result",
    "SimplexNote", "SimplexWarning", "SuiteResult", "TomographyResult",
    "close", "compare", "control", "density", "fit", "mixture", "portfolio", "suite", "tomography", "unmix",
]


def __getattr__(name: str) -> Any:
    """Imports scikit-learn, and reads the package's metadata, only when that is asked for."""
    if name == "SimplexRegressor":
        from . import regressor
        return regressor.SimplexRegressor
    if name == "__version__":
        from importlib import metadata
        try:
            return metadata.version(__name__)
        except metadata.PackageNotFoundError:
            pass
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
