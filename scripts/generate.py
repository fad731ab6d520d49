"""Write the files that follow from the declarations: the reference of models, and the stub for editors.

python3 run.py python scripts/generate.py
"""

import inspect
import math
import re
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import daq
from daq.options import flag_of
from daq.units import unit_label
from fitting.glossary import GLOSSARY, POSITIVE, Term
from fitting.models.model import Model
from fitting.models.registry import BUILT_IN, models

ROOT = Path(__file__).parents[1]
_MADE = "Made by scripts/generate.py. Change the declarations, and run that again."
_INTRODUCTION = """\
# Models

`--model` chooses how temperatures are worked out, in `fit`, `compare`, `batch`, `predict` and `solve`. Without it,
[`fit`](methods.md#choosing-the-model) and [`predict`](predict.md#models) choose for themselves. You can also
[write a model of your own](architecture.md#adding-a-model).

Each parameter is a flag, a key in an experiment file and a Python keyword. A bare number is in the unit shown. Not
every parameter goes with every body or command, and an error says which to leave out.
"""
_STUB_IMPORTS = """\
# fmt: off
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from os import PathLike

from daq.commands.batch.result import Batch
from daq.commands.compare.result import Comparison
from daq.commands.fit.result import FitEstimate
from daq.commands.flux.result import FluxEstimate
from daq.commands.plan.result import Plan
from daq.commands.predict.result import Prediction
from daq.commands.record.result import Recording
from daq.commands.sensor.result import SensorEstimate
from daq.commands.time_of_death.result import DeathEstimate
from daq.files.entries import Channel as Channel
from daq.files.entries import Event as Event
from daq.files.run import Run as Run
from daq.files.run import Source
from daq.recording.simulator.server import simulate as simulate
from daq.results.estimate import Estimate as Estimate
"""


def reference() -> str:
    built_in = [models()[name] for name in BUILT_IN]
    shared = {
        name: entry
        for name, entry in GLOSSARY.items()
        if any(each.parameters.get(name) is entry for each in built_in)
    }
    parts = [
        f"<!-- {_MADE} -->",
        _INTRODUCTION.rstrip(),
        *map(_described, built_in),
        "## Shared parameters",
        _table(shared),
    ]
    return "\n\n".join(parts) + "\n"


def _described(model: Model) -> str:
    own = {name: entry for name, entry in model.parameters.items() if entry is not GLOSSARY.get(name)}
    shared = ", ".join(f"`{flag_of(name)}`" for name in model.parameters if name not in own)
    where = f"the {' or the '.join(model.positions)}" if model.positions else "any position in the body"
    sentences = [model.holds, f"It gives the {_listed(model.gives)} at {where}."]
    sentences += [f"It takes these [shared parameters](#shared-parameters): {shared}."] * bool(shared)
    sentences += ["The body's are those of its own model."] * model.periodic
    sentences += [f"`{flag_of(alias)}` means `{flag_of(name)}`." for alias, name in model.aliases.items()]
    sentences += [
        f"A prediction takes `{flag_of(name)}` as {each:g} unless given."
        for name, each in model.defaults.items()
    ]
    text = textwrap.fill(" ".join(sentences), 118, break_on_hyphens=False)
    return "\n\n".join(
        [f"## {model.name}", f"```text\n{model.equation}\n```", text, *[_table(own)] * bool(own)]
    )


def _listed(words: tuple[str, ...]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _table(parameters: dict[str, Term]) -> str:
    rows = [
        f"| `{flag_of(name)}` | {unit_label(each.unit)} | {_limits(each)} | {each.help} |"
        for name, each in parameters.items()
    ]
    return "\n".join(["| Flag | Unit | Limits | Meaning |", "|---|---|---|---|", *rows])


def _limits(entry: Term) -> str:
    low, high = entry.limits
    if math.isfinite(high):
        return f"{low:g} to {high:g}"
    return "above 0" if entry.limits == POSITIVE else f"{low:g} or more" if math.isfinite(low) else ""


def stub() -> str:
    functions = [found for name in daq.__all__ if hasattr(found := getattr(daq, name), "options")]
    return "\n".join([f"# {_MADE}", _STUB_IMPORTS, *map(_declared, functions)]) + "\n"


def _declared(function: Callable[..., Any]) -> str:
    """Return a function's definition. What a single model adds is left to `**model_parameters`."""
    takes_model = "model" in (signature := inspect.signature(function)).parameters
    own = {name for each in models().values() for name in each.parameters.keys() - GLOSSARY.keys()}
    named, kept = inspect.signature(function.__wrapped__).parameters, []
    for name, each in signature.parameters.items():
        if name in named or not (takes_model and name in own):
            kept.append(each if name in named else each.replace(annotation=object))
    text = str(signature.replace(parameters=kept)).replace(
        ") ->", ", **model_parameters: object) ->" if takes_model else ") ->"
    )
    text = re.sub(r"[\w.]+\.(?=[A-Z])|'", "", text).replace("= None", "= ...")
    text = text.replace("str | PathLike[str] | Run | PandasTable", "Source")
    words = (f"def {function.__name__}{text}: ...").replace(" ", "\0").replace(",\0", ", ")
    return textwrap.fill(words, 116, subsequent_indent="    ", break_on_hyphens=False).replace("\0", " ")


FILES = {ROOT / "docs" / "models.md": reference, ROOT / "daq" / "__init__.pyi": stub}

if __name__ == "__main__":
    for path, make in FILES.items():
        path.write_text(make(), encoding="utf-8")
