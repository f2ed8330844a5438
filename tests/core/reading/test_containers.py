import io
import quopri
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter

from core.messages import FiaboError
from core.reading.containers import limits
from tests.core.reading.files import column, read, reasons, said, workbook

TEXT = "Équipement;Date;Durée arrêt (h)\nÉtuve n°1;14/03/2025;2,5\nPresse à découper;15/03/2025;1\n"
ROWS = [line.split(";") for line in TEXT.splitlines()]


def tagged(row_tag, cell):
    return "".join(f"<{row_tag}>{''.join(map(cell.format, row))}</{row_tag}>" for row in ROWS)


def archive(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return file.getvalue()


def open_document(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Log">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


ODS_CELL = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
HTML = f"<html><body><table><tr><td>Report<table>{tagged('tr', '<td><b>{}</b>&nbsp;')}</table></table>"
CONTAINERS = {
    **{
        name: TEXT.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac_roman")
    },
    "encoded twice": TEXT.encode().decode("cp1252").encode(),
    "two encodings": TEXT[:50].encode() + TEXT[50:].encode("cp1252"),
    "declared separator": f"sep=;\n{TEXT}".encode(),
    "carriage returns": TEXT.replace("\n", "\r").encode(),
    "aligned": "".join(f"{a:20}{b:14}{c}\n" for a, b, c in ROWS).encode(),
    "html": HTML.encode(),
    "mhtml": b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n'
    b"--b\nContent-Type: text/html\n"
    b"Content-Transfer-Encoding: quoted-printable\n\n" + quopri.encodestring(HTML.encode()) + b"\n--b--\n",
    "excel 2003": '<?xml version="1.0"?><Workbook><Worksheet ss:Name="Log"><Table>'
    f"{tagged('Row', '<Cell><Data>{}</Data></Cell>')}</Table></Worksheet></Workbook>".encode(),
    "xlsx": workbook({"Log": ROWS}),
    "ods": open_document(tagged("table:table-row", ODS_CELL)),
    "zipped csv": archive({"log.csv": TEXT}),
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_the_format_is_told_from_the_bytes(container):
    log = read(CONTAINERS[container], "export.xls")
    assert column(log, "asset") == ["Étuve n°1", "Presse à découper"]
    assert column(log, "downtime") == [2.5, 1]


def test_another_script_is_decoded_and_said():
    names = ["Токарный станок", "Насос охлаждения", "Конвейер упаковки", "Сварочный аппарат"]
    log = read("".join(["asset,date\n", *(f"{name},2025-03-14\n" for name in names)]).encode("cp1251"))
    assert column(log, "asset") == names
    assert said(log, "cp1251")


def test_rows_keep_the_number_that_a_spreadsheet_shows():
    log = read('Report\n\nAsset,Date,Comment\nA,2025-03-14,"two\nlines"\n\nB,2025-03-15\nC,2025-03-16,x')
    assert column(log, "row") == [4, 6, 7]


def test_a_row_with_too_many_cells_is_set_aside():
    log = read("Asset,Date,Downtime (h)\nA,2025-03-14,2\nB,2025-03-15,3,5\nC,2025-03-16,1")
    assert column(log, "asset") == ["A", "C"]
    assert "more cells" in reasons(log)[3]


def test_a_last_row_cut_short_is_set_aside():
    log = read(b"Asset,Date,Downtime (h),Cause\nA,2025-03-14,2,x\nB,2025-03-15,3,y\nC,2025-03-16,1")
    assert "middle of this row" in reasons(log)[4]


def test_a_stray_quotation_mark_hides_no_row():
    log = read('Asset,Date,Comment\nA,2025-03-14,"6 inch\nB,2025-03-15,ok\nC,2025-03-16,ok')
    assert column(log, "asset") == ["A", "B", "C"]


def test_typed_cells_keep_their_meaning():
    header = ["Asset", "Start", "End", "Downtime (h)", "Cost"]
    rows = [
        [7, datetime(2025, 3, 4, 22), datetime(2025, 3, 5), timedelta(hours=2), 1.125],
        ["007", datetime(2025, 3, 6, 8), datetime(2025, 3, 7, 10, 30), timedelta(hours=26.5), "12,5"],
        [7, "2025-03-08 08:00", datetime(2025, 3, 8, 8, 45), time(0, 45), None],
    ]
    log = read(workbook({"Log": [[], [None, None, *header], *([None, None, *row] for row in rows)]}))
    assert column(log, "asset") == ["7", "007", "7"]
    assert column(log, "downtime") == [2, 26.5, 0.75]
    assert column(log, "cost") == [1.125, 12.5, None]
    assert column(log, "end_is_date") == [False] * 3
    assert column(log, "row") == [3, 4, 5]


def test_merged_html_cells_reach_down():
    rows = "<tr><th>Asset<th>Date<tr><td rowspan=2>A<td>2025-03-14<tr><td>2025-03-15"
    assert column(read(f"<table>{rows}</table>"), "asset") == ["A", "A"]


def far_cell():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Asset")
        sheet.write("XFD1048576", "stray")
    return file.getvalue()


REFUSED = {
    "empty": (b"", "empty"),
    "pdf": (b"%PDF-1.7 ...", "neither a spreadsheet nor text"),
    "binary": (bytes(range(256)) * 9, "neither a spreadsheet nor text"),
    "cut workbook": (workbook({"Log": [["Asset"], [date(2025, 3, 4)]]})[:-200], "cut short"),
    "cut page": (HTML.encode()[:-30], "cut short"),
    "password": (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    "far cell": (far_cell(), "too many cells"),
    "endless rows": (
        open_document(
            f'<table:table-row table:number-rows-repeated="900000">{ODS_CELL * 90}</table:table-row>'
        ),
        "too many cells",
    ),
    "no rows": (b"Asset,Date\n", "no rows"),
}


@pytest.mark.parametrize("file", REFUSED)
def test_a_refusal_names_its_cause(file):
    content, cause = REFUSED[file]
    with pytest.raises(FiaboError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("limit", "content", "cause"),
    [
        ("MAX_BYTES", TEXT, "larger than"),
        ("MAX_UNPACKED_BYTES", CONTAINERS["xlsx"], "unpacks to more than"),
        ("MAX_ROWS", TEXT * 400, "more than 10 rows"),
    ],
    ids=["bytes", "unpacked", "rows"],
)
def test_limits(monkeypatch, limit, content, cause):
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(FiaboError, match=cause):
        read(content)
