"""The options of every command that reads a file."""

from daq.options import Option

READING = (
    Option("time_column", "text", "The column that holds time, by name or number.", "COLUMN"),
    Option("time_unit", "text", "Unit of a time column of plain numbers: ms, s, min, h.", "UNIT"),
    Option("interval", "time", "Time between rows, for a file with no time.", sign="positive"),
    Option("unit", "text", "Unit of the temperatures, where the file names none.", choices=("C", "F", "K")),
    Option("from", "text", "Leave out readings before this time, or this date and time.", "Q"),
    Option("to", "text", "Leave out readings after this time, or this date and time.", "Q"),
    Option("date_order", "text", "Order of day, month and year in dates.", choices=("dmy", "mdy", "ymd")),
    Option("sheet", "text", "The sheet of a workbook, by name or number.", "SHEET"),
)
