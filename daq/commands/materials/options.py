"""The options of `materials`."""

from daq.options import UNITS, Command

COMMAND = Command(
    """List the built-in materials and their sources.

    NAME is a material, a group (metal, plastic, building, ground or food), or a food's composition
    by mass, like water=75,protein=20,fat=5.
    """,
    "food",
    (UNITS,),
    ("[NAME]",),
    reports=False,
)
