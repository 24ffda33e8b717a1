"""How far the judged indices of the six forms move with half the elements, half the steps, or a tenth of the tolerances."""

from tests.structure.forms import TYPES
from tests.structure.refined import REFINEMENTS, greatest_change


def main():
    print("| Form |", " | ".join(REFINEMENTS), "|")
    for kind in TYPES:
        print(f"| {kind} |", " | ".join(f"{greatest_change(kind, how):.1%}" for how in REFINEMENTS), "|", flush=True)
