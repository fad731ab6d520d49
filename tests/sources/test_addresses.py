"""What is typed for a port, and what is refused before anything is opened."""

import subprocess
import sys

import pytest

from daq.recording.devices import describe_devices
from drivers.sources.mqtt_url import parse_url
from tests.recording.rig import ROOT


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("mqtt://pi/a/b", ("pi", 1883, "a/b", "", None)),
        ("MQTTS://pi/#", ("pi", 8883, "#", "", None)),
        ("mqtt://[::1]:99/a/%2b/%23", ("::1", 99, "a/+/#", "", None)),
        ("mqtt://pi//a b/+", ("pi", 1883, "/a b/+", "", None)),
        ("mqtt://pi/ann@home", ("pi", 1883, "ann@home", "", None)),
        ("mqtt://a%40b:p@s#s?:%2F%ff@pi/t", ("pi", 1883, "t", "a@b", b"p@s#s?:/\xff")),
    ],
)
def test_mqtt_urls(text, parts):
    url = parse_url(text)
    assert (url.host, url.port, url.topic, url.user, url.password) == parts


def test_a_device_shows_no_password():
    (device,) = describe_devices(["oven=mqtt://ann:s3cret@127.0.0.1:99/a/#"], {})
    assert (device.name, device.port) == ("oven", "mqtt://ann@127.0.0.1:99/a/#")
    assert "s3cret" not in repr(device) + repr(vars(device.port.endpoint))


def test_each_source_gets_its_own_driver_and_settings():
    ports = ["COM3", "w1://probes", "visa://GPIB0::9::INSTR", "mqtts://127.0.0.1/#"]
    devices = describe_devices(ports, {"sets": ["backend=@py", "ca-file=ca.pem", "type=T", "D.unit=F"]})
    assert [each.driver.title for each in devices[1:3]] == ["Linux 1-wire", "Keysight 34970A"]
    assert [each.port.endpoint.settings for each in devices] == [
        {},
        {},
        {"backend": "@py"},
        {"ca_file": "ca.pem"},
    ]
    assert [each.driver.settings.get("unit") for each in devices] == ["C", None, None, "F"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("mqtt://ann:s3cret@127.0.0.1", "names no topic"),
        ("mqtt://ann:s3cret@127.0.0.1/a/#/b", "topic is not valid"),
        ("mqtt://ann:s3cret@127.0.0.1/a+", "topic is not valid"),
        ("mqtt://ann:s3cret@127.0.0.1/%00", "topic is not valid"),
        ("mqtt://ann:s3cret@127.0.0.1:99999/a", "impossible port"),
        ("mqtt://ann:s3cret/a", "not understood"),
        ("mqtt://ann:a/s3cret@127.0.0.1/a", "%2F"),
        ("mqtt://127.0.0.1:1/s3cret@127.0.0.1/a", "two ways"),
        ("mqtt://127.0.0.1/a?password=s3cret", "takes no ?KEY=VALUE"),
        ("mqtt:/ann:s3cret@127.0.0.1/a", "two slashes"),
        ("mqqt://ann:s3cret@127.0.0.1/a", "Cannot open mqqt://ann@127.0.0.1/a"),
        ("a.b=mqtt://ann:s3cret@127.0.0.1/a", "Cannot open"),
        ("ann:s3cret@127.0.0.1/a", "no port ann@127.0.0.1/a"),
        ("mqtt://ann:s3cret@127.0.0.1/a mqtt://ann:s3cret@127.0.0.1/a", "given twice"),
        ("mqtt://ann:s3cret@127.0.0.1/a --driver tc4", "cannot pass requests"),
        ("mqtt://127.0.0.1/a --set ca_file=ca.pem", "only for mqtts://"),
        ("- -", "standard input is given twice"),
        ("- --interval 1s", "sets the pace"),
        ("w1://probes --driver arduino", "only the driver w1"),
        ("visa://", "names no instrument"),
        ("visa://GPIB0::9::INSTR --driver arduino", "only when asked"),
    ],
)
def test_mistakes_are_named_without_the_password(refusal, arguments, words):
    assert words in refusal(2, *arguments.split())


@pytest.mark.parametrize(
    ("module", "port", "extra"),
    [("paho.mqtt.client", "mqtt://127.0.0.1/a", "mqtt"), ("pyvisa", "visa://GPIB0::9::INSTR", "visa")],
)
def test_a_missing_extra_is_named(refusal, monkeypatch, module, port, extra):
    monkeypatch.setitem(sys.modules, module, None)
    assert f'pip install ".[{extra}]"' in refusal(2, port)


def test_the_extras_load_only_when_used():
    program = "import sys, daq.commands.record.function; print({'paho', 'pyvisa'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).strip() == "set()"
