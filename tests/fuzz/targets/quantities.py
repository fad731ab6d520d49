"""A quantity typed after a flag. A case is a byte that picks its kind, and then the text."""

import math

from daq.options import Option, parse_options
from daq.units import EVERYDAY_UNITS, KINDS
from tests.fuzz.mutation import Mutator, words

OPTIONS = [Option("value", kind, "", guessable=True) for kind in (*KINDS, "K/s", "integer")]
FORMS = ("2.5{}", "22{0}+-0.5{0}", "22±0.5 {}", "-1e-3 {}+/-2%", "3{}?")
OTHERS = {
    "time": ("2h45min", "2:45:00", "1d 2 hr 3m 4.5sec+-1min30s"),
    "temperature": ("68°F", "−15 ℃", "300 degrees kelvin"),
    "number": ("5%",),
    "heat transfer coefficient": ("2.47Btu/h/ft^2/F", "10 W·m**-2·K^-1", "5 W/m²°C"),
    "specific heat": ("4.18kJ/kgK", "1 cal/g/degC"),
    "integer": ("100", "-3"),
}
# Units that pint treats specially: with an offset, logarithmic, without a dimension, and very large or small.
UNITS = words(
    "degC degF celsius degR dB dBm Np octave decade pH rad percent pi count Ym ym parsec mdegC kdB ** ^"
)


def seeds(kind):
    units = [*KINDS.get(kind, (kind,)), *EVERYDAY_UNITS.get(kind, ())]
    return [
        text.encode()
        for text in (*(form.format(unit) for unit in units for form in FORMS), *OTHERS.get(kind, ()))
    ]


SEEDS = [seeds(option.kind) for option in OPTIONS]
_mutate = Mutator([seed for each in SEEDS for seed in each], UNITS)


def generate(dice):
    index = dice.randrange(len(OPTIONS))
    return bytes([index]) + _mutate(dice, dice.choice(SEEDS[index]))


def run(data, folder):
    option = OPTIONS[sum(data[:1]) % len(OPTIONS)]
    # This is how Python hands over an argument that is not UTF-8.
    value = parse_options({"value": data[1:].decode(errors="surrogateescape")}, [option])["value"]
    assert isinstance(value, int) or (math.isfinite(value.value) and 0 <= value.uncertainty < math.inf)
    return True
