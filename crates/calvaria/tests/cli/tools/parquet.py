"""Has each named reader filter and sort results.parquet, and compares with results.csv."""

import csv
import sys

FILE = "results.parquet"
COLUMNS = ["skull", "coverage", "cut_pieces"]
FILTERS = [("status", "==", "optimal"), ("coverage", ">", 40)]


def pyarrow():
    from pyarrow import compute, parquet

    whole = parquet.read_table(FILE)
    assert whole.filter(compute.field("skull") == "crâne").num_rows == 3
    table = parquet.read_table(FILE, filters=FILTERS)
    table = table.sort_by([("skull", "ascending"), ("coverage", "ascending")])
    return [tuple(row.values()) for row in table.select(COLUMNS).to_pylist()]


def pandas():
    from pandas import read_parquet

    frame = read_parquet(FILE, filters=FILTERS).sort_values(["skull", "coverage"])
    return list(frame[COLUMNS].itertuples(index=False, name=None))


def duckdb():
    from duckdb import sql

    rows = f"'{FILE}' where status = 'optimal' and coverage > 40 order by skull, coverage"
    return sql(f"select {', '.join(COLUMNS)} from {rows}").fetchall()


with open("results.csv", encoding="utf-8") as file:
    rows = [(r["skull"], float(r["coverage"]), int(r["cut_pieces"])) for r in csv.DictReader(file)]
expected = sorted(row for row in rows if row[1] > 40)
assert len(expected) == 4 and expected[0][0] != rows[0][0]
for name in sys.argv[1:]:
    found = {"pyarrow": pyarrow, "pandas": pandas, "duckdb": duckdb}[name]()
    assert found == expected, (name, found, expected)
