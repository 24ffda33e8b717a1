"""The child process: it reads a question from its folder, and writes the answer there."""

from __future__ import annotations

import faulthandler
import os
import pickle
from pathlib import Path

from xlthermal.cad import child, limits
from xlthermal.cad.interface import BuiltModel
from xlthermal.cad.kernel import meshing, model, pieces
from xlthermal.errors import InputError
from xlthermal.text import speaking


def main(folder: str) -> None:
    os.chdir(folder)
    question: child.Question = pickle.loads(Path(child.QUESTION).read_bytes())
    # Ends a hang even if the parent has been killed.
    faulthandler.dump_traceback_later(limits.SECONDS[question.task] + 10, exit=True)
    with speaking(question.language):
        try:
            found = _answer(question)
        except InputError as error:
            found = error
    Path(child.ANSWER).write_bytes(pickle.dumps(found))
    os._exit(0)  # the kernel's own tidying is slow, and of no use


def _answer(question: child.Question) -> object:
    bodies = model.bodies_of(question.chosen)
    if question.task == "entries":
        return tuple(map(model.entry_of, bodies))
    contents, shapes = model.prepared(bodies, is_placed=isinstance(question.chosen, BuiltModel))
    if question.request is None:
        return contents
    return meshing.mesh_of(pieces.cut(shapes, question.request), question.request.size)
