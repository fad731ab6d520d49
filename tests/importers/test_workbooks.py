import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from daq.files import limits
from fitting.notices import InputError


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "times",
    [
        [[time(23, 59, 30)], [time(0, 0)], [time(0, 0, 30)]],
        [[timedelta(hours=23, minutes=59, seconds=30 * n)] for n in (1, 2, 3)],
        [[datetime(2024, 1, 2, 23, 59, 30) + timedelta(seconds=30 * n)] for n in range(3)],
        [
            [date(2024, 1, 2), time(23, 59, 30)],
            [date(2024, 1, 3), time(0, 0)],
            [date(2024, 1, 3), time(0, 0, 30)],
        ],
        [["0"], [30], ["60 "]],
    ],
)
def test_cells_that_hold_time(read, times):
    rows = [[*stamp, value] for stamp, value in zip(times, [1.234, "#N/A", "2,5"], strict=True)]
    run = read(workbook(Data=[[*["Date", "Time"][-len(times[0]) :], "T"], *rows]))
    assert (run.time - run.time[0]).tolist() == [0, 30, 60]
    assert_array_equal(run["T"], [1.234, nan, 2.5])


def test_minutes_typed_into_a_spreadsheet_are_not_taken_for_hours(read):
    """A spreadsheet stores 1:30 as an hour and a half, whatever the header says."""
    rows = [[time(0, 0), 80.5], [time(0, 30), 70.5], [time(1, 0), 60.5], [time(1, 30), 55.5]]
    assert read(workbook(Data=[["Time (mm:ss)", "T"], *rows])).time.tolist() == [0, 30, 60, 90]
    assert read(workbook(Data=[["Time (hh:mm)", "T"], *rows])).time.tolist() == [0, 1800, 3600, 5400]
    assert read(workbook(Data=[["Time", "T"], *rows]), time_unit="min").time.tolist() == [0, 30, 60, 90]


def test_the_first_sheet_with_a_run_is_read_unless_another_is_named(read):
    book = workbook(
        Notes=[["Mass", 250], ["Diameter", 8], ["Start time", time(9, 30)]],
        First=[["time", "T"], [0, 1.5], [1, 2.5]],
        Second=[[], [None, "time", "T"], [None, 0, 3.5], [None, 1, 4.5]],
    )
    assert read(book)["T"].tolist() == [1.5, 2.5]
    assert read(book, sheet="second")[3].tolist() == read(book, sheet=3)["T"].tolist() == [3.5, 4.5]
    with pytest.raises(InputError, match="choose from 'Notes', 'First', 'Second'"):
        read(book, sheet="Third")


def test_notes_beside_the_table_are_no_channels(read):
    rows = [[n, 80.5 - n] for n in range(10)]
    rows[1] += [None, "Room", 21.5]
    rows[2] += [None, "tau", 412.3]
    run = read(workbook(Data=[["time", "T"], *rows]))
    assert ([channel.name for channel in run.channels], run.time.size) == (["T"], 10)


def test_a_workbook_too_large_to_unpack_is_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1_000_000)
    file = io.BytesIO(workbook(Data=[["time", "T"], [0, 1.5]]))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/large.bin", bytes(2_000_000))
    with pytest.raises(InputError, match="bytes unpacked"):
        read(file.getvalue())


def test_a_stray_cell_far_away_is_refused_before_it_fills_memory(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1000000"] = "time", 1
    book.save(file)
    with pytest.raises(InputError, match="clear stray cells"):
        read(file.getvalue())
