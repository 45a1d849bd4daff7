"""What can go wrong. Each class carries the command's exit code."""

import os


class AbetkaError(Exception):
    """Base of every error that abetka raises on purpose. Its message is one line."""

    exit_code = 1


class UsageError(AbetkaError, ValueError):
    """An option has a value that cannot be used."""

    exit_code = 2


class InputError(AbetkaError):
    """An input is missing, empty, damaged or of an unsupported kind."""

    exit_code = 3


class PasswordError(InputError):
    """A PDF needs a password, or the one given is wrong."""

    exit_code = 4


class LimitError(InputError):
    """An input is larger than the documented limits."""

    exit_code = 5


class ModelError(AbetkaError):
    """A model or checkpoint is missing, damaged or from a newer release."""

    exit_code = 6


class OutputError(AbetkaError):
    """A result cannot be written."""

    exit_code = 7


def cause_of(error: BaseException) -> str:
    """Another library's exception as a phrase that fits on one line."""
    text = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
    return " ".join(text.split()) or type(error).__name__


def as_our_fault(error: Exception) -> str:
    """The line for an exception that nothing expected. Under ABETKA_DEBUG it is raised again."""
    if os.environ.get("ABETKA_DEBUG"):
        raise error
    return f"internal error: {type(error).__name__}: {cause_of(error)}"
