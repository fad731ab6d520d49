"""The options of `convert`."""

from daq.commands.record.options import CONNECTING
from daq.files.options import CORRECTING, READING
from daq.options import merged

_EVERY = merged(CONNECTING, READING)
# These ask for a recording's bytes to be decoded afresh.
DECODING = tuple(option for option in _EVERY if option.name in ("drivers", "pattern", "sets"))
CONVERTING = merged(READING, DECODING, CORRECTING)
