"""Usage: compare_workbooks.py BOOK.xlsx ROWS.csv ...

Checks with openpyxl that each workbook's first sheet holds what the CSV after it does.
"""
import csv
import re
import sys
from datetime import datetime, timedelta

import openpyxl


def same(cell, text):
    if text == "":
        return cell.value is None
    if re.fullmatch(r"\d{4}-\d\d-\d\dT.*Z", text):
        want = datetime.strptime(text, "%Y-%m-%dT%H:%M:%S.%fZ" if "." in text else "%Y-%m-%dT%H:%M:%SZ")
        return cell.is_date and abs(cell.value - want) < timedelta(milliseconds=0.5)
    if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", text):
        return cell.data_type == "n" and cell.value == float(text)
    # CSV alone needs an apostrophe before what looks like a formula.
    return cell.data_type == "s" and cell.value == re.sub(r"^'(?=[-=+@])", "", text)


for book, table in zip(sys.argv[1::2], sys.argv[2::2]):
    with open(table, newline="", encoding="utf-8") as file:
        want = list(csv.reader(file))
    got = list(openpyxl.load_workbook(book, read_only=True).worksheets[0].iter_rows())
    if len(got) != len(want):
        sys.exit(f"{book} has {len(got)} rows, and the CSV {len(want)}")
    for row, (cells, texts) in enumerate(zip(got, want), 1):
        if len(cells) != len(texts):
            sys.exit(f"{book} has {len(cells)} cells in row {row}, and the CSV {len(texts)}")
        for cell, text in zip(cells, texts):
            if not same(cell, text):
                sys.exit(f"{book} has {cell.value!r} in row {row}, and the CSV {text!r}")
