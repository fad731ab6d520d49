"""Import paths of earlier releases, forwarded to where their modules are now. No other place knows them."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

# An old package: the packages that now hold its modules, under the same names.
_PACKAGES = {
    "daq.batches": "daq.commands.batch fitting.engine",
    "daq.calibration": "daq.files",
    "daq.death": "daq.commands.time_of_death",
    "daq.fits": "daq.commands.fit",
    "daq.importers": "daq.files",
    "daq.importers.timing": "daq.files.timing",
    "daq.live": "daq.commands.watch daq.web",
    "daq.prediction": "daq.commands.predict",
    "daq.response": "daq.commands.sensor",
    "daq.runfile": "daq.files.runfile",
    "daq.simulator": "daq.recording.simulator",
    "daq.surface": "daq.commands.flux",
    "fitting.conduction": "fitting.models fitting.models.exact fitting.methods",
    "fitting.estimation": "fitting.engine fitting.signals",
    "fitting.postmortem": "fitting.methods.time_of_death",
    "fitting.sensor": "fitting.methods.sensor",
    "fitting.transient": "fitting.methods.transient fitting.signals",
}
_MODULES = {
    "daq.batches.batch": "daq.commands.batch.function",
    "daq.death.time_of_death": "daq.commands.time_of_death.function",
    "daq.estimate": "daq.results.estimate",
    "daq.fits.compare": "daq.commands.compare.function",
    "daq.fits.fit": "daq.commands.fit.function",
    "daq.importers.conversion": "daq.commands.convert.function",
    "daq.importers.inspection": "daq.commands.inspect.result",
    "daq.prediction.predict": "daq.commands.predict.function",
    "daq.prediction.solve": "daq.commands.solve.function",
    "daq.recording.recorder": "daq.commands.record.function",
    "daq.response.sensor": "daq.commands.sensor.function",
    "daq.run": "daq.files.run",
    "daq.surface.flux": "daq.commands.flux.function",
    "fitting.bodies": "fitting.models.bodies",
    "fitting.sensor.detection": "fitting.signals.steps",
}


class _Forwarder:
    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name in _PACKAGES:
            return ModuleSpec(name, None, is_package=True)
        package, _dot, last = name.rpartition(".")
        homes = (f"{each}.{last}" for each in _PACKAGES.get(package, "").split())
        now = _MODULES.get(name) or next(filter(find_spec, homes), None)
        return ModuleSpec(name, self, loader_state=now) if now else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        sys.modules[module.__name__] = import_module(module.__spec__.loader_state)


# First, so that a folder of bytecode left behind by an upgrade is not taken for the old package.
sys.meta_path.insert(0, _Forwarder())
