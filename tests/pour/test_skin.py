"""Distances, rays and cuts in a closed surface of triangles, against hand calculations."""

import numpy as np
import pytest

from tests.fem.test_tetrahedra import brick, faces_at
from xlthermal.pour.case.solids.skin import Skin
from xlthermal.tetrahedron import TRIANGLES


@pytest.fixture(scope="module")
def wedge():
    """4 m long and 2 m high. It is 3 m wide at the bottom, and 1 m at the top."""
    cube = brick((1, 1, 1))
    elements, faces = np.hstack([faces_at(cube, axis, level) for axis in range(3) for level in (0, 1)])
    x, y, z = cube.coordinates
    return Skin(
        np.column_stack([x * (3 - 2 * y), 2 * y, 4 * z])[
            cube.elements[elements[:, None, None], TRIANGLES[faces]].reshape(-1, 3)
        ]
    )


def test_depths_inside_and_outside(wedge):
    points = np.array([[0.2, 1, 2], [1.5, 1, 2], [2.5, 1, 2], [-3, -4, 2], [4, -1, 5]])
    assert wedge.nearest(points).depths == pytest.approx([0.2, 0.5 / 2**0.5, -0.5 / 2**0.5, -5, -(3**0.5)])


def test_chords_cuts_and_the_centroid(wedge):
    point = np.array([[1.5, 1.0, 2.0]])
    assert [wedge.chords(point, axis)[0] for axis in np.eye(3)] == pytest.approx([2, 1.5, 4], abs=1e-4)
    assert [wedge.section_area(axis, 1.0) for axis in range(3)] == pytest.approx([8, 8, 4], abs=1e-4)
    assert wedge.centroid == pytest.approx([13 / 12, 5 / 6, 2], abs=5e-3)
