"""The page's forms for a draft: the fields that apply, their errors, the drawing, and the commands."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from daq.case.options import PARAMETERS
from daq.commands.app.calls import WINDOW, call_for, described, own_options
from daq.commands.app.checks import OF_A_FILE, SIZES, Checked, check, parse_errors
from daq.commands.app.draft import Draft
from daq.commands.app.drawing import drawing
from daq.commands.app.fields import Field, field_of
from daq.commands.app.options import FORWARD, declared
from daq.commands.solve.options import UNKNOWNS
from daq.options import Option, only
from fitting.notices import InputError, number

# The rest are conditions. A name before the bar is shown even while it is empty.
_GROUPS = {
    "body": "shape diameter thickness length size | mass area insulated layers",
    "material": "material density specific_heat k | alpha effusivity latent_heat freezing_point freezing_range "
    "frozen_k frozen_specific_heat",
    "conditions": "ambient initial |",
    "probes": "probes | probe lag trigger",
    "analysis": "model units | measures fit_until h_every period order compensate noise method rig",
    "window": " ".join(WINDOW) + " |",
    "reading": "time_column time_unit interval unit | " + " ".join(OF_A_FILE),
}
_MAIN = {
    "time-of-death": ("body", "ambient", "mass", "factor", "at", "found"),
    "sensor": ("shape", "diameter", "material", "probes"),
}
_OF_TASKS = {
    "plan": "duration interval noise | inputs",
    "predict": "times | at sweep shows inputs amplitude peak_at",
    "solve": "reach time at | surface_reach sweep shows inputs amplitude peak_at",
    "batch": "| from to excludes start",
    "record": "duration alarms | "
    + " ".join(each.name for each in declared("record") if each.name not in ("duration", "alarms")),
}
_USUAL_GUESSES = ("h", "k", "initial", "ambient")
_UNKNOWN = Field("unknown", "Find", "choice", "Any value given for it is passed over.", hint="Time")


def form(draft: Draft, stamp: Callable[[str], str]) -> dict[str, object]:
    """Return the forms. `stamp` gives the state of a file, by which a page tells that a result is out of date."""
    checked = check(draft)
    labels = {each.name: field_of(each).label for each in checked.options}
    calls = {}
    for task in ("fit", *FORWARD, "batch"):
        with suppress(InputError):
            call = call_for(task, draft, checked)
            calls[task] = {
                "line": call.line,
                "python": call.python,
                "files": {each: stamp(each) for each in call.files},
            }
    return {
        "fields": {
            "experiment": list(_of_experiment(draft, checked)),
            "guesses": list(_guesses(draft, checked)),
            **{task: list(_of_task(task, draft)) for task in _OF_TASKS},
        },
        "error": checked.errors.get("", ""),
        "set_aside": [
            {"name": name, "label": labels.get(name, name), "why": why.partition(": ")[0].rstrip(".") + "."}
            for name, why in checked.set_aside.items()
        ],
        "drawing": drawing(draft, checked),
        "calls": calls,
    }


def _in_order(layout: str) -> Iterator[tuple[str, bool]]:
    main, _, more = layout.partition("|")
    yield from ((name, True) for name in main.split())
    yield from ((name, False) for name in more.split())


def _of_experiment(draft: Draft, checked: Checked) -> Iterator[Field]:
    places: dict[str, tuple[str, bool]] = {}
    for group, layout in _GROUPS.items():
        for name, main in _in_order(layout):
            places.setdefault(name, (group, main))
    if draft.command == "time-of-death":
        places = dict.fromkeys(("body", "at", "mass", "factor"), ("body", True)) | places
    order, case, model = list(places), checked.case, checked.model
    for option in sorted(checked.options, key=lambda each: [*order, each.name].index(each.name)):
        if option.name in checked.set_aside or not checked.applies(option):
            continue
        group, main = places.get(option.name, ("conditions", False))
        if draft.command in _MAIN and group not in ("window", "reading"):
            main = option.name in _MAIN[draft.command]
            # A group that would be empty is not worth a heading.
            filled = {places.get(each, ("conditions",))[0] for each in _MAIN[draft.command]}
            group = group if group in filled else "analysis"
        elif model and not model.shaped:
            main |= option.name in model.parameters
        elif checked.is_wave and group not in ("window", "reading"):
            main = option.name in ("shape", *SIZES, "material", "probes", "model", "period", "units")
        elif case and not case.body.axes:
            main |= option.name in ("mass", "area")
        field = _filled_in(option, checked.errors)
        if case and option.name in case.material and "material" in checked.used:
            field = replace(field, hint=f"{number(case.material[option.name].value)} (table)")
        yield replace(field, group=group, main=main)


def _guesses(draft: Draft, checked: Checked) -> Iterator[Field]:
    """Yield what a plan or a prediction needs to be told, where the experiment leaves it to the fit."""
    known, model, case = described(checked), checked.model, checked.case
    own = model.parameters if model and not model.shaped else {}
    numbers = {*own, *(each.name for each in PARAMETERS)} - {*known, *SIZES}
    options = [each for each in checked.options if each.name in numbers and checked.applies(each)]
    given = only(draft.own("guesses"), options)
    usual: Sequence[str] = [*own] or (
        *_USUAL_GUESSES,
        *["tau"] * bool(case and not case.body.axes and "h" not in given),
    )
    if case and (case.body.is_rod or not case.body.axes):
        usual = [each for each in usual if each not in (("h", "ambient") if case.body.is_rod else ("k",))]
    errors = parse_errors(given, checked.options)
    for option in options:
        field = _filled_in(option, errors)
        if case and option.name in case.material:
            field = replace(field, hint=f"{number(case.material[option.name].value)} (table)")
        yield replace(field, main=option.name in usual, uncertain=False)


def _of_task(task: str, draft: Draft) -> Iterator[Field]:
    options = {each.name: each for each in declared(task)}
    given = only(own_options(draft.own(task)), options.values())
    errors = parse_errors(given, tuple(options.values()))
    if task == "solve":
        yield replace(_UNKNOWN, choices=list(_unknowns()), main=True)
    layout = dict(_in_order(_OF_TASKS[task]))
    # An experiment file may hold more than the page offers.
    for name in dict.fromkeys([*layout, *given]):
        if task != "solve" or name != draft.own(task).get("unknown", "time"):
            yield replace(_filled_in(options[name], errors), main=layout.get(name, False))


def _unknowns() -> Iterable[tuple[str, str]]:
    options = {each.flag[2:]: each for each in declared("solve")}
    for name in UNKNOWNS[1:]:  # the first is what an empty field means
        is_value = name in options and options[name].is_quantity
        yield name, field_of(options[name]).label if is_value else name.capitalize()


def _filled_in(option: Option, errors: Mapping[str, str]) -> Field:
    return replace(field_of(option), error=errors.get(option.name, ""))
