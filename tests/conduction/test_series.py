import csv
from pathlib import Path

import numpy as np
import pytest
from scipy import special

from fitting.models.exact.modes import amplitudes, eigenvalues
from fitting.models.exact.series import heat_fraction, one_term_theta, theta
from fitting.notices import InputError

SHAPES = ("wall", "cylinder", "sphere")


def test_matches_thirty_digit_laplace_inversion():
    with (Path(__file__).parents[1] / "fixtures/reference/theta.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 450
    for row in rows:
        position = row["position"] if row["position"] == "mean" else float(row["position"])
        found = theta(row["shape"], float(row["biot"]), float(row["fourier"]), position)
        assert found == pytest.approx(float(row["theta"]), abs=1e-9), row


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("biot", [1e-3, 1.0, 80.0, np.inf])
@pytest.mark.parametrize("position", [0.0, 0.3, 0.9, 0.99, 1.0, "mean"])
def test_short_time_form_agrees_with_a_long_series(shape, biot, position):
    fourier = np.geomspace(1e-5, 0.05, 150)
    roots = eigenvalues(shape, biot, 700)
    expected = np.exp(-np.outer(fourier, roots**2)) @ amplitudes(shape, roots, position)
    assert theta(shape, biot, fourier, position) == pytest.approx(expected, abs=3e-10)


@pytest.mark.parametrize(
    ("shape", "biot", "root", "amplitude"),
    [
        ("wall", 0.01, 0.0998, 1.0017),
        ("wall", 1, 0.8603, 1.1191),
        ("wall", 100, 1.5552, 1.2731),
        ("cylinder", 0.01, 0.1412, 1.0025),
        ("cylinder", 1, 1.2558, 1.2071),
        ("cylinder", 100, 2.3809, 1.6015),
        ("sphere", 0.01, 0.1730, 1.0030),
        ("sphere", 1, 1.5708, 1.2732),
        ("sphere", 100, 3.1102, 1.9990),
    ],
)
def test_one_term_constants_match_the_textbook_table(shape, biot, root, amplitude):
    assert eigenvalues(shape, biot, 1)[0] == pytest.approx(root, abs=6e-5)
    assert one_term_theta(shape, biot, 0.0) == pytest.approx(amplitude, abs=6e-5)


@pytest.mark.parametrize("biot", [1e-8, 0.3, 76, 77, 500, 1e5, 1e9])
def test_no_cylinder_root_is_skipped(biot):
    roots = eigenvalues("cylinder", biot, 300)
    assert (roots >= np.concatenate([[0], special.jn_zeros(1, 299)]) - 1e-9).all()
    assert (roots <= special.jn_zeros(0, 300) + 1e-9).all()


def test_arguments_broadcast_in_any_order():
    fourier, positions = np.array([0.5, -1.0, 1e-4, 0.02]), np.array([[0.0], [0.7], [1.0]])
    expected = [[theta("sphere", 3.0, each, position[0]) for each in fourier] for position in positions]
    assert theta("sphere", 3.0, fourier, positions) == pytest.approx(np.array(expected), abs=1e-11)


def test_heat_given_up_by_the_steel_shaft():
    assert heat_fraction("cylinder", 80 * 0.1 / 14.9, 3.95e-6 * 2700 / 0.01) == pytest.approx(
        0.63576, abs=1e-5
    )


@pytest.mark.parametrize("arguments", [("cone", 1, 1), ("wall", -1, 1), ("wall", 1, 1, 1.2)])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError):
        theta(*arguments)
