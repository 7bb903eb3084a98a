"""What the package raises and warns of. Bad input is a plain ValueError."""
import sys
import warnings


class DeclinedError(ValueError):
    """The estimator does not apply to the problem, or cannot meet its limits."""


class PluginError(RuntimeError):
    """A plugin or a Python function failed, or broke the contract."""


class HostError(RuntimeError):
    """The host could not start, or has ended. The next call starts it anew."""


class SimplexWarning(UserWarning):
    """The result may not be what you want."""


class SimplexNote(SimplexWarning):
    """Something was left out, filled in or assumed."""


def warn(text: str, kind: type[SimplexWarning]) -> None:
    """Points at the first frame outside the package."""
    depth = 1
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    warnings.warn(text, kind, stacklevel=depth)
