"""Arrays to numbers: heat-transfer models and their estimation, in SI and °C."""

import lazy_loader

import fitting.moved  # noqa: F401

# The public names are listed in __init__.pyi and imported on first use, to keep start-up quick.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
