"""The words of dates, totals and remarks, which only files use."""

import re

from drivers.conventions.words import Words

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
