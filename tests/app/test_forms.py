"""What the workbench makes of a draft, without a browser."""

import json
import shlex
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import daq
from daq.case.options import SHAPES
from daq.commands.app import saved
from daq.commands.app.calls import call_for
from daq.commands.app.checks import check
from daq.commands.app.draft import Draft
from daq.commands.app.form import form
from daq.commands.app.matching import matched
from daq.commands.app.outcome import with_remedy
from daq.commands.app.preset import presets
from fitting.models.registry import models
from fitting.notices import Notice

ROOT = Path(__file__).parents[2]
PRESETS = {each.name: each.draft for each in presets()}
SPHERE = dict(shape="sphere", diameter="2cm")


def shown(command="fit", **options):
    return form(Draft(command, options=options), str)


def offered(**options):
    return {each.name for each in shown(**options)["fields"]["experiment"]}


def errors(**options):
    return {each.name: each.error for each in shown(**options)["fields"]["experiment"] if each.error}


@pytest.mark.parametrize(
    ("options", "applying", "others"),
    [
        (dict(shape="sphere"), "diameter layers emissivity", "thickness length size side_h h_ends wet_area"),
        (dict(shape="wall"), "thickness back_temperature insulated", "diameter size side_h"),
        (dict(shape="rod"), "length diameter side_h back_temperature", "thickness size h_ends"),
        (dict(shape="box"), "size h_y h_z", "diameter layers"),
        (dict(shape="cylinder", diameter="2cm", length="9cm"), "h_ends", "thickness layers"),
        ({}, "mass area tau", "diameter thickness resistance"),
        (dict(humidity="0.5"), "wet_area", "side_h"),
        (dict(SPHERE, model="series"), "k h surface_temperature", "tau resistance"),
        (dict(model="line-source"), "power length diameter resistance", "shape h layers ambient"),
    ],
)
def test_only_the_fields_that_apply_are_offered(options, applying, others):
    assert offered(**options) & {*applying.split(), *others.split()} == set(applying.split())


@pytest.mark.parametrize("model", ["", *models()])
def test_every_shape_has_a_form_under_every_model(model):
    for shape in ("", *SHAPES):
        found = shown(model=model, shape=shape, probes=["a@surface", "b@depth:1mm"])
        assert found["drawing"]["kind"] in ("round", "flat", "rod", "plane", "lump", "own", "wave"), shape


@pytest.mark.parametrize(
    ("options", "name", "words"),
    [
        (dict(shape="sphere"), "diameter", "is not known"),
        (dict(SPHERE, density="-3"), "density", "above zero"),
        (dict(SPHERE, material="cheese"), "material", "cheese"),
        (dict(SPHERE, probes=["a@depth:3cm"]), "probes", "outside the body"),
        (dict(SPHERE, layers=["material=pvc,k="]), "layers", "no thickness"),
        (dict(SPHERE, ambient="20", surface_temperature="50"), "surface_temperature", "leave one out"),
        (dict(model="no-such"), "model", "not known"),
    ],
)
def test_an_error_belongs_to_one_field(options, name, words):
    ((blamed, message),) = errors(**options).items()
    assert blamed == name
    assert words in message


def test_what_does_not_apply_is_kept_and_not_used():
    options = dict(SPHERE, thickness="1cm", probes=["a@center", "@surface"], experiment="../other.toml")
    found = form(Draft(data="run.csv", options=options), str)
    assert {each["name"] for each in found["set_aside"]} == {"thickness", "experiment"}
    assert (
        found["calls"]["fit"]["line"]
        == "thermodaq fit run.csv --shape sphere --diameter 2cm --probe a@center"
    )


def test_a_log_takes_the_place_of_a_typed_body_temperature():
    draft = replace(PRESETS["time-of-death"], data="log.csv")
    assert "body" in check(PRESETS["time-of-death"]).used
    assert list(check(draft).set_aside) == ["body"]


