"""Solving many cases: on this machine's cores or a Dask cluster, with a journal from which to resume."""

from __future__ import annotations

import hashlib
import json
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, as_completed
from contextlib import ExitStack, suppress
from itertools import takewhile
from pathlib import Path
from typing import IO, Any, NamedTuple

from xlthermal import __version__
from xlthermal.codes.member import MEASURES
from xlthermal.errors import InputError, refusal
from xlthermal.files.case import file_stamps, read_tables, with_temperature_units
from xlthermal.pour.model.cost import free_megabytes
from xlthermal.solving import estimated_megabytes, solve_case
from xlthermal.study.change import Tables
from xlthermal.study.lift_outcome import LiftOutcome, lift_outcome
from xlthermal.text import Language, current_language, say, speaking

_WORKER_MEGABYTES = 250.0
"""What a worker needs besides its mesh."""
_SMALL_MESH = 50.0  # MB
_MOST_WORKERS = 61  # Windows can wait on no more


class Outcome(NamedTuple):
    min_crack_index: float | None = None
    peak_temperature: float | None = None
    max_difference: float | None = None
    verdict: str | None = None
    """pass, fail, incomplete or error; None if the case has no limit."""
    warnings: tuple[str, ...] = ()
    error: str | None = None
    verdict_reasons: tuple[str, ...] = ()
    """Why it is incomplete."""
    moved: tuple[str, ...] = ()
    """What the study moved along with the inputs."""
    crack_width: float | None = None
    crack_index: float | None = None
    lifts: tuple[LiftOutcome, ...] = ()
    """Only for a structure. Each has the name of its row in the table `lifts`."""

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if key != "lifts"}


def outcome_of(tables: Tables, language: Language) -> Outcome:
    """Never raises, so that one option cannot end a study."""
    try:
        with speaking(language):
            read = read_tables(with_temperature_units(tables))
            result = solve_case(read)
    except InputError as error:
        return Outcome(verdict="error", error=" | ".join(map(str, error.faults)))
    except Exception as error:
        return Outcome(verdict="error", error=f"{type(error).__name__}: {error}")
    summary = result.summary()
    measures: dict[str, Any] = {name: summary.get(name) for name in MEASURES if name in Outcome._fields}
    warnings = tuple(map(str, result.warnings))
    if rows := read.lift_rows():
        measures["lifts"] = tuple(lift_outcome(rows[lift.name], lift) for lift in result.lifts)
    return Outcome(**measures, verdict=result.verdict, warnings=warnings, verdict_reasons=result.verdict_reasons)


def cores() -> int:
    return min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, _MOST_WORKERS)


def _megabytes_needed(cases: Iterable[Tables]) -> float:
    """For the largest mesh. Only large cases are all measured, since that takes as long as a small solve."""
    needs = []
    for tables in cases:
        with suppress(Exception):  # its solve will tell the fault
            needs.append(estimated_megabytes(read_tables(with_temperature_units(tables))))
            if needs[0] < _SMALL_MESH:
                break
    return max(needs, default=0.0)


def workers_that_fit(megabytes: float, most: int) -> int:
    """As many as the free memory holds, with a mesh of this size in each."""
    return max(min(most, int(free_megabytes() / (_WORKER_MEGABYTES + megabytes))), 1)


def _start_method() -> str:
    """A fork starts at once, but is safe only on Linux and with no other thread."""
    return "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"


