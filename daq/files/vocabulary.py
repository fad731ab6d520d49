"""The words that files use, in the common European languages and a few others.

Patterns are matched against folded text: lower case, without accents.
"""

import re
import unicodedata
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
        return any(map(self._pattern.fullmatch, _words_in(name[:300])))

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile("|".join(self.spellings.replace("*", ".*").split()))


@lru_cache(maxsize=4096)
def _words_in(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|[#%№]", fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)))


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
    "aire superficie bt et value wert valeur valor"
)
OTHER_QUANTITY = Words(
    "% rh hum humid* humed* umid* *feuchte* vwc moisture volt* batt* bat vbat vcc vin spannung "
    "tension current strom amps power leistung watts q heater pwm duty output pid alarm* state "
    "status flag* relay error* err press* druck presion flow speed rpm ws wd wind* *rad ppfd lux "
    "light flux adc raw counts resistance mass weight depth position distance level rssi ph co ln "
    "lnδ* log rate ror slope ratio fit residual* std stdev sigma uncertainty angle dir direction h "
    "lat lon azimuth tilt setpoint sp comment* note* event* coupler host stopped file interval dt "
    "влажность *湿度*"
)
CIRCUMSTANCE = Words("light wind depth position distance level")
COUNTER = Words(
    "# № n no nr num number nummer numero i idx index indice id row line record rec scan sample seq "
    "sequence count counter point step reading unnamed lfd номер 序号"
)
LABEL = Words(f"{PROBE.spellings} id name label tag device node location run trial series mug cup object")
POSITION = Words("position pos depth tiefe profondeur height distance radius x r z")
VALUE = Words("value val state reading wert valeur valor")
STATE = Words("state status alarm* relay heater mode phase flag* battery comment* note* event*")
UNIT = Words("unit units einheit* unite unites unidad* unita unidade eenheid enhet jednost* единиц* scale")
SUMMARY = Words(
    "total* sum summe gesamt somme suma mean average avg mittel* durchschnitt moyenne media "
    "promedio median min minimum max maximum std stdev count итого среднее 合计 合計"
)
CALENDAR_PARTS = {
    "year": Words("year yr yy yyyy jahr annee an ano anno jaar rok год"),
    "month": Words("month mon mo monat mois mes mese maand месяц"),
    "day": Words("day dd dy tag jour dia giorno dag день"),
    "yearday": Words("doy jday yday julian"),
    "hour": Words("hour hours hr hh h stunde stunden std heure heures hora horas ora ore uur"),
    "minute": Words("minute minutes min mn mins minuten minuto minutos minuti minuut"),
    "second": Words("second seconds sec secs ss s sekunde sekunden sek seconde secondes segundo* secondi"),
    "millisecond": Words("ms msec millisecond*"),
}

MONTHS = (
    Words("jan* ene* gen* янв*"),
    Words("feb* fev* фев*"),
    Words("mar* maa* mrz mrt maer* мар*"),
    Words("apr* avr* abr* апр*"),
    Words("may* mai* mag* mei maj ма[ия]"),
    Words("jun* juin giu* июн*"),
    Words("jul* juil* lug* июл*"),
    Words("aug* aou* ago* авг*"),
    Words("sep* set* сен*"),
    Words("oct* okt* ott* out* окт*"),
    Words("nov* ноя*"),
    Words("dec* dez* dic* des* дек*"),
)
DATE_FILLER = Words(
    "t at um uhr de of st nd rd th mon monday tue* wed* thu* fri* sat saturday sun sunday mo di mi "
    "do fr sa so 年 月 日 г"
)
HALVES = dict.fromkeys(("上午", "午前", "오전"), "a") | dict.fromkeys(("下午", "午後", "오후"), "p")
ZONE_HOURS: dict[str, float] = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "mez": 1,
    "mesz": 2,
}
ZONE_HOURS |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
ZONE_HOURS |= {"wet": 0, "west": 1, "eet": 2, "eest": 3, "msk": 3, "sast": 2, "jst": 9, "kst": 9, "hkt": 8}
ZONE_HOURS |= {"sgt": 8, "awst": 8, "acst": 9.5, "acdt": 10.5, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13}
ZONE_HOURS |= {"ist": 5.5, "ast": -4, "adt": -3, "akst": -9, "akdt": -8, "hst": -10, "brt": -3}