def test_a_made_up_size_is_never_drawn_as_a_number():
    assert shown(shape="sphere")["drawing"]["axes"][0]["size"] == "Ø ?"
    drawn = shown(**SPHERE, layers=["thickness=2mm,material=pvc"], probes=["a@center", "b@5mm"])["drawing"]
    assert drawn["axes"][0]["depths"] == pytest.approx([0, 0.002, 0.012])
    assert [each["depths"][0] for each in drawn["probes"]] == pytest.approx([0.012, 0.007])


@pytest.mark.parametrize("name", PRESETS)
def test_each_preset_can_be_used_as_it_is(name, cli):
    draft = PRESETS[name]
    checked = check(draft)
    assert (checked.errors, checked.set_aside) == ({}, {})
    task = {"fit": "predict", "sensor": "plan", "time-of-death": "fit"}[draft.command]
    call = call_for(task, draft, checked)
    assert cli(*shlex.split(call.line)[1:], "--json").json == json.loads(json.dumps(call.make().as_dict()))


def test_a_plan_is_told_which_values_are_guesses():
    draft = replace(PRESETS["hot-dog"], options={**PRESETS["hot-dog"].options, "k": "0.5", "from": "3s"})
    options = call_for("plan", draft, check(draft)).options
    assert (options["h"], options["k"], options["at"]) == ("600?", "0.5", ["center", "depth:1mm"])
    assert "from" not in options


def call(task, data="run.csv", guesses=(), **options):
    draft = Draft(data=data, options=options, tasks={"guesses": dict(guesses), "batch": {"files": [data]}})
    return call_for(task, draft, check(draft)).options


@pytest.mark.parametrize("wave", [dict(period="80"), dict(model="periodic")])
def test_a_wave_keeps_its_probes_distances(wave):
    assert call("fit", probes=["3@0cm", "2@3cm"], **wave)["probes"] == ["3@0cm", "2@3cm"]
    assert shown(**wave)["drawing"] == {"kind": "wave"}
    assert "start" not in offered(**wave)


@pytest.mark.parametrize(
    ("options", "typed", "used"),
    [
        (SPHERE, "depth:5mm,depth:31mm", "depth:5mm"),
        (dict(shape="edge"), "depth:5mm", "depth:5mm,surface"),
        (SPHERE, "depth:1,5mm", "depth:1,5mm"),
    ],
)
def test_a_place_follows_a_change_of_shape_but_a_decimal_comma_is_not_cut_off(options, typed, used):
    assert call("fit", **options, probes=[f"a@{typed}"])["probes"] == [f"a@{used}"]


def test_a_prediction_takes_what_the_fit_was_to_find_from_the_guesses():
    assert call("predict", guesses={"k": "0.6"}, **SPHERE, k="?")["k"] == "0.6"
    assert call("plan", **SPHERE, k="0.4", measures=["k"])["k"] == "0.4?"
    assert call("predict", **SPHERE, probes=["a", "b@surface"])["at"] == ["center", "surface"]
    assert call("predict", power_column="4") == {"power_column": "4", "inputs": "run.csv"}
    assert call("batch", ambient="20", start="3s") == {"ambient": "20"}


def test_a_column_whose_name_holds_an_at_sign_is_not_a_place():
    run = daq.Run([0, 1], {"T@core": [1.0, 2.0], "T": [1.0, 9.0]})
    assert call("fit", **matched(Draft(options={"probes": ["T@core"]}), run).options) == {
        "probes": ["T@core"]
    }


def test_a_file_for_predict_opens_with_its_question(tmp_path):
    (path := tmp_path / "egg.toml").write_text('tau = 90\ntime = "5min"\nat = "surface"\n')
    draft = saved.load(path, str)
    assert (draft.options, draft.tasks["predict"]) == ({"tau": "90"}, {"times": ["5min"], "at": ["surface"]})


