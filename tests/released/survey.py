"""What a release offers to programs, as plain data.

To record a release, check it out elsewhere and run this with that checkout first on the path:

    PYTHONPATH=CHECKOUT python tests/released/survey.py tests/released/COMMIT.json
"""

import contextlib
import dataclasses
import http.client
import inspect
import io
import json
import math
import shlex
import shutil
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from daq.live.view import LiveView

import daq
import drivers
import fitting
from daq.cli.main import main, thermodaq
from daq.cli.names import COMMANDS

HERE = Path(__file__).parent
CASES = [line for line in (HERE / "cases.txt").read_text().splitlines() if line[0] != "#"]
CALLS = (
    "daq.read('apple.csv', from_='5min', to=1800)",
    "daq.Run([0, 1], {'a': [2, 3]}).channel('a')",
    "daq.fit(daq.Run([0, 300, 600], {'can': [4.0, 5.2, 6.3]}), ambient=fitting.Quantity(22, 0.2))",
    "daq.fit('soda.csv', **{'from': 300, 'time-column': 1, 'probe': 2, 'ambient': None})",
    "daq.compare('soda.csv', ambient=22, tau=4200)",
    "daq.batch(['soda.csv', 'apple.csv'], ambient=22).pooled['tau']",
    "daq.batch(['soda.csv', 'missing.csv'], ambient=22).failed[0].file",
    "daq.predict(time=[300, 600], tau=100, initial=5, ambient=95).temperatures",
    "daq.predict(time=np.arange(3.0), tau=100, initial=5, ambient=95).times",
    "daq.predict(time=fitting.Quantity(60, 2), tau=100, initial=5, ambient=95)",
    "daq.solve('time', reach=70, tau=100, initial=5, ambient=95)",
    "daq.sensor('sensor-pair.csv', probes=['thin', 'thick'])",
    "daq.flux('flux.toml', start='3s')",
    "daq.time_of_death(body=27, ambient=15, mass=80).methods['lumped'].elapsed",
    "fitting.wall_profile([0, 0.25, 0.5, 1], [900, 821.9, 737.5, 550], k=40, heat_capacity=6.4e6)",
    "fitting.convection.expected_h('cylinder', 0.066, surface=10, ambient=22, fluid='air', speed=0.5)",
    "fitting.food.choi_okos({'water': 75, 'protein': 20, 'fat': 5}, temperature=40)",
    "fitting.food.chilling_load(8e9, time=36000, gains=42e3, air_rise=2.7)",
    "fitting.food.bacterial_doublings([0, 10800], [87.5, 5], doubling_time=1800)",
    "fitting.materials.material('brass')",
    "fitting.radiation.radiation_coefficient(surface=60, surroundings=20, emissivity=0.9)",
    "fitting.steady.shape_factor('buried-pipe', diameter=0.1, depth=0.5, length=30)",
    "drivers.thermocouple_celsius(3.096, 'K', cold_junction=25)",
    "drivers.platinum_ohms(100)",
)
# The commands whose flags are also a Python function's keywords, less the flags of the terminal alone.
FUNCTIONS = {name: name.replace("-", "_") for name in ("fit", "compare", "batch", "predict", "solve")}
FUNCTIONS |= {"sensor": "sensor", "flux": "flux", "time-of-death": "time_of_death", "inspect": "read"}
FUNCTIONS |= {"record": "record"}
GET = ("/", "/live.css", "/live.js", "/plot.js", "/plotly.js", "/report.html", "/report.pdf", "/curves.csv")
POST = {"/mark": "plunge", "/target": "15C", "/stop": "", "/close": ""}


def names():
    """Return every public name, with its arguments and the module that defines it."""
    found = {}
    for package in (daq, drivers, fitting):
        for name in package.__all__:
            if not inspect.ismodule(offered := getattr(package, name)):
                found[f"{package.__name__}.{name}"] = _described(offered)
                continue
            for inner, value in vars(offered).items():
                own = getattr(value, "__module__", None) == offered.__name__
                if inner[0] != "_" and (own or inner.isupper()):
                    found[f"{offered.__name__}.{inner}"] = _described(value)
    return found


