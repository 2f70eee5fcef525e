"""The errors that users are shown."""

from os import PathLike, fspath


class VoltplanError(Exception):
    """A fault with a message fit for users."""


class InputError(VoltplanError):
    """Bad input, named by file, place in the file, and cause."""

    def __init__(self, cause: str, *, file: str | PathLike[str] = "", place: str = "") -> None:
        self.cause = cause
        self.file = fspath(file)
        self.place = place
        super().__init__(": ".join(part for part in (self.file, place, cause) if part))


class Cancelled(VoltplanError):
    """The user stopped a job that has no partial result to give."""
