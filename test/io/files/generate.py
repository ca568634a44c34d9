"""Writes the workbooks in this folder with openpyxl. Run it from here."""

from datetime import date, datetime

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

for name, epoch in [("visits.xlsx", None), ("visits-1904.xlsx", CALENDAR_MAC_1904)]:
    book = Workbook()
    if epoch:
        book.epoch = epoch
    book.active.title = "Notes"
    book.active.append(["Four visits, made up for the tests"])

    visits = book.create_sheet("Visits")
    visits.append(["Visits, by day"])
    visits.append([])
    visits.append(["day", "dose\nin mg", "level", "fasted"])
    visits.append([date(2024, 1, 2), 1.234, 120, True])
    visits.append([date(2024, 2, 1), 735, 1e-9, False])
    visits.append([datetime(2024, 3, 1, 10, 10), 0.1 + 0.2, None, True])
    visits.append([date(2024, 4, 1), -2, "#N/A", False])

    faults = book.create_sheet("2023")
    for row in [["a", "b"], [1, 2], [], [4, "x"], [3, 7]]:
        faults.append(row)

    plain = book.create_sheet("Plain")
    for row in [["a", "b"], [1, 2], [4, 3], [2, 7]]:
        plain.append(row)
    book.save(name)
