"""The package's one exception."""


class CellrigError(Exception):
    """A file is not what it should be, or a run turned a request down."""