SIMULATED = re.compile(r"(?<!not )(?<!non-)\b(simulated|synthetic)\b", re.IGNORECASE)
_DEAD = re.compile(
    r"[-+]?(nan|inf|infinity|∞|ovf|o\.?l\.?|over ?(load|range|flow)?|under ?(range|flow)?|ovld)|n[/.]?a\.?"
    r"|null|none|nil|nc|open( ?(tc|circuit))?|short.*|burn ?out|err(or)?\.?|fault|fail(ed)?|invalid|missing"
    r"|absent|disconnected|unavailable|unknown|no ?(data|probe|sensor|reading)|[-–—+*?_.x]+"
    r"|#{3,}|#(n/[ad]|nv|div/0!|[^\W\d]+[!?])|-?1\.#[a-z]+0*"
)


def is_dead_marker(cell: str) -> bool:
    """Tell whether a cell is one of the ways of writing "no reading"."""
    return _DEAD.fullmatch(cell.casefold()) is not None


# Each unit as it is reported, and its spellings once folded and without spaces.
_UNITS = {
    "C": r"(°|o|deg(rees?)?[._]?|grad(os|i)?|degres?|['*?\ufffd]|a°)?(c|celsius|centigrade)|°с|c°|摄氏度",
    "F": r"(°|o|deg(rees?)?[._]?|grad(os|i)?|degres?|['*?\ufffd]|a°)?(f|fahrenheit)|f°",
    "K": r"(°|deg(rees?)?[._]?)?(k|kelvins?)|к",
    "0.1 C": r"0[.,]1°?c|1/10°?c|°?c[x*×]10",
    "0.001 C": r"m°c|millideg(rees?)?c?|millicelsius|0[.,]001°?c",
    "°": r"°|deg|degrees|grad",
    "ns": r"ns|nanos(econds?)?",
    "us": r"us|μs|usec|micros(econds?)?",
    "ms": r"ms|msecs?|millis|millise[ckg][a-z]*|мс|毫秒",
    "s": r"s|secs?|se[ck][ou]nd(s|en?|es|er|i|y)?|sek|seg(undos?)?"
    r"|sekunti[a]?|sn|saniye|mp|masodperc|δευτ[α-ω]*|с|сек(унды)?|秒|초",
    "min": r"mins?|mn|minuu?t[a-z]{0,4}|perc|dk|dakika|λεπτα|мин(уты)?|分|分钟|분",
    "h": r"h|hrs?|hours?|std|stunden?|heures?|horas|ore|uur|uren|timmar|godz|ωρεσ|ч|часы|小时",
    "d": r"d|days?|tage|jours|dias|giorni|dagen",
    "V": r"v|volts?|vdc",
    "mV": r"mv|millivolts?",
    "uV": r"[uμ]v|microvolts?",
    "ohm": r"ω|ohms?",
    "kohm": r"kω|kohms?",
    "%": r"%|%r\.?[hf]\.?|percent|pct",
}
_OTHER_UNITS = re.compile(
    r"[mk]?(a|w|j|g|m|l|hz|pa|bar)|adc|ppb|lx|lbs?|km/h|[mμu]?s/cm|cm|in|ft|hpa|psi|inhg|mmhg|rpm|mph|ppm|lux|db|counts|miles/hour"
    r"|(°?[cfk]|[mk]?[wjglm])/(s|min|h|l|m\^?[23]?k?|kg)"
)
TIME_UNITS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}


@lru_cache(maxsize=4096)
def known_unit(text: str) -> str:
    """Return the usual spelling of a unit, or "" if the text is not known as one.

    >>> known_unit("Deg C"), known_unit("Sekunden"), known_unit("W/m2"), known_unit("centre")
    ('C', 's', 'W/m2', '')
    """
    folded = fold(text).replace(" ", "").removesuffix(".")
    for unit, pattern in _UNITS.items():
        if re.fullmatch(pattern, folded):
            return unit
    return text.strip() if _OTHER_UNITS.fullmatch(folded) else ""
