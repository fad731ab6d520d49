"""A calibration file that is absurdly deep or large gets status 2 and one sentence."""

import pytest

POINT = '{"thermodaq_calibration": 1, "channels": {"T": [{"read": %s, "true": 0}]}}'


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[" * 5000, "damaged"), (POINT % ("9" * 400), "damaged"), (" " * 2_000_000, "1,000,000 bytes")],
    ids=["deep", "many digits", "huge"],
)
def test_it_is_refused(cli, tmp_path, text, cause):
    run, calibration = tmp_path / "a.csv", tmp_path / "c.json"
    run.write_text("time,T\n0,80.5\n10,71.25\n20,63.5\n")
    calibration.write_text(text)
    outcome = cli("convert", run, "-o", tmp_path / "b.csv", "--calibration", calibration)
    assert (outcome.status, outcome.err.count("\n"), cause in outcome.err) == (2, 1, True)
