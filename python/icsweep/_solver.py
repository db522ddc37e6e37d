"""Solving cases in this process, through the C library."""
import ctypes
import itertools
import os
import threading
import warnings
import weakref
from collections.abc import Generator
from typing import Any, Optional, Union

from ._encode import FileName, Json, plain, sweep_text, value_text
from ._native import BAD_INPUT, Poll, library, text_of
from ._problems import UNNAMED, CaseWarning, Error, InputError, tell, without_place
from ._result import NUMBER, Column, Result, bits_in

SKIPPED, BAD_GEOMETRY, BAD_PARAMETER = 2, 3, 4
WARNINGS_OFFSET = NUMBER.size  # `warnings` follows `status`


def catch_interrupts(caught: list[BaseException]) -> Generator[int, Any, None]:
    """The library's poll. Running any Python lets the signal handlers run, and what they raise is kept.

    It is a generator because that resumes inside its `try`. A function could be interrupted before it got there,
    and ctypes would drop the exception.
    """
    while True:
        try:
            while True:
                yield len(caught)
        except GeneratorExit:
            return
        except BaseException as interrupt:
            caught.append(interrupt)


def default_threads() -> int:
    asked = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0]
    return int(asked) if asked.isdigit() else len(os.sched_getaffinity(0))


class Solver:
    """One case, whose files are read once, for a loop that changes it.

        solver = icsweep.Solver(case)
        for width in widths:
            print(solver.solve({"geometry.width": width}).ic)

    `case` is as for `icsweep.solve`. Threads take turns on one Solver, so give each its own.
    """

    def __init__(self, case: Union[Json, FileName], *, threads: Optional[int] = None) -> None:
        self._library = library()
        self._handle = ctypes.c_void_p(self._library.icsweep_solver_new(int(threads or default_threads())))
        if not self._handle:
            raise MemoryError
        # At exit another thread may still be solving.
        weakref.finalize(self, self._library.icsweep_solver_free, self._handle).atexit = False
        self._lock = threading.Lock()
        self._caught: list[BaseException] = []
        catcher = catch_interrupts(self._caught)
        next(catcher)
        self._poll = Poll(catcher.send)
        self._library.icsweep_poll_with(self._handle, self._poll, None)
        if isinstance(case, (str, os.PathLike)):
            self._check(self._library.icsweep_load_file(self._handle, os.fsencode(case)))
        else:
            self._check(self._library.icsweep_load(self._handle, sweep_text(case), UNNAMED.encode()))
        self._results = self._library.icsweep_all_results(self._handle).contents
        self._layout = -1
        self._describe()

    def __reduce__(self) -> Any:
        raise TypeError("a Solver cannot be copied or pickled: make another from the case")

    def _message(self) -> str:
        return without_place(text_of(self._library.icsweep_message(self._handle)))

    def _check(self, code: int) -> None:
        if self._caught:
            interrupt = self._caught[0]
            self._caught.clear()
            raise interrupt
        if code in (BAD_INPUT, BAD_GEOMETRY, BAD_PARAMETER):
            raise InputError(self._message())
        if code < 0:
            raise Error(self._message())

    def _describe(self) -> None:
        self._columns = {
            text_of(each.name): Column(
                NUMBER.size * each.first, each.count, bool(each.is_array), bool(each.is_whole), text_of(each.units)
            )
            for each in self._results.datasets[: self._results.count]
        }
        notes = (self._library.icsweep_note(self._handle, index) for index in itertools.count())
        self._notes = tell(map(text_of, itertools.takewhile(bool, notes)))
        self._layout = self._results.layout

    def _set(self, path: str, value: Any) -> None:
        if not isinstance(value, float):
            value = plain(value, path)
        if isinstance(value, (float, int)) and not isinstance(value, bool):
            code = self._library.icsweep_set(self._handle, path.encode(), value)
        else:
            code = self._library.icsweep_set_json(self._handle, path.encode(), value_text(value, path))
        if code or self._caught:
            self._check(code)

    def set(self, path: str, value: Any) -> None:
        """Changes a number, word or object by its path, as a sweep's axis would; None removes it. It lasts."""
        with self._lock:
            self._set(path, value)

    __setitem__ = set

    def solve(self, changes: Optional[Json] = None, /, **more: Any) -> Result:
        """Makes the changes, {path: value}, which last; and solves the case as `icsweep.solve` does."""
        return self._solve({**(changes or {}), **more} if more else changes)

    def _solve(self, changes: Optional[Json]) -> Result:
        with self._lock:
            for path, value in changes.items() if changes else ():
                self._set(path, value)
            code = self._library.icsweep_solve_loaded(self._handle)
            if code or self._caught:
                self._check(code)
            results = self._results
            if results.layout != self._layout:
                self._describe()
            values = ctypes.string_at(results.values, NUMBER.size * results.length)
            result = Result(self._columns, values, self._message() if code else "", self._notes)
        if code > SKIPPED:
            warnings.warn(f"{result.status}: {result.message}", CaseWarning, 3)
        (mask,) = NUMBER.unpack_from(values, WARNINGS_OFFSET)
        for bit in bits_in(int(mask)) if mask else ():
            name, meaning = self._library.icsweep_warning_name(bit), self._library.icsweep_warning_meaning(bit)
            warnings.warn(f"{text_of(name)}: {text_of(meaning)}", CaseWarning, 3)
        return result


def solve(case: Union[Json, FileName], *, threads: Optional[int] = None) -> Result:
    """Solves one case: a sweep file's `case` as a dict; or a whole file with no `sweep`, as a dict or by its name.

    Bad input, an impossible geometry included, raises InputError. A case that fails gives a CaseWarning, and a
    result with its `status`. A large case uses `threads`, which are by default the cores.
    """
    return Solver(case, threads=threads)._solve(None)
