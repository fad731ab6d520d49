"""The options of `simulate`."""

from daq.options import Option
from fitting.glossary import NON_NEGATIVE, POSITIVE

PROBE = (
    Option("noise", "temperature difference", "Standard deviation of the noise.", limits=NON_NEGATIVE),
    Option("resolution", "temperature difference", "The converter's step; 0 for none.", limits=NON_NEGATIVE),
    Option("lag", "time", "Time constant of the probes.", limits=NON_NEGATIVE),
)
PLAYING = (
    Option("speed", "number", "Simulated seconds per real second; 1 by default.", limits=POSITIVE),
    Option("seed", "integer", "Chooses the noise; 0 by default.", limits=NON_NEGATIVE),
)
