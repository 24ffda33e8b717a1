"""What the kernel does with a question."""

from __future__ import annotations

from xlthermal.cad.child import Question
from xlthermal.cad.interface import BuiltModel
from xlthermal.cad.kernel import meshing, model, pieces


def answer(question: Question) -> object:
    bodies = model.bodies_of(question)
    if question.task == "entries":
        return tuple(map(model.entry_of, bodies))
    contents, shapes = model.prepared(bodies, is_placed=isinstance(question.chosen, BuiltModel))
    if question.request is None:
        return contents
    return meshing.mesh_of(pieces.cut(shapes, question.request), question.request.size)
