"""The table of joints across a solid."""

from typing import Annotated

from xlthermal.schema import Key, Row
from xlthermal.text import Text


# fmt: off
class Joint(Row):
    table, japanese = "joints", "目地"
    about = Text("Induced joints across the length of a solid. Heat crosses a joint, and stress does not.")

    block: Annotated[str, Key("ブロック名", "", Text("A block of the lift that is cut. The joint cuts all of that lift"))]
    z: Annotated[float, Key("z座標", "m", Text("Where along its length"), least=-1e4, most=1e4)]
    loss: Annotated[float | None, Key("断面欠損率", "%", Text("The share of the section that the joint takes away"),
        least=5, most=100, usual=(20, 100), advice=Text("give 50, not 0.5"), blank=Text("cut right through"))] = None

    @property
    def must_crack(self) -> bool:
        """Whether some concrete is left, which must crack before the joint opens."""
        return self.loss is not None and self.loss < 100
