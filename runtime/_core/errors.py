"""The two ways in which a call can fail."""


class InputError(ValueError):
    """A file, model or argument cannot be used. The message names the place and the cause."""


class FitError(ValueError):
    """One sample's data cannot give a result."""
