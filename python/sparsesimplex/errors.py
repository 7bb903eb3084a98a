"""What the package raises and warns of. Bad input is a plain ValueError."""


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