def test_probes_are_paired_with_columns_by_how_soon_they_move():
    time = np.arange(100.0)
    rising = {name: 90 - 70 * np.exp(-time / tau) for name, tau in dict(T1=60, T2=5, bath=1).items()}
    run = daq.Run(time, {"dead": np.full(100, np.nan), **rising})
    assert matched(PRESETS["hot-dog"], run).options["probes"] == ["T1@center", "T2@depth:1mm"]
    assert matched(PRESETS["heated-rod"], run).options["probes"] == [
        "T2@depth:3cm",
        "T1@depth:7cm",
        "@depth:11cm",
    ]
    chosen = Draft(options=dict(SPHERE, probes=["T2@center", "other@surface"]))
    assert matched(chosen, run).options["probes"] == ["T2@center", "T1@surface"]


@pytest.mark.parametrize(
    ("message", "remedy"),
    [
        ("It heads for 23 °C. Measure the room, or leave it out.", "Measure the room, or leave it out."),
        ("The fit is poor: the data are few.", ""),
        ("τ is 282 s before 399 s. Quote it with its window.", "Quote it with its window."),
    ],
)
def test_a_warning_is_parted_from_its_remedy(message, remedy):
    parted = with_remedy(Notice("code", message))
    assert (parted["finding"], parted["remedy"]) == (message.removesuffix(remedy).strip(), remedy)


AWKWARD = Draft(
    data='a "b".csv',
    preset="apple",
    options={
        **SPHERE,
        "thickness": "1cm",
        "k": "",
        "probes": ['\n# ///\n"@center', "@surface"],
        "layers": ["thickness=1mm,material=pvc,k="],
    },
    tasks=dict.fromkeys(("plan", "predict", "solve", "batch", "record"), {}) | {"guesses": {"h": "12\u2028"}},  # noqa: RUF024
)


def test_a_saved_draft_comes_back_whole_and_a_later_edit_of_the_file_wins(tmp_path):
    text = saved.as_text(AWKWARD, check(AWKWARD).used)
    (path := tmp_path / "saved.toml").write_text(text, encoding="utf-8")
    assert saved.load(path, lambda each: each.name) == AWKWARD
    path.write_text(text.replace("material=pvc", "material=oak", 1), encoding="utf-8")
    assert saved.load(path, str).options["layers"] == ["thickness=1mm,material=oak"]


def test_a_devices_address_is_not_saved():
    draft = Draft(tasks={"record": {"port": "mqtt://ann:secret@broker/lab", "duration": "5min"}})
    assert "5min" in (text := saved.as_text(draft, {}))
    assert "secret" not in text


def test_a_stored_experiment_of_the_workbench_opens_here_and_on_the_command_line(cli, tmp_path):
    path = shutil.copytree(ROOT / "tests/fixtures/experiment-v1", tmp_path / "v1") / "workbench.toml"
    draft = saved.load(path, lambda each: each.name)
    assert (draft.preset, draft.data, draft.options["thickness"]) == ("apple", "apple.csv", "1cm")
    assert (draft.tasks["guesses"]["h"], draft.tasks["predict"]["times"]) == ("10", ["1h"])
    assert draft.options["probes"] == ["centre@center", "@depth:2mm"]
    assert [each["name"] for each in cli("fit", path, "--rig", "ideal", "--json").json["probes"]] == [
        "centre"
    ]


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.toml")), ids=lambda path: path.stem)
def test_each_example_opens_for_its_own_command_with_nothing_lost(path, tmp_path):
    command = path.stem if path.stem in ("flux", "sensor", "time-of-death") else "fit"
    # Without its comments, a file is known by its keys.
    bare = tmp_path / path.name
    bare.write_text(
        "".join(line for line in path.read_text("utf-8").splitlines(True) if line[0] != "#"), "utf-8"
    )
    assert saved.load(path, str).command == command
    assert saved.load(bare, str).command == ("fit" if command == "flux" else command)
    checked = check(draft := saved.load(path, str))
    assert (checked.used, checked.errors) == (draft.options, {})
