"""Asking the CAD kernel in a child process, so that its crash or its hang is not ours."""

from __future__ import annotations

import faulthandler
import hashlib
import os
import pickle
import re
import sys
import tempfile
import threading
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from xlthermal import processes
from xlthermal.cad import limits
from xlthermal.cad.interface import BuiltModel, MeshRequest, ModelFile, Source
from xlthermal.errors import InputError, refusal
from xlthermal.text import Language, current_language, say, speaking

_QUESTION, MODEL, _ANSWER = "question", "model", "answer"
"""Files in the child's folder. The kernel never sees the user's path, which it might not be able to spell."""

_START = "import sys; sys.path[:] = sys.argv[2:]; from xlthermal.cad.child import serve; serve(sys.argv[1])"
_MOST_KEPT = 8


class Question(NamedTuple):
    task: str
    chosen: tuple[str, ...] | BuiltModel
    """The elements of the file, or a model that has no file."""
    request: MeshRequest | None
    language: Language
    is_ifc: bool = False


_kept: dict[tuple[bytes, Question], Any] = {}
_keeping = threading.Lock()


def answer(task: str, source: Source, request: MeshRequest | None = None) -> Any:
    """The kernel's answer. The last few are kept, by the file's content and the question."""
    if isinstance(source, ModelFile):
        place, content = source.path.name, _content(source.path)
        question = Question(task, source.elements, request, current_language(), _is_ifc(content))
    else:
        place, content = "", b""
        question = Question(task, source, request, current_language())
    key = hashlib.sha256(content).digest(), question
    found = _kept.get(key)
    if found is None:
        try:
            if question.is_ifc:
                content = pickle.dumps(_ask("ifc", question, content))
            found = _ask("main", question, content)
        except InputError as error:
            raise InputError(fault._replace(place=place) for fault in error.faults) from None
    with _keeping:
        _kept.pop(key, None)
        _kept[key] = found
        if len(_kept) > _MOST_KEPT:
            del _kept[next(iter(_kept))]
    return found


def digest_of(source: Source) -> str:
    """Return a text that changes when the content of the source's file does."""
    return hashlib.sha256(_content(source.path)).hexdigest() if isinstance(source, ModelFile) else ""


def _content(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise refusal(path.name, say("there is no file at {path}", path=path))
        if path.stat().st_size > limits.MOST_MEGABYTES * 1e6:
            cause = say(
                "the file is over {most} MB; export only the members to be analysed", most=limits.MOST_MEGABYTES
            )
            raise refusal(path.name, cause)
        return path.read_bytes()
    except OSError as error:
        raise refusal(path.name, say("the file cannot be read: {reason}", reason=error.strerror)) from None


def _is_ifc(content: bytes) -> bool:
    header = content[:100_000].replace(b"\0", b"")  # it may be in UTF-16
    return re.search(rb"FILE_SCHEMA\s*\(\s*\(\s*'IFC", header, re.IGNORECASE) is not None


def _ask(module: str, question: Question, content: bytes) -> Any:
    """What `answer` in one module of the kernel gives, or raises."""
    with tempfile.TemporaryDirectory(prefix="xlthermal-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / MODEL).write_bytes(content)
        (folder / _QUESTION).write_bytes(pickle.dumps((module, question)))
        # Our own Python opens no new window: python.exe shares our console, and pythonw.exe has none.
        imports = [str(Path(entry).absolute()) for entry in (*sys.path, str(Path(__file__).parents[2]))]
        command = [sys.executable, "-E", "-P", "-c", _START, name, *imports]
        ended = processes.run(command, limits.SECONDS[question.task], {**os.environ, "OPENBLAS_NUM_THREADS": "1"})
        if not ended.succeeded:
            cause = say(
                "the CAD kernel stopped on this model ({cause}); choose fewer solids, or export them again without small details",
                cause=ended.last_line,
            )
            raise refusal("", cause)
        found = pickle.loads((folder / _ANSWER).read_bytes())
    if isinstance(found, InputError):
        raise found
    return found


def serve(folder: str) -> None:
    """The whole life of the child."""
    os.chdir(folder)
    module, question = pickle.loads(Path(_QUESTION).read_bytes())
    # Ends a hang even if the parent has been killed.
    faulthandler.dump_traceback_later(limits.SECONDS[question.task] + 10, exit=True)
    with speaking(question.language):
        try:
            found = import_module(f"xlthermal.cad.kernel.{module}").answer(question)
        except InputError as error:
            found = error
    Path(_ANSWER).write_bytes(pickle.dumps(found))
    os._exit(0)  # the kernel's own tidying is slow, and of no use
