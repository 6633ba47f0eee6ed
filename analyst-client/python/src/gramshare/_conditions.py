"""The client's errors, warnings and notes, as Python's."""
import inspect
import logging
import warnings
from typing import Any

Json = dict[str, Any]


class _Coded(Exception):
    def __init__(
        self, message: str, reason: str = "", fields: Json | None = None
    ) -> None:
        super().__init__(message)
        self.reason = reason
        self.fields = fields or {}


class GramshareError(_Coded):
    """A failure, with its `reason` code and its `fields`."""


class GramshareWarning(_Coded, UserWarning):
    """Trouble with a result, with its `reason` code and its `fields`."""


def signal(said: Json) -> None:
    """Raises an error, issues a warning, or logs a note."""
    if said["type"] == "note":
        logging.getLogger("gramshare").info(said["message"])
        return
    parts = said["message"], said["reason"], said["fields"]
    if said["type"] == "error":
        raise GramshareError(*parts)
    warnings.warn(GramshareWarning(*parts), stacklevel=_callers_depth())


def _callers_depth() -> int:
    depth, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    return depth
