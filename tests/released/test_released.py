"""A program written for a release keeps working: its names, arguments, flags, keys, numbers and routes."""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import pytest

from daq.cli.main import thermodaq
from tests.released import survey

RELEASED = json.loads(Path(__file__).with_name("adff5c0.json").read_text())

# Results that the release had wrong, by the start of their command.
CORRECTED = {
    # A positive quantity has a positive interval.
    "batch soda.csv": (".pooled_with_outliers.tau.interval[0]",),
    # h comes from a correlation, whose own error accounts for the miss.
    "compare soda.csv --shape cylinder": (".warnings",),
    # The wave's trend is fitted with it.
    "fit wave.csv": (".parameters.period.stderr", ".rms"),
    # The chosen model's residuals are those of the fit that is reported.
    "fit soda.csv --shape cylinder": (".selection.compared[0].rms",),
    # Conduction gave 19.8 h where real bodies take 29.3 h. It is now calibrated to Henssge's curve.
    "time-of-death --body 27+-0.2": tuple(
        f".methods.conduction.{key}:"
        for key in (
            "elapsed.value",
            "elapsed.stderr",
            "elapsed.interval[0]",
            "elapsed.interval[1]",
            "death.time",
            "death.earliest",
            "death.latest",
        )
    ),
}


@pytest.fixture
def examples(tmp_path, monkeypatch):
    survey.lay_out(tmp_path)
    monkeypatch.chdir(tmp_path)


def differences(old, new, where=""):
    """Yield what has gone or changed. Keys may be added, and sentences reworded."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            yield from differences(old[key], new[key], f"{where}.{key}") if key in new else [f"{where}.{key}"]
    elif isinstance(old, list) and isinstance(new, list) and (len(old) == len(new) or where == ".drivers"):
        # Drivers may be added at the end of their list.
        for index, pair in enumerate(zip(old, new[: len(old)], strict=True)):
            yield from differences(*pair, f"{where}[{index}]")
    elif isinstance(old, float):
        # Another processor's rounding moves a search's last step, and a share of a budget most of all.
        if new != pytest.approx(old, rel=2e-3, abs=1e-3 if ".budget." in where else 1e-10):
            yield f"{where}: {old} is now {new}"
    elif where.endswith((".assumptions", ".caveats")) and isinstance(new, list):
        return
    elif old != new and not (
        isinstance(old, str) and isinstance(new, str) and (not old or old.count(" ") > 2)
    ):
        yield f"{where}: {old!r} is now {new!r}"


def test_the_comparison_sees_a_lost_key_a_moved_number_and_a_changed_code():
    old = {"a": 1, "b": [2.0], "code": "poor-fit", "message": "The fit is poor."}
    new = {"b": [2.02], "code": "bad-fit", "message": "This is a poor fit.", "added": 1}
    assert [each.partition(":")[0] for each in differences(old, new)] == [".a", ".b[0]", ".code"]


def check_arguments(old, function):
    new = {name: rest for name, *rest in survey.arguments(function)}
    for place, (name, kind, default) in enumerate(each for each in old if each[1] != "VAR_KEYWORD"):
        assert name in new
        assert default in (None, new[name][1])
        assert new[name][0] in (kind, "POSITIONAL_OR_KEYWORD")
        assert kind == "KEYWORD_ONLY" or list(new).index(name) == place
    added = new.keys() - {name for name, *_ in old}
    assert [name for name in added if new[name][1] is None and not new[name][0].startswith("VAR")] == []


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_name_takes_its_arguments(name):
    old, (home, _, last) = RELEASED["names"][name], name.rpartition(".")
    offered = getattr(pkgutil.resolve_name(home), last)
    if old:
        check_arguments(old["arguments"], offered)
        # Pickles name the module that defined a class, and some programs import from it.
        assert pkgutil.resolve_name(f"{old['module']}:{last}") is offered
    for member, arguments in old.get("members", {}).items():
        assert hasattr(offered, member) or member in inspect.signature(offered).parameters
        check_arguments(arguments, getattr(offered, member, None))


def test_every_flag_remains():
    assert list(differences(RELEASED["flags"], survey.flags())) == []


def test_no_command_has_gained_a_required_argument():
    for name, old in RELEASED["flags"].items():
        required = sum(each.required for each in thermodaq.get_command(None, name).params)
        assert required <= sum(each["required"] for key, each in old.items() if len(key) > 2), name


def test_every_keyword_remains():
    now = survey.keywords()
    assert {name: set(old) - set(now[name]) for name, old in RELEASED["keywords"].items()} == {
        name: set() for name in RELEASED["keywords"]
    }


@pytest.mark.parametrize("case", RELEASED["printed"])
def test_a_command_prints_the_same(case, examples):
    corrected = next((paths for start, paths in CORRECTED.items() if case.startswith(start)), ())
    found = differences(RELEASED["printed"][case], survey.thinned(survey.printed(case)))
    # A budget keeps its sources, which now share it with the rig's.
    assert [
        each for each in found if not (each.startswith(corrected) or re.search(r"\.budget\..*:", each))
    ] == []


@pytest.mark.parametrize("case", ["fit hotdog.toml", "fit apple.toml", "fit soda.toml"])
def test_an_ideal_rig_keeps_the_released_budget(case, examples):
    printed = survey.thinned(survey.printed(f"{case} --rig ideal"))
    assert list(differences(RELEASED["printed"][case], printed)) == []


@pytest.mark.parametrize("call", RELEASED["returned"])
def test_a_call_returns_the_same(call, examples):
    assert list(differences(RELEASED["returned"][call], survey.thinned(survey.returned(call)))) == []


def test_the_live_page_answers_the_same(examples):
    live = survey.thinned(survey.routes())
    # The room warms, which the release did not allow for: 19 + t/200 − 15 e^(−t/200) is 15 at 216.4 s.
    assert live["state"]["fit"]["arrivals"][0]["time"] == pytest.approx(216.4, abs=0.3)
    moved = r"\.state\.fit\.(arrivals|curves).*:"
    assert [each for each in differences(RELEASED["routes"]["live"], live) if not re.match(moved, each)] == []
