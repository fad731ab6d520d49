"""The built-in materials as a result to print or save."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from daq.case.describe import parse_material
from daq.options import UNITS, parse_options
from daq.report.digits import in_system
from daq.report.document import Bullets, Document, Section, Table
from daq.report.scales import Scale
from daq.results.result import Result
from fitting.glossary import term
from fitting.materials import SOURCES, Material
from fitting.materials import materials as built_in
from fitting.notices import number

_PROPERTIES = {"density": "ρ", "specific_heat": "c", "k": "k", "alpha": "α"}


@dataclass(frozen=True, eq=False)
class Catalogue(Result):
    materials: tuple[Material, ...]
    system: str = "si"

    def _json(self) -> Mapping[str, object]:
        return {
            "materials": [
                asdict(each) | dict(alpha=each.alpha, effusivity=each.effusivity, source=SOURCES[each.source])
                for each in self.materials
            ],
            "warnings": [],
        }

    def document(self) -> Document:
        header = [Scale(term(name).unit, self.system).heading(label) for name, label in _PROPERTIES.items()]
        sections = []
        for group in dict.fromkeys(each.group for each in self.materials):
            rows = [self._row(each) for each in self.materials if each.group == group]
            sections.append(Section(group.capitalize(), [Table(["", *header, "Source"], rows)], True))
        used = dict.fromkeys(each.source for each in self.materials)
        sources = Section("Sources", [Bullets([f"{key}: {SOURCES[key]}" for key in used])], True)
        return Document("Materials", "Typical values near room temperature.", sections=[*sections, sources])

    def _row(self, material: Material) -> list[str]:
        values = [in_system(getattr(material, name), term(name).unit, self.system)[0] for name in _PROPERTIES]
        return [material.name, *map(number, values), material.source]


def materials(name: str | None = None, /, **options: object) -> Catalogue:
    """Return every material, one group of them, one by its name, or a food by its composition."""
    word = (name or "").casefold().removesuffix("s")
    chosen = [each for each in built_in().values() if not name or each.group == word]
    return Catalogue(
        tuple(chosen or [parse_material(name or "")]), parse_options(options, [UNITS]).get("units", "si")
    )
