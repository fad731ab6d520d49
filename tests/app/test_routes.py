"""The workbench's guards. Every request goes to a server that the test started on loopback."""

import http.client
import json
import shutil
import sys
from contextlib import closing
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest

from daq.commands.app.workbench import Workbench
from daq.commands.watch.worker import Worker
from daq.web import workbench as routes
from daq.web.server import LOOPBACK, Server

FIXTURES = Path(__file__).parents[1] / "fixtures"


class Client:
    def __init__(self, bench, server):
        self.bench, self.address = bench, urlsplit(server.url)
        self.token = self.address.fragment.removeprefix("token=")

    def __call__(self, path, body=None, **headers):
        usual = {"X_Token": self.token, "Content_Type": "application/json"}
        sent = {key.replace("_", "-"): value for key, value in (usual | headers).items()}
        with closing(http.client.HTTPConnection(LOOPBACK, self.address.port, timeout=120)) as connection:
            content = json.dumps(body) if isinstance(body, dict) else body
            connection.request("GET" if body is None else "POST", path, content, sent)
            response = connection.getresponse()
            self.headers = response.headers
            return response.status, response.read().decode()

    def upload(self, name, content):
        return json.loads(self(f"/api/upload?name={quote(name)}", content)[1])["name"]


@pytest.fixture
def ask(folder, mug, monkeypatch):
    # Fitting here saves starting a process for each test.
    monkeypatch.setattr(Worker, "call", lambda _, function, *arguments, progress=None: function(*arguments))
    for path in (
        folder / "run.csv",
        folder / ".hidden.csv",
        folder.parent / "given.csv",
        folder.parent / "other.csv",
    ):
        path.write_bytes(mug())
    with closing(Workbench(folder, folder.parent / "given.csv")) as bench:
        server = Server(routes.workbench_routes(bench), "app.html", LOOPBACK, 0, private=True)
        with closing(server):
            server.start()
            yield Client(bench, server)


def test_every_route_needs_the_token_and_the_page_itself_does_not(ask, folder):
    before = sorted(folder.iterdir())
    for route in routes.workbench_routes(ask.bench):
        for token in ("", "wrong"):
            body = {"data": "run.csv"} if "POST" in route.methods else None
            assert ask(f"{route.path}?name=run.csv", body, X_Token=token)[0] == 403, route.path
    assert sorted(folder.iterdir()) == before
    status, page = ask("/", X_Token="")
    assert (status, ask.token in page) == (200, False)
    assert ask.headers["Content-Security-Policy"].startswith("default-src 'self'")


def test_another_sites_name_or_page_is_refused_even_with_the_token(ask):
    assert ask("/api/sources", Origin=f"http://{ask.address.netloc}")[0] == 200
    assert ask("/api/sources", Host="other.example")[0] == 403
    assert ask("/api/sources", Origin="http://other.example")[0] == 403
    assert ask("/../../../pyproject.toml")[0] == ask("/run.csv")[0] == ask("/index.html")[0] == 404


def test_only_the_folder_and_the_given_file_are_read(ask, folder):
    given, other = str(folder.parent / "given.csv"), str(folder.parent / "other.csv")
    assert json.loads(ask("/api/introduction")[1])["draft"]["data"] == given
    refused = [other, "../other.csv", ".hidden.csv"]
    if sys.platform != "win32":
        (folder / "link.csv").symlink_to(other)
        refused.append("link.csv")
    assert [each["name"] for each in json.loads(ask("/api/sources")[1])["files"]] == ["run.csv"]
    for name in ("run.csv", given):
        assert ask(f"/api/file?name={quote(name)}")[0] == ask("/api/plot", {"data": name})[0] == 200
    for name in refused:
        drafts = [
            {"data": name},
            {"data": "run.csv", "options": {"calibration": name}},
            {"data": "run.csv", "command": "time-of-death", "options": {"ambient_file": name}},
        ]
        answers = [ask(f"/api/{route}?name={quote(name)}") for route in ("file", "open")]
        answers += [ask("/api/plot", each) for each in drafts[:2]]
        answers += [ask("/api/run?task=fit", each) for each in drafts]
        answers += [ask("/api/run?task=batch", {"tasks": {"batch": {"files": ["run.csv", name]}}})]
        answers += [ask("/api/run?task=predict", {"options": {}, "tasks": {"predict": {"inputs": name}}})]
        assert [(status, "will not touch it" in text) for status, text in answers] == [(400, True)] * 9, name


def test_an_experiment_file_leads_nowhere_else(ask, folder):
    (folder / "away.toml").write_text('data = "../other.csv"\nambient = 20\n')
    draft = json.loads(ask("/api/open?name=away.toml")[1])
    assert draft["options"] == {"ambient": "20"}
    assert "will not touch it" in ask("/api/run?task=fit", draft)[1]
    for route in ("run?task=fit", "plot", "inspection", "match"):
        status, text = ask(f"/api/{route}", {"data": "away.toml"})
        assert (status, "is an experiment file" in text) == (400, True), route


