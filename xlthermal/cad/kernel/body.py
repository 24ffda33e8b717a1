"""One named thing in a model, and how the user chooses among them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from netgen import occ

from xlthermal.cad.kernel import shapes
from xlthermal.cad.kernel.shapes import Shape
from xlthermal.cad.limits import NOISE, THICKEST_BAR
from xlthermal.errors import refusal
from xlthermal.text import fold, free_name, not_known, say

_MOST_HINTS = 12


class Label(NamedTuple):
    name: str
    """No other has it."""
    given: str = ""
    """As in the file, where several may have it."""
    global_id: str = ""

    def answers_to(self, word: str) -> bool:
        return word == self.global_id or fold(word) in (fold(self.name), fold(self.given))


class Body(NamedTuple):
    label: Label
    assemblies: tuple[Label, ...] = ()
    """Those that hold it, from the nearest."""
    shape: Shape = None
    """In m, with z up."""
    left_out: str = ""
    fault: str = ""


def labels(given: Sequence[str]) -> list[Label]:
    """Names that several things share are all numbered, so that the bare name can stand for them all."""
    uses, seen, taken = Counter(given), Counter[str](), set(given)
    found = []
    for name in given:
        seen[name] += 1
        own = name if uses[name] == 1 else free_name(f"{name} ({seen[name]})", taken)
        taken.add(own)
        found.append(Label(own, name))
    return found


def chosen(bodies: list[Body], words: Sequence[str]) -> list[Body]:
    known = list(dict.fromkeys(label for body in bodies for label in (body.label, *body.assemblies)))
    wanted: set[Label] = set()
    for word in words:
        exact = [label for label in known if word in label]
        found = exact or [label for label in known if label.answers_to(word)]
        if not found or not word:
            raise refusal("", _unknown(word, [label.name for label in known]))
        wanted.update(found)
    return [body for body in bodies if not words or wanted & {body.label, *body.assemblies}]


def _unknown(word: str, names: list[str]) -> str:
    from difflib import get_close_matches

    nearest = names if len(names) <= _MOST_HINTS else get_close_matches(word[:100], names, _MOST_HINTS, 0.0)
    return say("{cause} (`xlthermal inspect` lists the solids)", cause=not_known(word, word, nearest))


def with_shape(body: Body, shape: Shape) -> Body:
    """The body with the solid that a shape encloses, or with the reason why it has none."""
    solids = list(shape.solids)
    in_solids = {face for solid in solids for face in solid.faces}
    loose = [face for face in shape.faces if face not in in_solids]
    if loose:
        sewn = occ.Sew(loose, NOISE)
        if not shapes.is_closed(sewn):
            return _open(body)
        solids += [shapes.solid_in(shell) for shell in sewn.shells]
    if not solids or not all(map(shapes.is_closed, solids)):
        return _open(body)
    whole = shapes.fused([solid if solid.mass > 0 else solid.Reversed() for solid in solids])
    if 4 * shapes.volume(whole) / shapes.area(whole) < THICKEST_BAR:
        return body._replace(shape=whole, left_out=say("as slender as a bar, a bolt or a plate"))
    return body._replace(shape=whole)


def _open(body: Body) -> Body:
    cause = say(
        "'{name}' is an open shell: its faces do not enclose a volume; export it as a solid", name=body.label.name
    )
    return body._replace(fault=cause)
