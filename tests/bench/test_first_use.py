import shlex

import pytest

from daq.cli.names import COMMANDS


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["hotdog", "apple", "soda", "sensor"])
def test_a_new_experiment_is_commented_and_runs_as_it_says(cli, tmp_path, name):
    suggested = cli("new", name).out.partition("Try it: thermodaq ")[2]
    assert (tmp_path / f"{name}.toml").read_text(encoding="utf-8").startswith("#")
    assert cli(*shlex.split(suggested), "--json").json["parameters"]


def test_new_replaces_an_experiment_only_if_forced_and_data_never(cli, tmp_path):
    cli("new", "soda")
    (data,) = (each for each in tmp_path.iterdir() if each.suffix != ".toml")
    data.write_text("my own readings")
    assert cli("new", "soda").status == 2
    assert cli("new", "soda", "--force").status == 0
    assert data.read_text() == "my own readings"
    assert cli("fit", "soda.toml").status == 0


def test_an_unknown_example_lists_the_known(cli):
    outcome = cli("new", "pizza")
    assert outcome.status == 2
    assert "hotdog" in outcome.err


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(cli, command):
    assert f"Example: thermodaq {command}" in cli(command, "--help").out
