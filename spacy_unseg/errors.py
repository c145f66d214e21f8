"""The errors and warnings that are meant for a user to read."""


class UnsegError(ValueError):
    """A fault that the user can mend. Commands print it without a traceback."""


class InputError(UnsegError):
    """A corpus, word list or other input is missing, malformed or of no use."""


class NotTextError(InputError, TypeError):
    """Something other than a string was given as a text."""


class SettingsError(UnsegError):
    """An option or a config value is unknown or out of range."""


class ModelError(UnsegError):
    """A saved model is missing, damaged or from a newer format."""


class DownloadError(ModelError):
    """The encoder cannot be downloaded."""


class NotTrainedError(UnsegError):
    """A tokenizer or component was used before it had learned anything."""


class NumbaError(UnsegError):
    """The installed numba cannot be imported, or cannot compile this package."""


class UnsegWarning(UserWarning):
    """The work goes on, but its result may not be what the user expects."""


def missing_extra(extra: str, need: str) -> SettingsError:
    """The error for an optional dependency that is not installed."""
    return SettingsError(f'{need}: pip install "spacy-unseg[{extra}]"')
