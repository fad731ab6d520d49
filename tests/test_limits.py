"""Experiment files and options that are absurdly deep or long get status 2 and one short sentence."""

import tracemalloc

import pytest

from daq.experiment import load_experiment
from daq.options import Option, parse_options

DEEP = 5000
EXPERIMENTS = {
    "lists": ("h = " + "[" * DEEP + "]" * DEEP, "nested more than 32"),
    "a few lists": ("h = " + "[" * 40 + "]" * 40, "nested more than 32"),
    "inline tables": ("a = " + "{a = " * DEEP + "1" + "}" * DEEP, "nested more than 32"),
    "a heading": ("[" + "a." * DEEP + "a]\nh = 1", "nested more than 32"),
    "a dotted key": ("a." * 45_000 + "h = 1", "nested more than 32"),
    "a quoted key": ("""  "a\\"" . 'b' .""" * DEEP + "h = 1", "nested more than 32"),
    "many bytes": ("# 21.5\n" * 1_000_000, "100,000 bytes"),
    "many digits": ("h = " + "9" * DEEP, "300 digits"),
    "more than a float": ("h = " + "9" * 310, "300 digits"),
    "hexadecimal": ("format = 0x" + "f" * DEEP, "300 digits"),
    "a long key": ("a" * 90_000 + " = 1", "no option"),
    "a long quantity": (f'data = "a.csv"\ndiameter = "1{" m/m" * 20_000}"', "limit is 200"),
    "a long list": ('data = "a.csv"\nh = [' + "1," * DEEP + "]", "limit is 200"),
    "a long path": (f'data = "{"1" * 300}"\nstart = 2024-03-14T10:00:00', "too long for a file's name"),
    "a null in a path": (r'data = "a\u0000.csv"', "u0000"),
}


def assert_refused(outcome, cause):
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err
    assert len(outcome.err) < 400


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_an_experiment_file(cli, tmp_path, name):
    text, cause = EXPERIMENTS[name]
    (tmp_path / "x.toml").write_text(text)
    assert_refused(cli("fit", tmp_path / "x.toml"), cause)


def test_a_huge_experiment_file_is_not_read_into_memory(tmp_path):
    with (tmp_path / "x.toml").open("wb") as file:
        file.truncate(100_000_000)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="100,000 bytes"):
            load_experiment(tmp_path / "x.toml", ())
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_tables_may_nest_up_to_the_limit(tmp_path):
    (tmp_path / "x.toml").write_text("# " + "." * 80 + "\n[" + "a." * 30 + "a]\nh = 8")
    assert load_experiment(tmp_path / "x.toml", [Option("h", "number", "")]) == (None, {"h": 8})


@pytest.mark.parametrize(
    ("flag", "value", "limit"),
    [
        ("--diameter", "1" + "(" * DEEP + "m" + ")" * DEEP, "200"),
        ("--diameter", "1m" + " " * 100_000 + "m", "200"),
        ("--time", "1s,2" + " " * 100_000 + "s s", "10,000"),
        ("--k", "1@0,2@" + "9" * 100_000, "10,000"),
    ],
    ids=["brackets", "spaces", "in a list", "in a curve"],
)
def test_a_quantity(cli, flag, value, limit):
    assert_refused(cli("predict", flag, value), f"limit is {limit}")


def test_a_whole_number(cli, tmp_path):
    assert_refused(
        cli("record", "loop://", "-o", tmp_path / "x.csv", "--samples", "9" * DEEP), "limit is 200"
    )


def test_a_file_name_that_is_too_long_is_bad_input(cli):
    assert_refused(cli("inspect", "1" * 260), "check the path")


def test_a_list_may_be_of_any_length():
    times = ",".join(f"{n}s" for n in range(10_000))
    assert parse_options({"time": times}, [Option("time", "times", "")]) == {"time": times}