def _described(value):
    if not callable(value):
        return {}
    found = {"module": value.__module__, "arguments": arguments(value)}
    if inspect.isclass(value):
        fields = [each.name for each in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        inherited = {name for base in (int, str, Exception) if issubclass(value, base) for name in dir(base)}
        members = sorted(name for name in {*dir(value), *fields} - inherited if name[0] != "_")
        found["members"] = {name: arguments(getattr(value, name, None)) for name in members}
    return found


def arguments(function):
    """Return each argument's name, kind and default."""
    if not (inspect.isfunction(function) or inspect.isfunction(getattr(function, "__init__", None))):
        return []
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def flags():
    """Return each command's flags and positional arguments, and how each takes its values."""
    return {
        name: {
            spelling if spelling[0] == "-" else f"argument {index}": {
                "switch": bool(getattr(each, "is_flag", False)),
                "repeats": bool(each.multiple or each.nargs < 0),
                "required": each.required,
            }
            for index, each in enumerate(thermodaq.get_command(None, name).params)
            for spelling in each.opts
        }
        for name in COMMANDS
    }


def keywords():
    """Return the keywords of each function that takes a command's options."""
    terminal = {"as_json", "reports", "output", "jobs", "raw", "live", "target", "host", "http_port"}
    return {
        function: [
            each.name
            for each in thermodaq.get_command(None, name).params
            if each.opts[0][0] == "-"
            and each.name not in terminal | ({"experiment"} if name == "record" else set())
        ]
        for name, function in FUNCTIONS.items()
    }


def lay_out(folder):
    """Fill a folder with the examples, a simulated wave and a simulated can in a room that warms."""
    shutil.copytree(HERE.parents[1] / "examples", folder, dirs_exist_ok=True)
    t, noise = np.arange(0, 800, 2.0), np.random.default_rng(0).normal(0, 0.02, (4, 400))
    near, far = (40 + 5 * np.exp(-x) * np.cos(t * 2 * np.pi / 80 - x) for x in (0, 1.1))
    room, can = 20 + t / 200, 20 + t / 200 - 1 - 15 * np.exp(-t / 200)
    for name, columns in {"wave": dict(near=near, far=far), "room": dict(can=can, room=room)}.items():
        table = np.column_stack([t, *(np.array(list(columns.values())) + noise[: len(columns)])])
        header = "# simulated\ntime (s)," + ",".join(f"{each} (C)" for each in columns)
        np.savetxt(Path(folder, f"{name}.csv"), table, "%.3f", ",", header=header, comments="")


def printed(case):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert main([*shlex.split(case), "--json"]) == 0, case
    return json.loads(out.getvalue())


def returned(call):
    return as_data(eval(call))


def as_data(value):
    """Return a value as JSON's types. Of a result, that is the attributes named like its JSON's keys."""
    if hasattr(value, "as_dict"):
        return {key: as_data(getattr(value, key)) for key in value.as_dict() if hasattr(value, key)}
    if dataclasses.is_dataclass(value):
        return {each.name: as_data(getattr(value, each.name)) for each in dataclasses.fields(value)}
    if hasattr(value, "items"):
        return {key: as_data(each) for key, each in value.items()}
    if isinstance(value := value.tolist() if hasattr(value, "tolist") else value, list | tuple):
        return [as_data(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if value is None or isinstance(value, str | int | float) else str(value)


def thinned(value):
    """Return the data with a few numbers standing for each long list."""
    if isinstance(value, dict):
        return {key: thinned(each) for key, each in value.items()}
    if isinstance(value, list):
        return [thinned(each) for each in (value[:: len(value) // 4] if len(value) > 12 else value)]
    return value


def routes():
    """Return what the live page's server answers on loopback, once it has a fit to show."""
    with LiveView(Path("room.csv"), probe="can", ambient=24, target=15) as view:

        def ask(path, text=None):
            connection = http.client.HTTPConnection("127.0.0.1", urlsplit(view.url).port, timeout=120)
            body = None if text is None else json.dumps({"text": text})
            connection.request("POST" if body else "GET", path, body, {"Content-Type": "application/json"})
            with connection.getresponse() as response:
                return [response.status, response.getheader("Content-Type")], response.read()

        deadline = time.monotonic() + 120
        while not (state := json.loads(ask("/state?wait")[1]))["fit"]["arrivals"]:
            assert time.monotonic() < deadline, state["fit"]
        answers = {path: ask(path)[0] for path in GET} | {path: ask(path, POST[path])[0] for path in POST}
    return {"answers": answers, "state": {**state, "connection": "", "healthy": True}}


def survey():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        lay_out(folder)
        return {
            "names": names(),
            "flags": flags(),
            "keywords": keywords(),
            "printed": {case: thinned(printed(case)) for case in CASES},
            "returned": {call: thinned(returned(call)) for call in CALLS},
            "routes": {"live": thinned(routes())},
        }


if __name__ == "__main__":
    # One entry to a line keeps the file short, and its changes readable.
    parts = [
        f'"{part}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in found.items()) + "\n}"
        for part, found in survey().items()
    ]
    Path(sys.argv[1]).write_text("{" + ",\n".join(parts) + "}\n")
