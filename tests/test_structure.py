"""Rules of the design that the import contracts in pyproject.toml cannot state."""

import ast
import re
from pathlib import Path

import pytest

from daq.cli.names import COMMANDS
from fitting.models.model import Model
from fitting.models.registry import BUILT_IN, models
from scripts import generate

ROOT = Path(__file__).parents[1]
SOURCE = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
    for package in ("daq", "fitting")
    for path in (ROOT / package).rglob("*.py")
}


def places(wrong, within=""):
    return [
        f"{path}:{node.lineno}"
        for path, tree in SOURCE.items()
        if path.startswith(within)
        for node in ast.walk(tree)
        if wrong(node)
    ]


def kinds_of(model):
    return [kind for each in model.__subclasses__() for kind in (each, *kinds_of(each))]


def asks_which_model(node):
    if isinstance(node, ast.Call) and ast.unparse(node.func) in ("isinstance", "issubclass"):
        models()
        return bool(
            {*re.findall(r"\w+", ast.unparse(node.args[1]))} & {each.__name__ for each in kinds_of(Model)}
        )
    if isinstance(node, ast.Compare) and "model" in ast.unparse(node):
        return any(isinstance(each, ast.Constant) and each.value in BUILT_IN for each in ast.walk(node))
    return False


@pytest.mark.parametrize(
    ("code", "asks"),
    [("isinstance(x, Lumped | int)", True), ("model.name in ('series',)", True), ("model.uniform", False)],
)
def test_the_search_knows_a_test_of_a_model(code, asks):
    assert asks_which_model(ast.parse(code, mode="eval").body) == asks


def test_nothing_tests_a_models_class_or_name():
    assert places(asks_which_model) == []


def test_fitting_names_no_flag():
    def names_a_flag(node):
        return isinstance(node, ast.Constant) and re.search(r"--[a-z]", str(node.value))

    assert places(names_a_flag, "daq")
    assert places(names_a_flag, "fitting") == []


def test_only_the_engine_says_what_95_percent_is():
    def is_a_quantile(node):
        return (isinstance(node, ast.Constant) and node.value in (1.96, 0.975)) or (
            isinstance(node, ast.Attribute) and node.attr in ("ndtri", "stdtrit", "ppf")
        )

    assert {each.rpartition("/")[0] for each in places(is_a_quantile)} == {"fitting/engine"}


def test_each_command_has_a_folder():
    folders = {path.parent.name for path in ROOT.glob("daq/commands/*/__init__.py")}
    assert folders == {name.replace("-", "_") for name in COMMANDS}


@pytest.mark.parametrize("path", generate.FILES, ids=lambda path: path.name)
def test_generated_files_are_up_to_date(path):
    assert path.read_text(encoding="utf-8") == generate.FILES[path](), "run scripts/generate.py"
