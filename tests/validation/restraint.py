from functools import cache

from tests.cases import block, solve
from tests.pour import examples
from tests.validation.rows import Row
from xlthermal.pour.case.restraint_table import ERROR


@cache
def walls_by_cp():
    """Walls by CP beside a solid

    The lowest crack index of a synthetic wall, 0.8 m thick and 3 m high, on rock (5,000 N/mm²) or on a standing footing
    4 m by 1 m on gravel (500 N/mm²). The reference is our solid's, by the stress along the wall at mid-length. The given
    factors are those of the `wall` template: R_N 0 and R_M 1. The last row of each wall is the index by which the solid is judged:
    in its core or on its faces, in any direction. A positive difference is on the unsafe side.
    """
    rows = []
    for name, wall in (("Rock", examples.wall_on_rock), ("Footing", examples.wall_on_footing_and_gravel)):
        for ratio in (2, 4, 8):
            identified = solve(wall(3 * ratio, "identified"))
            solid = identified.lifts[0].fem_index
            found = {
                "given": solve({**wall(3 * ratio, "table"), "restraint": {"rn": 0, "rm1": 1}}).local_index.value,
                "table": solve(wall(3 * ratio, "table")).local_index.value,
                "identified": identified.local_index.value,
                "solid, as judged": solid.judged,
            }
            rows += [Row(f"{name}, L/H {ratio}: {how}", solid.mid_length, index, None) for how, index in found.items()]
    for name, lifts, length in (("Slab", 1, 12), ("Slab", 1, 24), ("Slab in two lifts", 2, 12)):
        members = [
            block(f"lift {n}", "new", -3, 3, 1.5 * n / lifts, 1.5 * (n + 1) / lifts, 20, cast=7 * n)
            for n in range(lifts)
        ]
        table, identified = (
            solve(examples.on_ground(5000, members, length, how, 28)) for how in ("table", "identified")
        )
        solid = min(lift.fem_index.mid_length for lift in identified.lifts)
        rows.append(
            Row(f"{name} on rock, 6 m wide, L/H {length / 1.5:g}: table", solid, table.local_index.value, ERROR * solid)
        )
    return rows
