"""Whole commands, each in a new process, as a user meets them. Needs POSIX, for the peak memory."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars

import daq
from benchmarks.calibration.experiments import EXPERIMENTS, unit_response

THERMODAQ = (sys.executable, "-m", "daq")
_HOT_DOG = (
    *("--shape", "cylinder", "--diameter", "22mm", "--density", "980", "--specific-heat", "3900"),
    *("--ambient", "94C", "--probe", "centre@center", "--probe", "skin@depth:1mm"),
)
_H, _BALL = 30, dict(shape="sphere", diameter="4cm")
_WATER = dict(k=0.55, density=1000, specific_heat=4000, latent_heat=3e5, frozen_k=2, freezing_point=0)
# The length of the run, the initial temperature, and what the fit is given.
_NON_LINEAR = {
    "radiation": (900, 500, dict(_BALL, k=2, density=2500, specific_heat=900, emissivity=0.8, ambient=20)),
    "k against temperature": (
        3000,
        5,
        dict(_BALL, k="0.3@0C,0.6@100C", density=1000, specific_heat=3000, ambient=95),
    ),
    "a food that freezes": (9000, 15, dict(_BALL, material="beef", ambient=-25)),
    "a sharp freezing front": (9000, 15, dict(_BALL, **_WATER, ambient=-25)),
}


@dataclass(frozen=True)
class Timing:
    seconds: float
    gigabytes: float
    output: str


def measure() -> list[tuple[str, str, float, float]]:
    compile_packages()
    with tempfile.TemporaryDirectory() as folder:
        small, large, huge = (hot_dog(Path(folder), rows) for rows in (10**3, 10**6, 10**7))
        helped, numpy = _in_turn(15, (*THERMODAQ, "--help"), _importing("numpy"))
        quick, plain, lmfit = _in_turn(
            9,
            (*THERMODAQ, "fit", small, *_HOT_DOG),
            (*THERMODAQ, "fit", small, "--probe", "2"),
            _importing("lmfit"),
        )
        stepped = _stepped(Path(folder))
        million, ten_million = _in_turn(
            3, *((*THERMODAQ, "fit", path, *_HOT_DOG, "--json") for path in (large, huge))
        )
        (script,) = _in_turn(1, (sys.executable, "-m", "benchmarks.plain_fit", large))
    for each in (million, ten_million):
        h = json.loads(each.output)["parameters"]["h"]["value"]
        assert abs(h / EXPERIMENTS["hotdog"].h - 1) < 1e-3, f"a fast fit must be right, and h is {h}"
    return [
        (
            "`fit`, two probes, a million rows, against `loadtxt` and lmfit",
            "s",
            million.seconds,
            script.seconds,
        ),
        ("`fit`, two probes, 1,000 rows, against `import lmfit`", "s", quick.seconds, lmfit.seconds),
        ("`fit`, lumped, 1,000 rows, against `import lmfit`", "s", plain.seconds, lmfit.seconds),
        *stepped,
        ("`--help`, against `import numpy`", "s", helped.seconds, numpy.seconds),
        ("`fit`, ten million rows, against one million", "s", ten_million.seconds, million.seconds),
        ("`fit`, ten million rows, against one million", "GB", ten_million.gigabytes, million.gigabytes),
    ]


def compile_packages() -> None:
    """An installed package has its bytecode, and so do the baselines."""
    for package in ("daq", "drivers", "fitting"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)


def _stepped(folder: Path) -> list[tuple[str, str, float, float]]:
    """Time fits that are solved by steps, of readings that the same model simulated."""
    commands, seconds = [], np.linspace(0, 1, 1000)
    for index, (span, initial, case) in enumerate(_NON_LINEAR.values()):
        curve = daq.predict(
            time=np.maximum(seconds - 0.03, 0) * span, at="center", h=_H, initial=initial, **case
        )
        noisy = curve.temperatures["center"] + np.random.default_rng(0).normal(0, 0.1, seconds.size)
        polars.DataFrame({"time (s)": seconds * span, "centre (C)": noisy}).write_csv(folder / f"{index}.csv")
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in case.items()]
        commands.append((*THERMODAQ, "fit", str(folder / f"{index}.csv"), *flags, "--json"))
    *fits, lmfit = _in_turn(5, *commands, _importing("lmfit"))
    for each in fits:
        h = json.loads(each.output)["parameters"]["h"]["value"]
        assert abs(h / _H - 1) < 0.02, f"a fast fit must be right, and h is {h}"
    return [
        (f"`fit`, {name}, 1,000 rows, against `import lmfit`", "s", each.seconds, lmfit.seconds)
        for name, each in zip(_NON_LINEAR, fits, strict=True)
    ]


def _importing(module: str) -> tuple[str, ...]:
    return sys.executable, "-c", f"import {module}"


def hot_dog(folder: Path, rows: int) -> str:
    """Write a simulated run, and return its path."""
    each, coarse, seconds = EXPERIMENTS["hotdog"], np.linspace(0, 360, 20_001), np.linspace(0, 360, rows)
    theta = unit_response("hotdog")((coarse - 15) * each.alpha / each.radius**2)
    random, path = np.random.default_rng(0), folder / f"{rows}.csv"
    readings = {
        f"{name} (C)": np.interp(seconds, coarse, 94 - 74 * curve) + random.normal(0, 0.1, rows)
        for name, curve in zip(each.depths, theta, strict=True)
    }
    columns = {"time (s)": seconds.round(6), **{name: values.round(3) for name, values in readings.items()}}
    polars.DataFrame(columns).write_csv(path)
    return str(path)


def _in_turn(repeats: int, *commands: tuple[str, ...]) -> list[Timing]:
    """Return each command's median run. Taking turns shares any other load among them."""
    rounds = [[_run(command) for command in commands] for _ in range(repeats)]
    return [sorted(runs, key=lambda each: each.seconds)[repeats // 2] for runs in zip(*rounds, strict=True)]


def _run(command: tuple[str, ...]) -> Timing:
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    scale = 1e9 if sys.platform == "darwin" else 1e9 / 1024
    return Timing(time.perf_counter() - began, usage.ru_maxrss / scale, output)
