"""Ångström's method: α from how a temperature wave shrinks and falls behind as it travels."""

from fitting.methods.wave.fit import WaveFit, fit_waves

__all__ = ["WaveFit", "fit_waves"]
