"""The exceptions and the warning that the package raises."""


class Error(RuntimeError):
    """spikejoule could not do its work."""


class BadInputError(Error, ValueError):
    """A wrong option, model or file. The message names the place and the cause."""


class RunWarning(UserWarning):
    """One of a result's warnings."""
