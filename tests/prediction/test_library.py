"""Materials, the expected h and the small functions, against `ht`, published values and hand sums."""

import math

import ht
import pytest

from daq.case.describe import describe
from daq.case.options import CASE
from daq.options import parse_options
from daq.results.plausibility import plausibility
from fitting import steady
from fitting.convection import expected_h
from fitting.food import bacterial_doublings, choi_okos, heat_to_freeze
from fitting.materials import SOURCES, material, materials
from fitting.notices import InputError
from fitting.radiation import radiation_coefficient


def test_every_material_is_listed_with_a_source(cli):
    listed = cli("materials", "--json").json["materials"]
    assert len(listed) >= 40
    assert all(each["source"] in SOURCES.values() and 5e-8 < each["alpha"] < 2e-4 for each in listed)
    assert "Btu" in cli("materials", "metals", "--units", "us").out
    assert cli("materials", "unobtainium").status == 2


@pytest.mark.parametrize(
    "each", [m for m in materials().values() if m.source in ("EN 12524", "ASHRAE")], ids=str
)
def test_values_credited_to_ht_are_in_its_tables(each):
    names = ht.insulation.building_materials if each.source == "EN 12524" else ht.insulation.ASHRAE
    rows = []
    for name in names:
        try:
            rows.append((ht.rho_material(name), ht.Cp_material(name), ht.k_material(name)))
        except (ValueError, TypeError):
            continue
    assert pytest.approx((each.density, each.specific_heat, each.k), rel=2e-3) in rows


def test_choi_okos_mixes_by_mass_and_by_volume():
    volumes = 0.8 / 997.18, 0.2 / 925.59
    k = (volumes[0] * 0.57109 + volumes[1] * 0.18071) / sum(volumes)
    expected = 1 / sum(volumes), 0.8 * 4176.2 + 0.2 * 1984.2, k
    assert choi_okos({"water": 80, "fat": 20}, temperature=0) == pytest.approx(expected)
    water = material("water")
    assert choi_okos({"water": 1}) == pytest.approx((water.density, water.specific_heat, water.k), rel=0.015)


def test_expected_h_of_a_pipe_in_still_and_moving_air():
    # Air at a film temperature of 300 K: ν 1.575e-5, k 0.0264, Pr 0.707.
    grashof = 9.807 / 300 * 20 * 0.05**3 / 1.575e-5**2
    still = ht.Nu_horizontal_cylinder_Churchill_Chu(0.707, grashof) * 0.0264 / 0.05
    moving = ht.Nu_cylinder_Churchill_Bernstein(3 * 0.05 / 1.575e-5, 0.707) * 0.0264 / 0.05
    found = [expected_h("cylinder", 0.05, 36.85, 16.85, speed=speed).convection for speed in (0, 3)]
    assert found == pytest.approx([still, moving], rel=0.01)


def test_expected_h_of_a_sphere_in_flowing_water():
    # Water at 20 °C: ν 1.004e-6, k 0.598, Pr 7.01; its viscosity at 40 °C is 1.535 times lower.
    reynolds = 0.2 * 0.02 / 1.004e-6
    nusselt = 2 + (0.4 * reynolds**0.5 + 0.06 * reynolds ** (2 / 3)) * 7.01**0.4 * 1.535**0.25
    assert expected_h("sphere", 0.02, 40, 20, "water", 0.2).total == pytest.approx(nusselt * 29.9, rel=0.01)
    assert expected_h("sphere", 1, 40, 20, "water", 5).warnings[0].code == "outside-correlation"


def test_radiation_coefficient_gives_the_net_flux():
    assert radiation_coefficient(200, 20, 0.8) * 180 == pytest.approx(ht.q_rad(0.8, 473.15, 293.15), rel=1e-5)


def test_a_fitted_h_is_split_and_judged():
    case = describe(parse_options(dict(shape="sphere", diameter="8cm", material="apple", fluid="air"), CASE))
    found = dict(initial=4, ambient=22, k=0.45)
    usual, high = (plausibility(case, found | dict(h=h)) for h in (10, 40))
    radiation = ht.q_rad(0.9, 295.15, 286.15) / 9
    assert usual.as_json["h"]["convection"] == pytest.approx(10 - radiation, rel=1e-4)
    assert (usual.warnings, [each.code for each in high.warnings]) == ((), ["implausible-h"])


def test_resistances():
    assert steady.tube_resistance(0.9, 1, k=20, length=10) == pytest.approx(ht.R_cylinder(0.9, 1, 20, 10))
    assert steady.shell_resistance(2, 4, k=1) == pytest.approx((2 - 1) / (4 * math.pi * 2))
    assert steady.in_series(steady.surface_resistance(10, 2), steady.wall_resistance(1, 2, 2)) == 0.3
    assert steady.in_parallel(2, 3, 6) == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "sizes", "expected"),
    [
        ("buried-pipe", dict(diameter=1, depth=3, length=2), ht.S_isothermal_pipe_to_plane(1, 3, 2)),
        ("buried-sphere", dict(diameter=1, depth=10), ht.S_isothermal_sphere_to_plane(1, 10)),
        ("vertical-pipe", dict(diameter=1, length=50), ht.S_isothermal_pipe_normal_to_plane(1, 50)),
        (
            "two-pipes",
            dict(diameter=0.1, other_diameter=0.2, distance=1, length=3),
            ht.S_isothermal_pipe_to_isothermal_pipe(0.1, 0.2, 1, 3),
        ),
        (
            "eccentric-pipes",
            dict(inner_diameter=0.1, outer_diameter=0.4, offset=0.05, length=10),
            ht.S_isothermal_pipe_eccentric_to_isothermal_pipe(0.1, 0.4, 0.05, 10),
        ),
        (
            "pipe-in-wall",
            dict(diameter=1, thickness=8, length=2),
            ht.S_isothermal_pipe_to_two_planes(1, 4, 2),
        ),
    ],
)
def test_shape_factors(name, sizes, expected):
    assert steady.shape_factor(name, **sizes) == pytest.approx(expected, rel=1e-4)


def test_doublings_with_a_rate_that_depends_on_temperature():
    # An hour from 10 to 30 °C at a mean of 2 an hour, an hour at 3 an hour, and an instant out of range.
    hours, degrees = [0, 3600, 7200, 7200], [10, 30, 30, 80]
    assert bacterial_doublings(hours, degrees, {10: 3600, 30: 1200}) == pytest.approx(5)


def test_thawing_is_freezing_reversed():
    food = dict(freezing_point=-2, latent_heat=2e5, specific_heat=3000, frozen_specific_heat=1500)
    assert heat_to_freeze(1, -12, 8, **food) == -(15e3 + 2e5 + 30e3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: steady.tube_resistance(2, 1, 1),
        lambda: steady.in_parallel(1, 0),
        lambda: steady.shape_factor("buried-pipe", diameter=1, depth=0.4, length=1),
        lambda: steady.shape_factor("buried-pipe", diameter=1),
        lambda: steady.shape_factor("cone"),
        lambda: choi_okos({"water": 50}),
        lambda: radiation_coefficient(20, 20, 2),
        lambda: bacterial_doublings([1, 0], [20, 20], 1200),
    ],
)
def test_impossible_arguments_are_refused(call):
    with pytest.raises(InputError):
        call()
