"""Any document, in every format."""

import io
import xml.etree.ElementTree as ET
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

from daq.report.document import GENERATOR, Answer, Bullets, Code, Document, Figure, Section, Table
from daq.report.files import save
from daq.report.html import notebook, page
from daq.report.pdf import pdf
from daq.report.plots import broken_line
from daq.report.terminal import show
from fitting.notices import InputError, Notice

ODD = "<b>&[red]$x_$ α"


def draw(figure):
    figure.subplots().plot([0, 1], label=ODD)
    figure.legend()


def document(header="T predicted (C)", value=1.5):
    figures = [Figure(name, ODD, draw, (2, 1)) for name in ("first", "second")]
    return Document(
        f"Title {ODD}",
        answers=[Answer("h", "1910 ± 21 W/(m² K)", ODD)],
        warnings=[Notice("code", "Mind \x1b[2J this.")],
        sections=[
            Section("Shown", [Table(["name", "n"], [[ODD, "1"]], ODD), Bullets([ODD])], in_terminal=True),
            Section("Detail", [*figures, Code("thermodaq fit --h 5 '<b>'")]),
        ],
        curves=lambda: {"time (s)": np.array([0.0, 1.0]), header: np.array([value, np.nan])},
    )


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_html_stands_alone_and_keeps_text_as_text():
    parsed = Parsed(page(document()))
    assert not parsed.tags & {"b", "script", "link"}
    assert [link[:11] for link in parsed.links] == ["data:image/"] * 2
    assert f"Title {ODD}" in parsed.text
    assert "thermodaq fit --h 5 '<b>'" in parsed.text
    assert parsed.text.index("1910 ± 21") < parsed.text.index(r"Mind \x1b[2J") < parsed.text.index("Shown")


def test_a_fragment_styles_nothing_else_in_a_notebook():
    html = notebook(Document("Title"), [])
    rules = [line.strip() for line in html.partition("</style>")[0].splitlines() if "{" in line]
    assert rules
    assert all(rule.startswith((".thermodaq", "@media")) for rule in rules)
    assert "body" not in Parsed(html).tags


def test_pdf_holds_the_text_and_figures():
    (sheet,) = PdfReader(io.BytesIO(pdf(document()))).pages
    assert f"Title {ODD}" in sheet.extract_text()
    assert "1910 ± 21 W/(m² K)" in sheet.extract_text()
    assert len(sheet.images) >= 1


def test_pdf_carries_a_long_table_and_a_huge_cell_over_pages():
    rows = [*([f"row{n}", "x" * 300] for n in range(60)), ["last", "word " * 3000]]
    pages = PdfReader(
        io.BytesIO(pdf(Document("T", sections=[Section("S", [Table(["a", "b"], rows)])])))
    ).pages
    text = "".join(each.extract_text() for each in pages)
    assert "row59" in text
    assert text.count("word") == 3000


def test_the_terminal_shows_only_marked_sections_and_no_control_codes(capsys):
    show(document())
    out = capsys.readouterr().out
    assert f"- {ODD}" in out
    assert "Detail" not in out
    assert "\x1b" not in out
    assert all(line == line.rstrip() for line in out.splitlines())


def test_each_figure_gets_a_file(tmp_path):
    assert [each.name for each in save(document(), tmp_path / "a.png")] == ["a.png", "a-second.png"]
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (400, 200)
    assert ET.parse(save(document(), tmp_path / "a.svg")[1]).getroot().tag.endswith("svg")


def test_curves_are_plain_csv_with_no_formula(tmp_path):
    (path,) = save(document("=1+1"), tmp_path / "a.csv")
    assert path.read_text() == "time (s),'=1+1\n0.0,1.5\n1.0,\n"


@pytest.mark.parametrize("suffix", [".html", ".pdf", ".png", ".svg", ".csv"])
def test_only_an_earlier_report_is_replaced(tmp_path, suffix):
    ours, theirs = tmp_path / f"ours{suffix}", tmp_path / f"theirs{suffix}"
    save(document(), ours)
    assert save(document(value=2.5), ours)[0] == ours
    theirs.write_text(notes := "0,20\n" * 500 + f"made with the {GENERATOR}")
    with pytest.raises(InputError, match="not an earlier copy"):
        save(document(), theirs)
    assert theirs.read_text() == notes


def test_data_that_shares_a_header_with_the_curves_is_kept(tmp_path):
    (path := tmp_path / "a.csv").write_text("time (s),T (C)\n0,20\n")
    with pytest.raises(InputError, match="not an earlier copy"):
        save(document("T (C)"), path)


def test_nothing_is_written_if_a_later_figure_would_replace_a_photo(tmp_path):
    (tmp_path / "a-second.png").write_bytes(b"a photo")
    with pytest.raises(InputError, match=r"a-second\.png"):
        save(document(), tmp_path / "a.png")
    assert not (tmp_path / "a.png").exists()


@pytest.mark.parametrize(
    ("name", "words"),
    [("a.docx", "what kind"), ("no/a.html", "no folder"), ("a.png", "no figure"), ("a.csv", "no curves")],
)
def test_an_impossible_report_is_explained(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        save(Document("Title"), tmp_path / name)


def test_thinning_keeps_spikes_and_gaps():
    time, values = np.arange(1e6), np.zeros(1_000_000)
    values[[123_457, 700_001]], values[400_000:400_020] = (9, -9), np.nan
    kept_time, kept = broken_line(time, values)
    assert kept.size < 2500
    assert kept_time[np.abs(kept) == 9].tolist() == [123_457, 700_001]
    assert kept_time[np.isnan(kept)].tolist() == [399_999]