def _tie_to_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and ends when that does, even if it was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class Runner(ExitStack):
    """Solves each case once. After an error or an interruption, its journal stays on disk if it holds any outcome."""

    def __init__(self, journal: Path | None, jobs: int | None = None, scheduler: str | None = None) -> None:
        super().__init__()
        self._jobs, self._scheduler = min(jobs or cores(), _MOST_WORKERS), scheduler
        self._is_chosen = bool(jobs)
        self._executor: Executor | None = None
        self._shares_work = False
        self._known: dict[str, Outcome] = {}
        self._journal: IO[bytes] | None = None
        if journal:
            with suppress(OSError):  # in a folder that is closed to us, the study runs without one
                self._open(journal)

    def _open(self, path: Path) -> None:
        for line in path.read_bytes().splitlines() if path.exists() else ():
            with suppress(ValueError, TypeError):  # a kill may have cut the last line short
                key, *fields = json.loads(line)
                values: list[Any] = [tuple(field) if isinstance(field, list) else field for field in fields]
                outcome = Outcome(*values)
                self._known[key] = outcome._replace(lifts=tuple(LiftOutcome(*lift) for lift in outcome.lifts))
        file = path.open("ab", buffering=0)

        def close(kind: type[BaseException] | None, *_: object) -> None:
            file.close()
            with suppress(OSError):
                if kind is None or not self._known:
                    path.unlink()

        self.push(close)
        file.write(b"\n")
        self._journal = file

    def solve(self, cases: list[Tables], done: Callable[[], None]) -> list[Outcome]:
        keys = [_key(tables) for tables in cases]
        wanted = {key: tables for key, tables in zip(keys, cases, strict=True) if key not in self._known}
        for _ in range(len(keys) - len(wanted)):
            done()
        for key, outcome in self._outcomes(wanted):
            self._known[key] = outcome
            if self._journal:
                with suppress(OSError):
                    self._journal.write(json.dumps([key, *outcome]).encode() + b"\n")
            done()
        return [self._known[key] for key in keys]

    def _outcomes(self, cases: dict[str, Tables]) -> Iterator[tuple[str, Outcome]]:
        language = current_language()
        megabytes = _megabytes_needed(cases.values()) if self._jobs > 1 and not self._scheduler else 0.0
        if megabytes and not self._is_chosen:
            self._fit_the_memory(megabytes)
        # One large case goes to a worker too. This process would hold on to the memory that it had used.
        if not self._scheduler and (self._jobs == 1 or (len(cases) < 2 and megabytes < _SMALL_MESH)):
            yield from ((key, outcome_of(tables, language)) for key, tables in cases.items())
            return
        if not cases:
            return
        if self._executor is None:
            self._executor = self._cluster(self._scheduler) if self._scheduler else self._pool(len(cases))
        try:
            futures = {self._executor.submit(outcome_of, tables, language): key for key, tables in cases.items()}
            # A spawned worker takes a second to start. So this process replaces one worker, and takes the last cases.
            for future, key in reversed(list(futures.items())) if self._shares_work else ():
                if not future.cancel():
                    break
                del futures[future]
                yield key, outcome_of(cases[key], language)
                yield from ((futures.pop(one), one.result()) for one in list(takewhile(Future.done, futures)))
            for future in as_completed(futures):
                if isinstance(error := future.exception(), BrokenExecutor):
                    raise error
                yield futures[future], Outcome(verdict="error", error=repr(error)) if error else future.result()
        except BrokenExecutor:
            cause = say(
                "a worker was stopped, perhaps for want of memory; run the study again with --jobs 1, and it will "
                "resume"
            )
            raise refusal("", cause) from None

    def _fit_the_memory(self, megabytes: float) -> None:
        """Later cases may be larger. The workers then make way for fewer."""
        jobs = workers_that_fit(megabytes, self._jobs)
        if jobs < self._jobs and self._executor:
            self._executor.shutdown()
            self._executor = None
            jobs = workers_that_fit(megabytes, self._jobs)  # with the memory that they held
        self._jobs = jobs

    def _pool(self, count: int) -> Executor:
        others, method = set(multiprocessing.active_children()), _start_method()
        self._shares_work = method == "spawn"
        pool = ProcessPoolExecutor(
            min(self._jobs - self._shares_work, max(count, 8)), multiprocessing.get_context(method), _tie_to_parent
        )

        def close(kind: type[BaseException] | None, *_: object) -> None:
            for worker in set(multiprocessing.active_children()) - others if kind else ():
                worker.terminate()
            pool.shutdown(cancel_futures=True)

        self.push(close)
        return pool

    def _cluster(self, address: str) -> Executor:
        try:
            from distributed import Client
        except ImportError:
            cause = say('it needs Dask: pip install "xlthermal[cluster]"')
            raise refusal("--scheduler", cause) from None
        try:
            client = self.enter_context(Client(address, timeout=10, set_as_default=False))
            versions = client.run(lambda: getattr(__import__("xlthermal"), "__version__", None), on_error="return")
        except (OSError, ValueError) as error:
            raise refusal("--scheduler", say("it does not answer: {error}", error=error)) from None
        if any(version != __version__ for version in versions.values()):
            cause = say("every worker needs xlthermal {version}", version=__version__)
            raise refusal("--scheduler", cause)
        return client.get_executor()


def _key(tables: Tables) -> str:
    """A hash of everything that an outcome depends on, so that a changed case is solved again."""
    # The field names are included, so a journal that was written with other fields is ignored.
    everything = __version__, Outcome._fields, LiftOutcome._fields, current_language(), tables, file_stamps(tables)
    return hashlib.sha256(repr(everything).encode()).hexdigest()
