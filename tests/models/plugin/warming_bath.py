"""A small package with a model of its own, which a test installs."""

import numpy as np

from fitting import Model, Term, terms


class WarmingBath(Model):
    name = "warming-bath"
    equation = "τ dT/dt = T∞ + r t − T"
    parameters = terms("tau initial ambient", ramp=Term("ramp", "K/s", "How fast the bath warms."))

    def temperature(self, values, position, time, ambient=None):
        behind = values["ambient"] - values["ramp"] * values["tau"]
        return behind + values["ramp"] * time + (values["initial"] - behind) * np.exp(-time / values["tau"])
