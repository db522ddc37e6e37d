"""Errors, warnings and notes."""
import functools
import logging
import re
from typing import Iterable

# The name that a dict goes under when it is read as a file. Its line numbers would tell the user nothing.
UNNAMED = "<dict>"


class Error(Exception):
    """The work could not be done, through no fault of the input."""


class InputError(Error, ValueError):
    """Bad input, with the program's own message."""


class CaseWarning(UserWarning):
    """A case failed, and its results are NaN; or it was solved with a warning."""


def without_place(message: str) -> str:
    message = re.sub(r"/\S*/icsweep-\w+/tmp\w+/", "", message)  # a scratch folder
    return re.sub(rf"{UNNAMED}(:\d+)?: ", "", message).replace(f"{UNNAMED} (data)", "data")


@functools.lru_cache(maxsize=1000)
def tell_once(note: str) -> None:
    logging.getLogger("icsweep").warning("Note: %s", note)


def tell(notes: Iterable[str]) -> tuple[str, ...]:
    """Logs what was assumed, which Python prints unless logging is set up otherwise."""
    plain = tuple(map(without_place, notes))
    for note in plain:
        tell_once(note)
    return plain
