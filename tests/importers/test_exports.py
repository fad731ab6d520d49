"""One simulated cooling curve, laid out in the manner of many loggers, programs and people.

The layouts are written from memory of each kind: they show its quirks, and are no vendor's specification.
"""

import math
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from numpy.testing import assert_allclose

ROWS = 40
START = datetime(2024, 3, 14, 23, 55, 0)
A = [round(21 + 60 * math.exp(-n / 15), 2) for n in range(ROWS)]
B = [round(22 + 30 * math.exp(-n / 9), 2) for n in range(ROWS)]


class Comma(float):
    def __format__(self, spec):
        return format(float(self), spec).replace(".", ",")


@dataclass
class Export:
    """`row` is formatted once a reading; it must give the temperatures `a`, and `b` if it names that."""

    head: str
    row: str
    foot: str = ""
    step: float = 30
    encoding: str = "utf-8"
    warnings: tuple[str, ...] = ()
    constants: int = 0  # columns that never change and have no name to say that they are no temperatures
    options: dict = field(default_factory=dict)

    def content(self):
        rows = [self.row.format(**self._values(n)) + "\n" for n in range(ROWS)]
        return "".join([self.head + "\n" * bool(self.head), *rows, self.foot]).encode(self.encoding)

    def _values(self, n):
        t = n * self.step
        at = START + timedelta(seconds=t)
        epoch = at.replace(tzinfo=UTC).timestamp()
        numbers = dict(t=t, minutes=t / 60, hours=t / 3600, a=A[n], b=B[n], rh=40 + n % 7 * 0.3)
        numbers |= dict(af=A[n] * 1.8 + 32, bf=B[n] * 1.8 + 32, ak=A[n] + 273.15, bk=B[n] + 273.15)
        numbers |= dict(serial=25569 + epoch / 86400, days=t / 86400, volts=3.3 - n / 1000)
        whole = dict(i=n, n=n + 1, ms=round(t * 1000), epoch=int(epoch), mm=int(t // 60), ss=int(t % 60))
        commas = {f"{name}_": Comma(value) for name, value in numbers.items()}
        span = datetime(2000, 1, 1) + timedelta(seconds=t)
        return numbers | whole | commas | dict(at=at, span=span, raw=700 - 9 * n, hour12=at.hour % 12 or 12)


EXPORTS = {
    # Loggers and their programs
    "lascar": Export(
        "Fridge,Time,Celsius(°C),High Alarm,Low Alarm,Humidity(%rh),Serial Number",
        "{n},{at:%d/%m/%Y %H:%M:%S},{a},90.0,2.0,{rh:.1f}",
        encoding="cp1252",
    ),
    "vernier": Export(
        "Vernier Format 2\nUntitled.cmbl 3/14/2024 23:55:00 .\nLatest\nTime\tTemperature 1\tTemperature 2\n"
        "t\tTemp 1\tTemp 2\ns\t°C\t°C\n",
        "{t}\t{a}\t{b}",
    ),
    "vernier csv": Export('"Latest: Time (min)","Latest: Temperature (°C)"', "{minutes},{a}"),
    "sparkvue": Export(
        '"Date and Time Run 1","Time (s) Run 1","Temperature (°C) Run 1"',
        "{at:%m/%d/%Y %I:%M:%S.000 %p},{t:.3f},{a}",
    ),
    "phyphox": Export('"Time (s)","Temperature (°C)"', "{t:.9E},{a:.9E}"),
    "cassy": Export(
        'MIN=0\t0\t0\nMAX=1200\t100\t100\nSCALE=100\t10\t10\nDEC=1\t2\t2\nDEF="Zeit" t / s\t'
        '"Temperatur" &J_A11 / °C\t"Temperatur" &J_A12 / °C',
        "{t_:.1f}\t{a_}\t{b_}",
        encoding="cp1252",
    ),
    "testo": Export(
        "Gerätename: testo 175 T3;;;\nStartzeit: 14.03.2024 23:55:00;Minimum;Maximum;Mittelwert\n"
        "Kanal 1 [°C];25,4;81,0;43,1\nKanal 2 [°C];22,4;52,0;29,0\n\nid;Datum/Uhrzeit;Kanal 1[°C];Kanal 2[°C]",
        "{n};{at:%d.%m.%Y %H:%M:%S};{a_};{b_};",
        encoding="cp1252",
    ),
    "elitech": Export(
        "Device Model:,RC-5\nLog Interval:,00:00:30\nMaximum:,81.0°C\nMinimum:,25.4°C\n\nNo.,Time,Temperature°C",
        "{n},{at:%Y-%m-%d %H:%M:%S},{a}",
    ),
    "lutron sd card": Export(
        "Place\tDate\tTime\tValue\tUnit\tValue\tUnit",
        "{n}\t{at:%Y/%m/%d}\t{at:%H:%M:%S}\t{a:08.2f}\tT1 KTemp C\t{b:08.2f}\tT2 KTemp C",
    ),
    "graphtec": Export(
        'Vendor,"GRAPHTEC Corporation"\nModel,"GL240"\nSampling interval,30s\nTotal data points,40\n'
        "AMP settings\nCH,Signal name,Input,Range,Filter,Span\nCH1,CH 1,TEMP,TC_K,Off,100.0,0.0,[degC]\n"
        "CH2,CH 2,TEMP,TC_K,Off,100.0,0.0,[degC]\nData\nNumber,Date&Time,ms,CH1,CH2,Alarm1-10,AlarmOut\n"
        "NO.,Time,ms,degC,degC,A1234567890,A1234",
        "{n},{at:%Y/%m/%d %H:%M:%S},0,+ {a},+ {b},LLLLLLLLLL,LLLL",
    ),
    "hioki": Export(
        '"File name","AUTO0001.CSV","V 1.20"\n"Title comment",""\n"Trigger Time","\'24-03-14 23:55:00"\n'
        '"Ch","CH1-1","CH1-2",\n"Mode","Tc","Tc",\n"Range","100C","100C",\n"Comment","","",\n'
        '"Scaling","Off","Off",\n"Ratio"," 1.00000E+00"," 1.00000E+00",\n"Offset"," 0.00000E+00"," 0.00000E+00",\n'
        '"Time","1-1[C]","1-2[C]","Event",',
        "{t:.9E}, {a:.5E}, {b:.5E},0,",
    ),
    "daqami": Export(
        '"Device: USB-TC"\n"Serial Number: 01AB"\n"Channel Count: 2"\n"Sample Count: 40"\n"Scan Rate: 0.033"\n\n'
        '"Sample","Date/Time","AI0 (°F)","AI1 (°F)"',
        '"{n}","{at:%m/%d/%Y %I:%M:%S.000 %p}","{af:.3f}","{bf:.3f}"',
    ),
    "fluke": Export(
        "Reading,Sample,,Start Time,Duration,Max Time,Description",
        "{n},{a},°C,{at:%m/%d/%Y %I:%M:%S %p},0:00:30.0,{at:%m/%d/%Y %I:%M:%S %p},Interval",
    ),
    "madgetech": Export(
        "Device Name:,,TCTemp2000\nSerial Number:,,P12345\n\n,,Channel 1,Channel 2\n"
        "Date,Time,Thermocouple 1 (°C),Thermocouple 2 (°C)",
        "{at:%m/%d/%Y},{hour12}:{at:%M:%S %p},{a},{b}",
    ),
    "tinytag": Export(
        ",Time,1\nS/N,,612345\nType,,TGP-4017\nDescription,,Loft\nProperty,,Temperature",
        "{n},{at:%d %b %Y %H:%M:%S},{a} °C",
    ),
    "tomst": Export("", "{i};{at:%Y.%m.%d %H:%M};4;{a};{b};202;0", step=900, constants=2),
    "govee": Export(
        "Timestamp for sample frequency every 1 min min, Temperature_Fahrenheit,Relative_Humidity",
        "{at:%Y-%m-%d %H:%M:%S},{af:.3f},{rh:.1f}",
        step=60,
    ),
    "switchbot": Export(
        "Date,Temperature_Celsius(℃),Relative_Humidity(%),VPD(kPa)",
        '"{at:%b %d, %Y %I:%M %p}",{a},{rh:.0f},1.2',
        step=60,
    ),
    "kestrel": Export(
        '"Device Name","DROP"\n"Serial Number","2345678"\n\n"FORMATTED DATE_TIME","Temperature","Relative Humidity"'
        ',"Data Type"\n"YYYY-MM-DD HH:MM:SS","°F","%"',
        '"{at:%Y-%m-%d %I:%M:%S %p}","{af:.3f}","{rh:.1f}","point"',
    ),
    "artisan": Export(
        "Date:14.03.2024\tUnit:F\tCHARGE:00:00\tTP:01:30\tDRYe:\tDROP:\tTime:23:55\nTime1\tTime2\tET\tBT\tEvent",
        "{mm:02}:{ss:02}\t{mm:02}:{ss:02}\t{af:.3f}\t{bf:.3f}\t",
    ),
    "labview comma": Export(
        "LabVIEW Measurement\t\nDecimal_Separator\t,\n***End_of_Header***\t\n\t\nChannels\t2\t\t\n"
        "Samples\t1\t1\t\nDate\t2024/03/14\t2024/03/14\t\nY_Unit_Label\tDeg F\tDeg F\t\nX_Dimension\tTime\tTime\t\n"
        "X0\t0,0000E+0\t0,0000E+0\t\nDelta_X\t30,000000\t30,000000\t\n***End_of_Header***\t\t\t\n"
        "X_Value\tTemperature_0\tTemperature_1\tComment",
        "{t_:.6f}\t{af_:.6f}\t{bf_:.6f}",
    ),
    "labview without x": Export(
        "LabVIEW Measurement\t\nX_Columns\tNo\n***End_of_Header***\t\n\t\nChannels\t2\t\t\n"
        "Delta_X\t30.000000\t30.000000\t\n***End_of_Header***\t\t\t\nX_Value\tTemperature_0\tTemperature_1\tComment",
        "\t{a:.6f}\t{b:.6f}",
        options={"interval": 30},
    ),
    "oscilloscope": Export("X,CH1,CH2,\nSecond,degC,degC,", "{t:.6e},{a:.4e},{b:.4e},", step=0.002),
    "keithley": Export(
        "Style,Standard\nAppend Mode,1\nFill Mode,1\nCapacity,100000\nCount,40\nBase Time Seconds,1710460500\n"
        "Reading,Unit,Range Digits,Math,Relative Time",
        "{a},Celsius,0.001,F,{t:.6f}",
        constants=1,
        options={"unit": "C"},
    ),
    "scpi": Export("", "{a:+.8E} C,{t:013.3f},101,0", constants=1),
    "flir": Export(
        "frame,abstime,reltime,Cursor 1 [C],Box 1 [C]", "{i},{at:%Y-%m-%d %H:%M:%S.%f},{t:.3f},{a},{b}"
    ),
    "solinst": Export(
        "Serial_number:\n1234567\nLocation:\nWell 2\nLEVEL\nUNIT: m\nOffset: 0.000000 m\nTEMPERATURE\nUNIT: °C\n"
        "Date,Time,ms,LEVEL,TEMPERATURE",
        "{at:%m/%d/%Y},{at:%I:%M:%S %p},0,{volts:.3f},{a}",
        encoding="cp1252",
    ),
    "minidot": Export(
        "7450-123456\nOS REV: 2.36 Sensor Cal: 1500000000\nTime (sec),  BV (Volts),  T (deg C),  DO (mg/l),  Q ()",
        "{epoch},{volts:+.2f},{a:+.3f},+8.123,+0.987",
    ),
    "hwinfo": Export(
        'Date,Time,"CPU Package [°C]","GPU Temperature [°C]","Core Clock [MHz]","Throttling [Yes/No]",',
        "{at.day}.{at.month}.{at.year},{at.hour}:{at.minute}:{at.second}.125,{a},{b},{raw},No,",
        foot='Date,Time,"CPU Package [°C]","GPU Temperature [°C]","Core Clock [MHz]","Throttling [Yes/No]",\n',
    ),
    # Databases and services
    "home assistant": Export(
        "entity_id,state,last_changed",
        "sensor.pot_temperature,{a},{at:%Y-%m-%dT%H:%M:%S}.000Z\n"
        "sensor.lid_temperature,{b},{at:%Y-%m-%dT%H:%M:%S}.000Z",
    ),
    "home assistant, one sensor": Export(
        "entity_id,state,last_changed", "sensor.pot_temperature,{a},{at:%Y-%m-%dT%H:%M:%S}.000Z"
    ),
    "thingspeak": Export("created_at,entry_id,field1,field2", "{at:%Y-%m-%d %H:%M:%S} UTC,{n},{a},{b}"),
    "influx": Export(
        "#group,false,false,true,true,false,false,true,true\n"
        "#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string\n"
        "#default,mean,,,,,,,\n,result,table,_start,_stop,_time,_value,_field,_measurement",
        ",,0,2024-03-14T00:00:00Z,2024-03-16T00:00:00Z,{at:%Y-%m-%dT%H:%M:%SZ},{a},temperature,lab",
    ),
    "influx 1": Export("name,tags,time,value", "temperature,,{epoch}000000000,{a}"),
    "grafana": Export('sep=,\n"Time","pot","lid"', "{at:%Y-%m-%d %H:%M:%S},{a} °C,{b} °C"),
    "adafruit io": Export(
        "id,value,feed_id,created_at,lat,lon,ele", "0F{n}XKZ9,{a},1234567,{at:%Y-%m-%d %H:%M:%S} UTC,,,"
    ),
    "psql": Export(
        "           ts           | temp  \n------------------------+-------",
        " {at:%Y-%m-%d %H:%M:%S}+01 | {a}",
        foot="(40 rows)\n",
    ),
    "mysql": Export(
        "+----+------+------+\n| id | time | temp |\n+----+------+------+",
        "| {n} | {at:%Y-%m-%d %H:%M:%S} | {a} |",
        foot="+----+------+------+\n40 rows in set (0.00 sec)\n",
    ),
    "powershell": Export(
        '#TYPE System.Management.Automation.PSCustomObject\n"Time";"Temp"',
        '"{at:%d.%m.%Y %H:%M:%S}";"{a_}"',
        encoding="utf-16",
    ),
    "json lines": Export("", '{{"time": {t}, "pot": {a}, "lid": {b}}}'),
    "json lines with stamps": Export("", '{{"timestamp": "{at:%Y-%m-%dT%H:%M:%S}", "temp_f": {af:.3f}}}'),
    "json lines with an epoch": Export("", '{{"ts":{epoch},"temperature":{a},"humidity":{rh:.1f}}}'),
    "json array": Export("[", '  {{"time": {t}, "temperature": {a}}},', foot="]\n"),
    "mqtt": Export(
        "", "{at:%Y-%m-%dT%H:%M:%S}+0100 lab/pot/temp {a}\n{at:%Y-%m-%dT%H:%M:%S}+0100 lab/lid/temp {b}"
    ),
    # Scripts and simulations
    "savetxt": Export("# t T1 T2", "{t:.18e} {a:.18e} {b:.18e}"),
    "fortran": Export("   TIME        TEMP", "  {t:.4f}D+00  {a:.4f}D+00"),
    "comsol": Export(
        "% Model:              can.mph\n% Version:            COMSOL 6.1\n% Date:               Mar 14 2024, 23:55\n"
        "% Table:              Table 1 - Point Evaluation 1\n% Time (s)               Temperature (K), Point: 1",
        "{t:<24} {ak:.2f}",
    ),
    "ansys": Export("\tTime [s]\tMinimum [°C]\tMaximum [°C]", "{n}\t{t}.\t{a}\t{b}"),
    "pandas printout": Export("    time   temp", "{i:<3} {t:5} {a:6.2f}", foot="\n[40 rows x 2 columns]\n"),
    "pandas timedelta": Export("elapsed,T", "0 days {span:%H:%M:%S},{a}"),
    "latex": Export(
        "\\begin{tabular}{rrr}\n\\hline\nTime (s) & Pot (°C) & Lid (°C) \\\\\n\\hline",
        "{t} & {a} & {b} \\\\",
        foot="\\hline\n\\end{tabular}\n",
    ),
    "markdown": Export("# Cooling\n\n| t / min | θ / °C |\n|--:|--:|", "| {minutes} | {a} |"),
    "python logging": Export("", "{at:%Y-%m-%d %H:%M:%S},123 - INFO - Temperature: {a} C"),
    "python logging, bare": Export("", "{at:%Y-%m-%d %H:%M:%S},123 INFO {a}"),
    "syslog": Export("", "{at:%b %d %H:%M:%S} raspberrypi templog[812]: temp={a}"),
    "vcgencmd": Export("", "{at:%a %d %b %H:%M:%S} GMT {at:%Y} temp={a}'C"),
    "date command": Export("", "{at:%a %b %d %H:%M:%S} UTC {at:%Y},{a}"),
    "ctime and spaces": Export("", "{at:%a %b %d %H:%M:%S %Y} {a} {b}"),
    "digitemp": Export("", "{at:%b %d %H:%M:%S} Sensor 0 C: {a}"),
    "javascript date": Export(
        "time,temp", "{at:%a %b %d %Y %H:%M:%S} GMT+0100 (Central European Standard Time),{a}"
    ),
    "rfc 2822": Export("time,temp", '"{at:%a, %d %b %Y %H:%M:%S} +0100",{a}'),
    "apache date": Export("time,temp", "{at:%d/%b/%Y:%H:%M:%S} +0100,{a}"),
    "google sheets": Export("Timestamp,Temp", "{at:%Y/%m/%d} {hour12}:{at:%M:%S %p} GMT+1,{a}"),
    "zone by name": Export("time,temp", "{at:%Y-%m-%d %H:%M:%S} AEDT,{a}"),
    "java zone": Export("time,temp", "{at:%Y-%m-%dT%H:%M:%S}+01:00[Europe/Paris],{a}"),
    "iso duration": Export("time,temp", "PT{mm}M{ss}S,{a}"),
    "date at time": Export("Date,Temp", '"{at:%B %d, %Y at %I:%M:%S%p}",{a}'),
    # Boards
    "ide with labels": Export("", "{at:%H:%M:%S}.345 -> Humidity: {rh:.2f}%  Temperature: {a}°C {af:.2f}°F"),
    "ide with columns": Export("23:54:59.100 -> MAX6675 test", "{at:%H:%M:%S}.345 -> {a},{b}"),
    "ide with two lines": Export("", "{at:%H:%M:%S}.345 -> C = {a}\n{at:%H:%M:%S}.345 -> F = {af:.2f}"),
    "ide with dallas": Export(
        "",
        "{at:%H:%M:%S}.345 -> Requesting temperatures...DONE\n"
        "{at:%H:%M:%S}.345 -> Temperature for the device 1 (index 0) is: {a}",
    ),
    "ide plotter": Export("", "{at:%H:%M:%S}.345 -> pot:{a},lid:{b}"),
    "ide with millis": Export("23:54:59.100 -> millis,pot,lid", "{at:%H:%M:%S}.345 -> {ms},{a},{b}"),
    "ide through a spreadsheet": Export("", '"{at:%H:%M:%S}.345 -> T1: {a} C"," T2: {b} C"'),
    "labels and decimal commas": Export("", "{at:%H:%M:%S} Temp: {a_} °C"),
    "coolterm": Export("", "{at:%Y-%m-%d %H:%M:%S}\t{a},{b}"),
    "tera term": Export("", "[{at:%Y-%m-%d %H:%M:%S}.120] {a} {b}"),
    "putty": Export(
        "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2024.03.14 23:55:00 =~=~=~=~=~=~=~=~=~=~=~=\n.25,51.00\nTime(ms),T1,T2",
        "{ms},{a},{b}",
    ),
    "esp boot": Export(
        "ets Jun  8 2016 00:22:57\n\nrst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\n"
        "configsip: 0, SPIWP:0xee\nload:0x3fff0018,len:4\nentry 0x400806a8",
        "{t},{a},{b}",
    ),
    "esp-idf": Export("", "\x1b[0;32mI ({ms}) sensor: Temperature: {a} C\x1b[0m"),
    "esphome": Export(
        "", "[{at:%H:%M:%S}][D][sensor:094]: 'Pot': Sending state {a:.5f} °C with 1 decimals of accuracy"
    ),
    "plx-daq": Export("CLEARDATA\nLABEL,Time,T1,T2", "DATA,{t},{a},{b}"),
    "sentence": Export("", "Time: {t} s, Temperature: {a} C"),
    "sentence with bars": Export("", "t = {t} s | T1 = {a} °C | T2 = {b} °C"),
    "sentence in minutes": Export("", "Time: {minutes} min  Temp: {a} C"),
    "rtc shield": Export(
        "millis,stamp,datetime,light,temp,vcc", '{ms}, {epoch}, "{at:%Y/%m/%d %H:%M:%S}", {raw}, {a}, 3.30'
    ),
    "rtc without zeros": Export("", "{at.year}/{at.month}/{at.day} {at.hour}:{at.minute}:{at.second},{a}"),
    "rtc with a weekday": Export("", "{at:%A},{at:%d.%m.%Y},{at:%H:%M:%S},{a}"),
    "rtc with dashes": Export("", "{at:%d.%m.%Y} -- {at:%H:%M:%S} -- {a}"),
    "microbit": Export("sep=;\nTime (seconds);temperature;light", "{t:.2f};{a};{raw}"),
    "raw beside temperature": Export("ms,adc,R (ohm),T (C)", "{ms},{raw},{raw}0.5,{a}"),
    # People
    "typed with units": Export("Coffee, 14 March\nRoom 21 C\n", "{minutes:g} min  {a} C"),
    "typed with dashes": Export("cooling of tea", "{mm}:{ss:02} - {a}"),
    "typed with colons": Export("", "{minutes:g} min: {a}°C"),
    "typed with arrows": Export("", "{t}s -> {a}"),
    "typed with equals": Export("", "{minutes:g} min = {af:.3f} F"),
    "typed as a list": Export("", "{n}. {t} s, {a} °C"),
    "typed with bullets": Export("", "- {t} s: {a} °C"),
    "typed with degrees": Export("Time (min)\tTemp", "{minutes:g}\t{a}°"),
    "typed with comma and space": Export("t (min), T (°C)", "{minutes_:g}, {a_}"),
    "typed with uncertainties": Export("t (s),T (°C)", "{t},{a} ± 0.5"),
    "uncertainty in the header": Export("Time / s (±0.5 s),Temperature / °F (±0.1)", "{t},{af:.3f}"),
    "uncertainty with the unit": Export("Time (±0.01 min),Temperature (± 0.5 °F)", "{minutes},{af:.3f}"),
    "uncertainty after the unit": Export("Time (min ± 0.01),Temperature (°F ± 0.5)", "{minutes},{af:.3f}"),
    "uncertainty column": Export("t (s),T (°C),u(T) (°C),T err", "{t},{a},0.5,0.25"),
    "unit in words": Export("Time in minutes,Temperature in degrees Fahrenheit", "{minutes},{af:.3f}"),
    "unit first": Export("Minutes elapsed,°F water", "{minutes},{af:.3f}"),
    "unit in the middle": Export("time_min_total,temp_F_probe1,temp_F_probe2", "{minutes},{af:.3f},{bf:.3f}"),
    "units from R": Export('"Time..min.","Temp...F."', "{minutes},{af:.3f}"),
    "units from matlab": Export("Time_min_,Temperature__F_", "{minutes},{af:.3f}"),
    "units in camel case": Export("elapsedMs,waterTempF", "{ms},{af:.3f}"),
    "units from latex": Export(r"$t$ [min],$T$ [$^\circ$F]", "{minutes},{af:.3f}"),
    "minutes since": Export("Minutes since start,Temp", "{minutes},{a}"),
    "decimal hours": Export("Hours,Body,Room", "{hours},{a},{b}", step=900),
    "trials": Export(",Temperature (°F),\nTime (min),Trial 1,Trial 2", "{minutes},{af:.3f},{bf:.3f}"),
    "names over units": Export("Time,Water,Oil\n(min),(°F),(°F)", "{minutes},{af:.3f},{bf:.3f}"),
    "indented sheet": Export(
        ",,,\n,Lab 3,,\n,,,\n,Time (s),Water,Oil", ",{t},{a},{b}", foot=",,,\n,Mean,43.1,29.0\n"
    ),
    "statistics below": Export(
        "t (s),T1,T2",
        "{t},{a},{b}",
        foot="\n,43.1,29.0\nslope,-0.04,-0.02\nR^2,0.98,0.97\n",
        warnings=("rows-left-out",),
    ),
    "line breaks in names": Export('"Time\n(min)","Water\n(°F)"', "{minutes},{af:.3f}"),
    "spreadsheet days": Export("Time,Temp", "{serial:.10f},{a}"),
    "spreadsheet formula cells": Export("Time,Temp", '="{at:%Y-%m-%d %H:%M:%S}",="{a}"'),
    "thousands marks": Export("Time (ms),Temp", '"{ms:,}",{a}'),
    "hhmmss": Export("Date,Time,Temp", "{at:%Y%m%d},{at:%H%M%S},{a}"),
    "campbell array": Export("Year,Day,Hour_Minute,Temp", "{at:%Y},{at:%j},{at:%H%M},{a}", step=600),
    "buoy": Export(
        "#YY  MM DD hh mm  WTMP  ATMP\n#yr  mo dy hr mn  degC  degC", "{at:%Y %m %d %H %M} {a} {b}", step=600
    ),
    "french": Export("Durée (mn);Température (°C)", "{minutes_};{a_}", encoding="cp1252"),
    "french clock": Export("Heure;Température", "{at:%Hh%M};{a_}", step=300),
    "german clock": Export("Uhrzeit;Temperatur in Grad Celsius", "{at:%H:%M} Uhr;{a_}", step=300),
    "spanish": Export(
        "Fecha;Hora;Temperatura (ºC)", "{at:%d/%m/%Y};{at:%I:%M:%S %p};{a_}", encoding="cp1252"
    ),
    "polish": Export("Czas [min];Temperatura wody [°C]", "{minutes_};{a_}", encoding="cp1250"),
    "russian": Export("Время, мин;Температура, °С", "{minutes_};{a_}", encoding="cp1251"),
    "greek": Export("Χρόνος (λεπτά);Θερμοκρασία (°C)", "{minutes_};{a_}", encoding="cp1253"),
    "turkish": Export("Süre (dk);Sıcaklık (°C)", "{minutes_};{a_}", encoding="cp1254"),
    "hungarian": Export("Idő (perc);Hőmérséklet (°C)", "{minutes_};{a_}", encoding="cp1250"),
    "japanese": Export("日時,温度(℃)", "{at:%Y年%m月%d日 %H時%M分%S秒},{a}", encoding="cp932"),
    "chinese": Export("序号,时间/min,温度/℃", "{n},{minutes},{a}", encoding="gb18030"),
    "korean": Export("시간,온도", "{at:%Y. %m. %d. %H:%M:%S},{a}", encoding="cp949"),
    "unknown language": Export(
        "Waktu (detik),Suhu (°C)", "{t},{a}", warnings=("time-column-assumed", "time-unit-assumed")
    ),
    "html as xls": Export(
        "<html><body><table>\n<tr><th>Time (min)</th><th>Temp (&deg;F)</th></tr>",
        "<tr><td>{minutes}</td>\n<td>{af:.3f}</td></tr>",
        foot="</table></body></html>",
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_the_curve_is_read_back(name, read):
    export = EXPORTS[name]
    run = read(export.content(), **export.options)
    assert_allclose(run.time - run.time[0], np.arange(ROWS) * export.step, atol=1e-4)
    temperatures = [c.values for c in run.channels if c.is_temperature and c.count]
    changing = [values for values in temperatures if np.ptp(values)]
    assert len(temperatures) - len(changing) == export.constants
    assert_allclose(changing, [A, B] if "{b" in export.row else [A], atol=1e-6)
    assert tuple(warning.code for warning in run.warnings) == export.warnings
