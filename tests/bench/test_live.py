"""The live view without a browser. Every request goes to a server that the test started on loopback."""

import http.client
import json
import math
import os
from urllib.parse import urlsplit

import numpy as np
import pytest

import daq
from daq.commands.watch.follow import Follower
from daq.commands.watch.report import render_report
from daq.commands.watch.running_fit import fit_so_far
from daq.commands.watch.traces import traces
from daq.commands.watch.worker import Worker, WorkerError
from daq.files.runfile.format import event_line, preamble
from daq.web.access import Access
from daq.web.view import LiveView

HEAD = preamble({}, [("a", "C"), ("b", "C")])


def ask(view, path, text=None, **headers):
    """Return the status and body of a GET or, with a text, of a POST."""
    connection = http.client.HTTPConnection("127.0.0.1", urlsplit(view.url).port, timeout=120)
    headers = {"Content-Type": "application/json"} | {
        key.replace("_", "-"): each for key, each in headers.items()
    }
    body = None if text is None else json.dumps({"text": text})
    connection.request("GET" if text is None else "POST", path, body, headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def state(view, query=""):
    return json.loads(ask(view, f"/state{query}")[1])


def append(path, text):
    with path.open("a", newline="") as file:
        file.write(text)


@pytest.fixture
def view(tmp_path, monkeypatch):
    # Fitting here saves starting a process for each test.
    monkeypatch.setattr(Worker, "call", lambda _, function, *arguments: function(*arguments))
    with LiveView(tmp_path / "log.csv") as view:
        yield view


def test_the_fit_predicts_the_curve_and_when_it_reaches_a_target(cooling):
    running = fit_so_far(cooling(end=150), {"ambient": 20}, target=30)
    (arrival,), (curve,) = running.arrivals, running.curves
    assert running.enough
    assert arrival.interval[0] < 10 + 100 * math.log(6) < arrival.interval[1] < arrival.interval[0] + 2
    assert curve.time[-1] > 200
    assert curve.low[-1] < 20 + 60 * math.exp(-(curve.time[-1] - 10) / 100) < curve.high[-1]
    assert fit_so_far(cooling(end=150), {"ambient": 20}, target=10).arrivals[0].time == math.inf


@pytest.mark.parametrize(
    ("run", "words"),
    [
        (dict(end=10), "starts at 10 readings"),
        (dict(tau=1e12), "Waiting for the temperature"),
        (dict(end=50, step=0.5), "half of the change"),
        (dict(end=120, noise=2), "Keep recording"),
    ],
)
def test_too_little_is_not_enough(cooling, run, words):
    running = fit_so_far(cooling(**run), {"ambient": 20})
    assert not running.enough
    assert words in running.verdict


def test_an_uncertain_input_is_no_reason_to_keep_recording(cooling):
    assert fit_so_far(cooling(end=150), dict(ambient=20, mass="1+-20%", area=1, specific_heat=1000)).enough


def test_a_run_with_no_fit_still_has_a_report(cooling):
    assert b"There is no fit" in render_report(cooling(tau=1e12), {}, {}, ".html")


@pytest.mark.parametrize("head", [HEAD, "time (s),a (C),b (C)\n"], ids=["run file", "other file"])
def test_a_half_written_line_waits_and_a_replaced_file_starts_afresh(tmp_path, eventually, head):
    follower = Follower(path := tmp_path / "log.csv", {})

    def reads(values):
        eventually(lambda: follower.refresh() or (follower.run and follower.run["b"].tolist() == values))

    append(path, head + "0,20,21\n1,20.5,22\n2,21,23\n3,21.5,2")
    reads([21, 22, 23])
    append(path, "4.5\n")
    reads([21, 22, 23, 24.5])
    path.write_text(head + "0,30,31\n1,30.5,32\n2,31,33\n3,31.5,34\n4,32,35\n")
    reads([31, 32, 33, 34, 35])


def test_a_day_of_readings_is_thinned_with_its_spike_and_zooms_to_every_row():
    values = np.full(864_000, 20.0)
    values[500_001] = 99
    run = daq.Run(np.arange(values.size) / 10, {"a": values})
    (whole,), (zoomed,) = traces(run, -math.inf, math.inf), traces(run, 100, 110)
    assert whole["values"].size < 2000
    assert whole["values"].max() == 99
    assert zoomed["time"].tolist() == (np.arange(999, 1101) / 10).tolist()


def test_watching_waits_for_the_file_shows_faults_and_never_writes(view, tmp_path, eventually):
    eventually(lambda: state(view)["alerts"] == ["Waiting for log.csv to appear."])
    assert ask(view, "/mark", "early")[0] == 400
    append(
        path := tmp_path / "log.csv",
        HEAD + "0,20,21\n" + event_line(daq.Event(1, "fault", "open", "b")) + "1,22,\n",
    )
    before = path.read_bytes()
    eventually(lambda: [each["latest"] for each in state(view)["channels"]] == [22, "open"])
    assert ask(view, "/mark", "lid\noff")[0] == ask(view, "/stop", "")[0] == 200
    assert [each["text"] for each in state(view)["events"]] == ["lid off", "open"]
    assert state(view)["ended"]
    assert path.read_bytes() == before


def test_watching_shows_each_probes_rate_and_the_alarms_that_are_not_cleared(view, tmp_path, eventually):
    kinds = [("alarm", "a"), ("alarm", "b"), ("alarm-cleared", "b")]
    alarms = "".join(event_line(daq.Event(30, kind, "above 21 °C", name)) for kind, name in kinds)
    path = tmp_path / "log.csv"
    path.write_text(HEAD + "".join(f"{t},{20 + t / 20},\n" for t in range(40)) + alarms, encoding="utf-8")
    (alarm,) = eventually(lambda: state(view)["alarms"])
    assert (alarm["channel"], alarm["text"]) == ("a", "above 21 °C")
    assert [each["rate"] for each in state(view)["channels"]] == [pytest.approx(0.05), None]
    append(path, event_line(daq.Event(39, "gap", "60.000 s: the recording was resumed")))
    eventually(lambda: not state(view)["alarms"])


def test_other_sites_and_bad_requests_are_refused(view):
    assert view.url.startswith("http://127.0.0.1:")
    assert ask(view, "/state", Origin=view.url.rstrip("/"))[0] == 200
    assert ask(view, "/state", Host="other.example")[0] == 403
    assert ask(view, "/stop", "", Origin="http://other.example")[0] == 403
    assert ask(view, "/stop", "", Content_Type="text/plain")[0] == 400
    assert ask(view, "/log.csv")[0] == 404
    assert ask(view, "/state?from=soon")[0] == 400
    status, reason = ask(view, "/target", "hot")
    assert status == 400
    assert "not a number" in reason
    assert not state(view)["ended"]


def test_an_exposed_page_needs_its_token_for_controls(view):
    # The rules of an exposed server, on a socket that stays on loopback.
    view._server.access = access = Access("0.0.0.0", "0.0.0.0")
    token = access.url(80).partition("#token=")[2]
    assert not state(view)["may_control"]
    assert ask(view, "/stop", "")[0] == ask(view, "/stop", "", X_Token="wrong")[0] == 403
    assert not state(view)["ended"]
    assert ask(view, "/stop", "", X_Token=token)[0] == 200
    assert state(view)["ended"]


def test_the_worker_outlives_a_crash():
    worker = Worker()
    with pytest.raises(WorkerError, match="ended unexpectedly"):
        worker.call(os._exit, 1)
    assert worker.call(abs, -2) == 2
    worker.close()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["."], "not a file"),
        (["no/log.csv"], "no folder"),
        (["log.csv", "--shape", "sphere"], "give --diameter"),
        (["log.csv", "--target", "hot"], "not a number"),
        (["log.csv", "--http-port", "99999"], "choose another"),
    ],
)
def test_watch_explains_bad_input(cli, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    outcome = cli("watch", *arguments)
    assert outcome.status == 2
    assert words in outcome.err
