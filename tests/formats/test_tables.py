import pytest

from planning.errors import InputError
from planning.formats.tables import csv_text, read_table


def figures(tmp_path, text, encoding="utf-8"):
    (tmp_path / "t.csv").write_text(text, encoding=encoding)
    rows = read_table(tmp_path / "t.csv", ("Port", "Draft", "Cost per FFE"))
    return [(row.text("Port"), row.number("Draft"), row.optional("Cost per FFE")) for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        "Port\tDraft\tCost per FFE\nNO\t9.5\t1200\nDK\t11\tNULL\n",
        "Port,Draft,Cost per FFE\r\nNO,9.5,1200\r\nDK,11,\r\n",
        "Port;Draft;Cost per FFE\nNO;9,5;1200\nDK;11\n",
        'Ports of call;;\n;;\n"COST_PER_FFE" ; port ; draft;note\n"1200"; NO ;"9,50";Ærø\n;;;\n;DK;1.1e1;\n\n',
        'sep=,\nPort,Draft,Cost per FFE\nNO,"9,5",1200\nDK,11,\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_reads_a_table_however_it_was_saved(tmp_path, text, encoding):
    assert figures(tmp_path, text, encoding) == [("NO", 9.5, 1200), ("DK", 11, None)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("NO;9,5;1.200", "line 2, Cost per FFE: '1.200' may hold a thousands separator"),
        ("NO;9.5;1,200", "may hold a thousands separator"),
        ("NO;deep;1", "line 2, Draft: 'deep' is not a number"),
        ("NO;nan;1", "is not a number"),
        ("NO;;1", "line 2, Draft: this cell is empty"),
        ("NO;9;5;1200", "the header has 3 cells, and this 4"),
    ],
)
def test_says_where_a_table_is_ambiguous_or_wrong(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        figures(tmp_path, f"Port;Draft;Cost per FFE\n{rows}\n")


def test_names_a_missing_column(tmp_path):
    with pytest.raises(InputError, match="no header with the column 'Draft'"):
        figures(tmp_path, "Port;Draught;Cost per FFE\n")


def test_writes_no_formula_and_keeps_negative_numbers():
    assert csv_text([["=1+1", "@a", "a,b", -5, None]]) == "'=1+1,'@a,\"a,b\",-5,\n"
