"""A synthetic loam, and workbooks to hold it."""

import numpy as np
import openpyxl

CURVE = np.geomspace(0.5, 1500, 9)


def loam(suction):
    return 0.06 + 0.36 * (1 + (0.08 * suction) ** 1.8) ** (1 / 1.8 - 1)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book
