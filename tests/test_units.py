import pint
import pytest

from daq.units import EVERYDAY_UNITS, KINDS, parse_quantity
from fitting import InputError

REGISTRY = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("text", "kind", "value", "uncertainty"),
    [
        ("22mm+-0.5mm", "length", 0.022, 0.0005),
        ("22±0.5 mm", "length", 0.022, 0.0005),
        ("980+-2%", "density", 980, 19.6),
        ("68F+-1.8", "temperature", 20, 1),
        ("−15 °C", "temperature", -15, 0),
        ("300K", "temperature", 26.85, 0),
        # NIST SP 811's conversion factors
        ("1Btu/h/ft^2/F", "heat transfer coefficient", 5.678263, 0),
        ("1 Btu/(h ft °F)", "conductivity", 1.730735, 0),
        ("1lb/ft3", "density", 16.01846, 0),
        ("0.6W/mK", "conductivity", 0.6, 0),
        ("4.18kJ/kgK", "specific heat", 4180, 0),
        ("2h45min", "time", 9900, 0),
        ("2 h 45 min+-1min30s", "time", 9900, 90),
        ("2:45:00", "time", 9900, 0),
        ("1d12h", "time", 129600, 0),
    ],
)
def test_quantities(text, kind, value, uncertainty):
    quantity = parse_quantity(text, kind, "--x")
    assert (quantity.value, quantity.uncertainty) == pytest.approx((value, uncertainty), rel=1e-6)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("2kg", "length"),
        ("2,5mm", "length"),
        ("5m", "time"),
        ("2:45", "time"),
        ("-300C", "temperature"),
        ("nan", "mass"),
    ],
)
def test_what_is_no_such_quantity_is_refused_by_its_flags_name(text, kind):
    with pytest.raises(InputError, match="--x"):
        parse_quantity(text, kind, "--x")


@pytest.mark.parametrize("kind", EVERYDAY_UNITS)
def test_the_quick_table_agrees_with_pint(kind):
    for unit, size in EVERYDAY_UNITS[kind].items():
        assert size == pytest.approx(REGISTRY.Quantity(1, unit).m_as(KINDS[kind][0]))


def test_a_fraction_is_no_unit():
    with pytest.raises(InputError, match="not a unit of length"):
        parse_quantity("3½", "length", "--x")


def test_the_kelvin_sign_is_kelvin():
    assert parse_quantity("300 \N{KELVIN SIGN}", "temperature", "--x").value == pytest.approx(26.85)