def test_an_upload_replaces_nothing_and_stays_in_the_folder(ask, folder, mug):
    before = (folder / "run.csv").read_bytes()
    assert ask.upload("run.csv", before) == "run.csv"
    assert [ask.upload("run.csv", mug(seed=seed)) for seed in (1, 2, 1)] == [
        "run-2.csv",
        "run-3.csv",
        "run-2.csv",
    ]
    assert (folder / "run.csv").read_bytes() == before
    names = {
        "../up.csv": "up.csv",
        "C:\\lab\\.dot.csv": "dot.csv",
        "--flag.csv": "flag.csv",
        "NUL": "_NUL",
        "..": "run",
    }
    assert {name: ask.upload(name, b"1") for name in names} == names
    assert len(ask.upload("é" * 300 + ".csv", b"1").encode()) < 200


def test_an_upload_past_the_limit_leaves_nothing_behind(ask, folder, monkeypatch):
    monkeypatch.setattr(routes, "LARGEST_UPLOAD", 1000)
    before = sorted(folder.iterdir())
    for body in (b"1" * 1001, iter([b"1" * 600] * 2)):
        status, text = ask("/api/upload?name=large.csv", body)
        assert (status, "over the limit" in text) == (400, True)
    assert sorted(folder.iterdir()) == before


def test_saving_an_experiment_replaces_none(ask, folder):
    (folder / "mine.toml").write_text("# someone's notes")
    assert json.loads(ask("/api/save?name=mine", {"options": {"ambient": "20"}})[1]) == {
        "name": "mine-2.toml"
    }
    assert (folder / "mine.toml").read_text() == "# someone's notes"


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({}, "nothing to record from"),
        ({"port": "../other.csv"}, "not a serial port"),
        ({"port": "-"}, "not a serial port"),
        ({"port": "w1://elsewhere"}, "not a serial port"),
        ({"simulator": "soda", "sets": ["ca-file=../other.csv"]}, "names a file"),
        ({"simulator": "soda", "calibration": "../other.csv"}, "will not touch it"),
        ({"simulator": "soda", "force": True}, "no option 'force'"),
        ({"simulator": "soda", "alarms": ["loud"]}, "--alarm"),
    ],
)
def test_a_recording_that_cannot_start_says_why(ask, own, words):
    status, text = ask("/api/record", {"tasks": {"record": own}})
    assert (status, words in text) == (400, True), text
    assert ask.bench.take is None


def test_there_is_one_recording_at_a_time(ask):
    draft = {"tasks": {"record": {"simulator": "soda", "speed": "1", "name": "run.csv"}}}
    assert "Nothing is being recorded" in ask("/api/stop", {})[1]
    assert json.loads(ask("/api/record", draft)[1])["data"] == "run-2.csv"
    assert "run-2.csv is still being recorded" in ask("/api/record", draft)[1]


def test_a_run_keeps_its_name_its_calibration_and_its_last_sound_description(ask, folder, eventually):
    shutil.copy(next(FIXTURES.glob("thermometry/calibration*.json")), folder / "probes.json")
    options = {"ambient": "22C", "calibration": "probes.json", "from": "5s"}
    draft = {"options": options, "tasks": {"record": {"simulator": "soda", "speed": "100", "name": "new"}}}
    assert json.loads(ask("/api/record", draft)[1])["options"] == {
        "ambient": "22C",
        "calibration": "probes.json",
    }
    assert ask.upload("new.csv", b"1") == "new-2.csv"

    ask("/api/describe", {"options": {"ambient": "22C"}})
    eventually(lambda: ask("/api/status", {}) and (folder / "new.toml").exists())
    ask("/api/describe", {"options": {"ambient": "2x"}})
    assert "cannot follow the experiment as it is now. --ambient '2x'" in ask("/api/status", {})[1]
    assert 'ambient = "22C"' in (folder / "new.toml").read_text(encoding="utf-8")


def test_a_growing_file_is_sent_as_it_was(folder):
    (path := folder / "growing.csv").write_bytes(b"1" * 1_500_000)
    chunks = routes._as_it_is_now(path)
    first = next(chunks)
    with path.open("ab") as file:
        file.write(b"2")
    assert first + b"".join(chunks) == b"1" * 1_500_000


@pytest.mark.parametrize(
    ("route", "words"), [("export?task=fit&kind=99", "no figure 99"), ("plot?from=soon", "as seconds")]
)
def test_a_question_with_no_answer_is_refused(ask, route, words):
    status, text = ask(f"/api/{route}", {"data": "run.csv"})
    assert (status, words in text) == (400, True)


@pytest.mark.parametrize("body", [b"[]", b"{", b"[" * 100_000, {"options": 3}, {"command": "convert"}])
def test_a_malformed_request_is_refused(ask, body):
    assert ask("/api/form", body)[0] == 400


def test_a_long_run_is_thinned_with_its_spike(ask, folder):
    rows = "".join(f"{row},{99 if row == 12_345 else 20 + row % 7 / 10}\n" for row in range(50_000))
    (folder / "long.csv").write_text("time (s),a (C)\n" + rows)
    whole, zoomed = (
        json.loads(ask(f"/api/plot{span}", {"data": "long.csv"})[1]) for span in ("", "?from=10&to=20")
    )
    assert (len(whole["channels"][0]["values"]) < 2000, max(whole["channels"][0]["values"])) == (True, 99)
    assert zoomed["channels"][0]["time"] == list(range(9, 21))


@pytest.mark.parametrize(
    ("arguments", "words"), [(["no.csv"], "not a file"), (["--http-port", "99999"], "another")]
)
def test_the_command_explains_bad_input(cli, folder, arguments, words):
    outcome = cli("app", "--no-browser", *arguments)
    assert (outcome.status, words in outcome.err) == (2, True)
