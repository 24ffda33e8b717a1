import pytest

from xlthermal.building.design.cross_sections import cross_section_named


@pytest.mark.parametrize(
    ("name", "area", "inertia"),
    [
        # In cm² and cm⁴, from the tables of JIS G 3192. The first two areas are also in Nakajima's table 5.2.7.
        ("H-600x200x11x17", 131.7, 75_600),
        ("H-400x200x8x13", 83.37, 23_500),
        ("H-200x100x5.5x8", 26.67, 1810),
        ("H-400x400x13x21", 218.7, 66_600),
        ("H-700x300x13x24", 231.5, 197_000),
        # Closed forms.
        ("BH-600x200x11x17", 130.26, (20 * 60**3 - 18.9 * 56.6**3) / 12),
        ("□-450x450x16", 45**2 - 41.8**2, (45**4 - 41.8**4) / 12),
        ("φ-216.3x8.2", 53.61, 2906),
        ("500x800", 4000, 50 * 80**3 / 12),
        ("φ700", 3848.5, 1_178_588),
    ],
)
def test_a_section_has_its_tabled_properties(name, area, inertia):
    section = cross_section_named(name)
    assert 1e4 * section.area == pytest.approx(area, rel=5e-4)
    assert 1e8 * section.inertia == pytest.approx(inertia, rel=3e-3)  # the tables have three digits


def test_nakajimas_brace_has_its_area_and_radius():
    section = cross_section_named("□-175×175×9")  # section 5.2.5
    assert (1e6 * section.area, 1e3 * section.least_radius) == pytest.approx((5767, 67.1), rel=1e-3)


def test_a_tube_with_corners_of_half_its_side_is_a_pipe():
    tube, pipe = cross_section_named("□-200x200x10 r99.9999"), cross_section_named("φ-200x10")
    assert (tube.area, tube.inertia) == pytest.approx((pipe.area, pipe.inertia), rel=1e-5)


@pytest.mark.parametrize("typed", ["７００×７００", "□ - 700x700", "700 X 700", "700*700"])
def test_a_name_is_read_as_people_type_it(typed):
    assert cross_section_named(typed) == cross_section_named("700x700")


@pytest.mark.parametrize("typed", ["0.7x0.7", "70x70", "H-11x17x600x200", "□-100x100x60", "700x0", "φ-100x50"])
def test_sizes_that_make_no_section_are_refused(typed):
    with pytest.raises(ValueError, match="no section has the sizes"):
        cross_section_named(typed)


@pytest.mark.parametrize("typed", ["W14x90", "H-600x200", "L-90x90x7", "700", "big"])
def test_an_unknown_name_is_told_the_forms(typed):
    with pytest.raises(ValueError, match=r"500x800.*H-600x200x11x17"):
        cross_section_named(typed)
