import json
from contextlib import closing
from urllib.parse import quote

import pytest

from drivers.sources.mqtt_lines import message_line
from tests.recording.rig import events, until
from tests.sources.broker import PASSWORD, USER, Broker
from tests.sources.rig import Stepper, free_port, values

pytest.importorskip("paho.mqtt")

LOGIN = f"{USER}:{quote(PASSWORD, safe='')}@"


@pytest.fixture
def broker(tmp_path, cleanup):
    return cleanup.enter_context(closing(Broker(tmp_path)))


@pytest.fixture
def secure(tmp_path, cleanup):
    return cleanup.enter_context(closing(Broker(tmp_path, tls=True)))


@pytest.fixture
def subscribe(cleanup):
    return lambda url, **options: cleanup.enter_context(closing(Stepper(url, **options)))


def lines(source, count):
    source.until(lambda: source.heard.count(b"\n") > count)
    return source.heard.decode().splitlines()[1:]


@pytest.mark.parametrize(
    ("topic", "matched"),
    [("lab/#", ["lab/a/t", "lab/b"]), ("lab/%23", ["lab/a/t", "lab/b"]), ("+/b", ["home/b", "lab/b"])],
)
def test_each_matching_message_is_a_line_of_json(broker, subscribe, topic, matched):
    source = subscribe(f"mqtt://127.0.0.1:{broker.port}/{topic}")
    payload = '{\n "t": "21.5 °C"\n}'
    broker.publish(*((name, payload) for name in ("lab/a/t", "home/b", "lab/b")))
    assert list(map(json.loads, lines(source, 2))) == [
        {"topic": name, "payload": payload} for name in matched
    ]


def test_a_retained_message_is_a_note_and_never_a_reading(broker, subscribe):
    broker.publish(("lab/a", "99.5"), ("lab/b", "98.5\n97.5"), retain=True)
    source = subscribe(f"mqtt://127.0.0.1:{broker.port}/lab/#")
    assert sorted(lines(source, 2)) == ["# retained: lab/a 99.5", "# retained: lab/b 98.5 97.5"]
    broker.publish(("lab/a", "21.5"), ("lab/a", "22.5"), retain=True)  # fresh, for one who is listening
    source.until(lambda: source.readings)
    assert list(source.readings[0].values()) == [21.5]
    assert any("retained: lab/a 99.5" in note for note in source.notes("note"))


def test_silence_is_told_from_retained_messages(broker, refusal):
    arguments = (f"mqtt://127.0.0.1:{broker.port}/lab/#", "--wait", "0.3s")
    assert "nothing has been published" in refusal(1, *arguments)
    broker.publish(("lab/a", "99.5"), retain=True)
    assert "only retained messages, such as that of 'lab/a'" in refusal(1, *arguments)


def test_large_and_binary_payloads_leave_a_comment(broker, subscribe):
    source = subscribe(f"mqtt://127.0.0.1:{broker.port}/#")
    broker.publish(("a", b"1" * 3_000_000), ("b", b'"' * 40_000), ("c", b"\x89PNG\r\n21.5\n"), ("d", "21.5"))
    assert lines(source, 4) == [
        "# dropped: a sent a message too long for a line of 64 KiB",
        "# dropped: b sent a message too long for a line of 64 KiB",
        "# dropped: c sent a message that is not text",
        '{"topic": "d", "payload": "21.5"}',
    ]


@pytest.mark.parametrize(("payload", "text"), [(b"21.5\0", "21.5"), (b"21.5\xb0C", "21.5°C"), (b"", "")])
def test_a_sketchs_payload_is_still_text(payload, text):
    assert json.loads(message_line("a", payload, retained=False))["payload"] == text


def test_a_killed_broker_is_a_gap_and_the_password_is_stored_nowhere(broker, start, output):
    def publish_until(samples, payload):
        until(lambda: broker.publish(("lab/a", payload)) or session.recorder.status.samples >= samples)

    session = start(f"oven=mqtt://{LOGIN}127.0.0.1:{broker.locked}/lab/#")
    publish_until(2, "21.5")
    broker.close()
    session.until(lambda status: status.state == "reconnecting")
    broker.start()
    publish_until(session.recorder.status.samples + 2, "31.5")
    run = session.stop()
    assert list(dict.fromkeys(values(output))) == [21.5, 31.5]
    assert ["was disconnected" in gap.text for gap in events(run, "gap")] == [True]
    assert f"mqtt://ann@127.0.0.1:{broker.locked}/lab/#" in output.read_text(encoding="utf-8")
    kept = [path.read_bytes() for path in output.parent.glob(f"{output.stem}*")]
    assert b"s3cret" not in b"".join(kept) + repr(session.recording).encode()


def test_what_came_just_before_the_broker_died_is_kept(broker, subscribe):
    source = subscribe(f"mqtt://127.0.0.1:{broker.port}/#")
    broker.publish(*(("a", f"{20 + count}.5") for count in range(5)))
    lines(source, 5)
    broker.close()
    source.until(lambda: source.notes("lost"))
    assert [value for each in source.readings for value in each.values()] == [20.5, 21.5, 22.5, 23.5, 24.5]


@pytest.mark.parametrize("user", ["", f"{USER}@"])
def test_a_login_from_the_environment(broker, subscribe, monkeypatch, user):
    monkeypatch.setenv("THERMODAQ_MQTT_USER", "another" if user else USER)
    monkeypatch.setenv("THERMODAQ_MQTT_PASSWORD", PASSWORD)
    source = subscribe(f"mqtt://{user}127.0.0.1:{broker.locked}/a")
    broker.publish(("a", "21.5"))
    lines(source, 1)
    assert b"".join(data for _, data in source.journal) == b'\n{"topic": "a", "payload": "21.5"}\n'


def test_refusals(broker, refusal):
    place = f"127.0.0.1:{broker.locked}/a"
    assert "refused the login of 'ann'" in refusal(1, f"mqtt://ann:s3cret@{place}")
    assert "THERMODAQ_MQTT_PASSWORD" in refusal(1, f"mqtt://{place}")
    assert "has no user name" in refusal(2, f"mqtt://:s3cret@{place}")
    assert "does not answer as an MQTT broker with TLS" in refusal(1, f"mqtts://{LOGIN}{place}")
    assert "Cannot reach the broker" in refusal(1, f"mqtt://{LOGIN}127.0.0.1:{free_port()}/a")


def test_tls(secure, subscribe, refusal):
    url = f"mqtts://{LOGIN}127.0.0.1:{secure.locked}/a"
    assert "is not trusted" in refusal(1, url)
    assert "is not trusted" in refusal(
        1, url.replace("127.0.0.1", "localhost"), "--set", f"ca_file={secure.ca}"
    )
    assert "holds no certificate" in refusal(2, url, "--set", f"ca_file={__file__}")
    assert "does not answer as an MQTT broker" in refusal(1, url.replace("mqtts", "mqtt"))
    source = subscribe(url, sets=[f"ca_file={secure.ca}"])
    secure.publish(("a", "21.5"))
    assert lines(source, 1) == ['{"topic": "a", "payload": "21.5"}']
