import pytest

from grader.mechanics.sections.rolled import profile_named, profile_names


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("w14X30", "W14x30"),
        ("W 310 × 60", "W310x60"),
        ("HE 200 A", "HEA200"),
        ("IPE 300", "IPE300"),
    ],
)
def test_a_name_is_found_however_it_is_spaced(typed, name):
    assert profile_named(typed).name == name


def test_every_row_is_consistent_with_its_own_sizes_and_its_name():
    for profile in map(profile_named, profile_names()):
        plates = 2 * profile.width * profile.flange
        plates += (profile.depth - 2 * profile.flange) * profile.web
        assert 0.92 < plates / profile.area < 1.01, profile.name
        assert abs(2 * profile.I / profile.depth / profile.S - 1) < 0.01, profile.name
        steel = 7850 * profile.area * profile.metres**2
        assert abs(steel / profile.kg_per_metre - 1) < 0.025, profile.name
        if "x" in profile.name:
            named = float(profile.name.rpartition("x")[2])
            assert profile.mass == pytest.approx(named, rel=0.02), profile.name
