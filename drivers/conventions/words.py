"""The words that devices and files use, in the common European languages and a few others.

Patterns are matched against folded text: lower case, without accents.
"""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache


def fold(text: str) -> str:
    """Return text without case, accents or typographic forms.

    >>> fold("Durée ℃")
    'duree °c'
    """
    decomposed = unicodedata.normalize("NFKD", text.replace("º", "°").replace("˚", "°"))
    return (
        unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", decomposed)).casefold().replace("ı", "i")
    )


@dataclass(frozen=True)
class Words:
    """A set of words to look for in a name. A `*` stands for any letters."""

    spellings: str

    def __call__(self, name: str) -> bool:
        return self._has(name[:300])

    @cached_property
    def _has(self) -> Callable[[str], bool]:
        pattern = re.compile("|".join(self.spellings.replace("*", ".*").split()))
        return lru_cache(maxsize=256)(lambda name: any(map(pattern.fullmatch, _words_in(name))))


@lru_cache(maxsize=512)
def _words_in(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|[#%№@]", fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)))


ELAPSED = Words(
    "elapsed* duration runtime uptime relative rel dauer laufzeit duree ecoule* transcurrido "
    "trascorso decorrido verstreken 经过* 経過*"
)
DATE = Words(
    "date datetime *timestamp stamp zeitstempel datum fecha data dato pvm tarih дата *日期* 日付 *日時*"
)
TIME = Words(
    f"{ELAPSED.spellings} *time times *timestamp stamp clock epoch unix* utc ts *zeit zeitstempel "
    "zeitpunkt uhr temps heure horodatage tiempo hora tempo ora orario tijd tijdstip tid tidspunkt "
    "klokkeslett aika czas godzina cas ido timp vrijeme vreme laiks laikas aeg zaman saat sure "
    "χρονοσ ωρα время час време *时间* *時間* *時刻* *时刻* *시간* زمان الوقت الزمن זמן"
)
TEMPERATURE = Words(
    "t tc temp tmp *temperat* *temp temp[cfk] *tc *tf therm* thermo* termo* teplota lampotila "
    "homerseklet sicaklik θ theta θερμοκρασια темп* *温度* *溫度* *온도* دما الحرارة טמפרטורה celsius "
    "fahrenheit kelvin"
)
PROBE = Words(
    "sensor* probe* ch chan channel* kanal* canal* voie fuhler sonde sonda capteur czujnik cidlo датчик канал"
)
PLACE = Words(
    "cent* core middle surface skin wall amb* room air water bath oven inside outside inner outer "
    "top bottom hot cold body sample object internal junction cj mitte kern oberflache umgebung "
    "raum luft wasser eau cup mug glass can coffee tea metal steel copper brass alumin* agua acqua "
    "aire superficie bt et value wert valeur valor pv fridge freezer kiln bed nozzle hotend food meat pit "
    "grill mash wort tank boiler inlet outlet indoor outdoor"
)
OTHER_QUANTITY = Words(
    "% rh hum humid* humed* umid* *feuchte* vwc moisture volt* batt* bat vbat vcc vin spannung "
    "tension current strom amps power leistung watts q heater pwm duty output pid alarm* state "
    "status flag* relay error* err press* druck presion flow speed rpm ws wd wind* *rad ppfd lux "
    "light flux adc raw counts resistance mass weight depth position distance level rssi ph co ln "
    "lnδ* log rate ror slope ratio fit residual* std stdev sigma uncertainty angle dir direction h "
    "lat lon azimuth tilt setpoint sp comment* note* event* coupler host stopped file interval dt "
    "влажность *湿度* @ k[pid] heap wifi snr noise lqi linkquality altitude analog* freq* fan ohms? packets? bytes "
    "crc baud resolution version energy illuminance [mw]?pos accel* gyro* [agm][xyz] pitch roll yaw"
)
CIRCUMSTANCE = Words("light wind depth position distance level")
COUNTER = Words(
    "# № n no nr num number nummer numero i idx index indice id row line record rec scan sample seq "
    "sequence count counter frame point step reading unnamed lfd номер 序号"
)
LABEL = Words(f"{PROBE.spellings} id name label tag device node location run trial series mug cup object")
POSITION = Words("position pos depth tiefe profondeur height distance radius x r z")
VALUE = Words("value val state reading wert valeur valor")
STATE = Words("state status alarm* relay heater mode phase flag* battery comment* note* event*")
UNIT = Words("unit units einheit* unite unites unidad* unita unidade eenheid enhet jednost* единиц* scale")
