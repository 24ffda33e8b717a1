"""The bodies of an IFC file, with their shapes as text that the kernel can read.

This runs in a process of its own. IfcOpenShell and Netgen each bring Open CASCADE, in libraries of the same names,
and Windows would give the first that is loaded to both.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from xlthermal.cad import child
from xlthermal.cad.interface import BuiltModel
from xlthermal.cad.kernel.body import Body, Label, chosen, labels
from xlthermal.cad.kernel.exchange import damaged, records_of, text_of
from xlthermal.errors import refusal
from xlthermal.text import say

_STEEL = ("IfcReinforcingElement", "IfcFastener", "IfcMechanicalFastener")
_NO_MATTER = ("IfcFeatureElementSubtraction", "IfcVirtualElement")


def answer(question: child.Question) -> list[Body]:
    assert not isinstance(question.chosen, BuiltModel)
    text = text_of(Path(child.MODEL).read_bytes())
    written = records_of(text).count("=")
    file = _opened(text)
    read = sum(1 for _ in file)
    if read < written:
        raise damaged(say("only {read} of its {written} records can be read", read=read, written=written))
    products = sorted(file.by_type("IfcProduct"), key=lambda product: product.id())
    named = labels([(product.Name or "").strip() or product.is_a() for product in products])
    label_of = {
        product.id(): label._replace(global_id=product.GlobalId or "")
        for product, label in zip(products, named, strict=True)
    }
    elements = {label_of[product.id()]: product for product in products if _is_matter(product)}
    bodies = [Body(label, _assemblies(element, label_of)) for label, element in elements.items()]
    return [_read(body, elements[body.label]) for body in chosen(bodies, question.chosen)]


def _opened(text: str) -> Any:
    try:
        import ifcopenshell
    except ImportError:
        cause = say('an IFC file needs IfcOpenShell; run: pip install "xlthermal[ifc]", or export the model as STEP')
        raise refusal("", cause) from None
    # IfcOpenShell reads only ASCII, and the standard's escapes.
    escaped = (letter if letter.isascii() else f"\\X4\\{ord(letter):08X}\\X0\\" for letter in text)
    Path("model.ifc").write_text(text if text.isascii() else "".join(escaped), "ascii", newline="")
    try:
        return ifcopenshell.open("model.ifc")
    except Exception as error:
        raise damaged(str(error)) from None


def _is_matter(product: Any) -> bool:
    """An assembly that has no shape of its own is known by its parts."""
    if not product.is_a("IfcElement") or any(map(product.is_a, _NO_MATTER)):
        return False
    return bool(product.Representation or not product.IsDecomposedBy)


def _assemblies(element: Any, label_of: dict[int, Label]) -> tuple[Label, ...]:
    from ifcopenshell.util.element import get_aggregate, get_container

    found: list[Label] = []
    while element := get_aggregate(element) or get_container(element, should_get_direct=True):
        label = label_of.get(element.id())
        if label is None or label in found:
            break
        found.append(label)
    return tuple(found)


def _read(body: Body, element: Any) -> Body:
    from ifcopenshell import geom, ifcopenshell_wrapper

    if any(map(element.is_a, _STEEL)):
        return body._replace(left_out=say("reinforcement or a fastener ({kind})", kind=element.is_a()))
    if not element.Representation:
        return body._replace(left_out=say("it has no shape in the file"))
    settings = geom.settings()
    settings.set("use-world-coords", True)
    settings.set("iterator-output", ifcopenshell_wrapper.SERIALIZED)
    try:
        made = geom.create_shape(settings, element)
        return body._replace(shape=made.geometry.brep_data)
    except Exception:
        return body._replace(fault=say("the shape of '{name}' cannot be read; export it again", name=body.label.name))
