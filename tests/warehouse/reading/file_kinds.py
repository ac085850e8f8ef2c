"""One small table, as each kind of file holds it."""

from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

OTHERS = Path(__file__).parent / "other_programs"  # made-up rows, written by SheetJS
HEADER = ["Language", "Course", "Length", "FY", "Students"]
ROWS = [HEADER, ["Thai", "Basic", 48, 2028, 21], ["Thai", "Short", 8, 2028, 12]]


def zipped(parts):
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def parts_of(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def html(rows=ROWS):
    cells = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return "<table>" + "".join(f"<tr>{row}</tr>\n" for row in cells) + "</table>"


def excel_xml(rows=ROWS):
    cell = '<Cell><Data ss:Type="String">{}</Data></Cell>'
    body = "".join(f"<Row>{''.join(map(cell.format, row))}</Row>" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>'
        '<Style ss:ID="out"><Font ss:StrikeThrough="1"/></Style></Styles>'
        f'<Worksheet ss:Name="A"><Table>{body}</Table></Worksheet></Workbook>'
    )


def open_document(rows=ROWS, change=lambda xml: xml):
    cell = '<t:table-cell o:value-type="string"><x:p>{}</x:p></t:table-cell>'
    body = "".join(f"<t:table-row>{''.join(map(cell.format, row))}</t:table-row>" for row in rows)
    spaces = {"o": "office", "t": "table", "x": "text", "s": "style"}
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    declared = " ".join(f'xmlns:{short}="{urn}:{name}:1.0"' for short, name in spaces.items())
    xml = (
        f"<o:document-content {declared}>"
        '<s:style s:name="out"><s:text-properties s:text-line-through-style="solid"/></s:style>'
        '<s:style s:name="up"><s:text-properties s:text-position="super 58%"/></s:style>'
        f'<o:body><o:spreadsheet><t:table t:name="A">{body}</t:table></o:spreadsheet></o:body>'
        "</o:document-content>"
    )
    return zipped({"content.xml": change(xml)})


REPORTS = {
    "ruled": "Language Course Length FY   Students\n-------- ------ ------ ---- --------\n"
    "Thai     Basic      48 2028       21\nThai     Short       8 2028       12\n",
    "paged": "REQUIREMENTS, ALL SCHOOLS          PAGE 1\n\n"
    "LANGUAGE   COURSE    LENGTH    FY   STUDENTS\nThai       Basic         48  2028         21\n"
    "\fREQUIREMENTS, ALL SCHOOLS          PAGE 2\n\n"
    "LANGUAGE   COURSE    LENGTH    FY   STUDENTS\n           Short          8  2028         12\n"
    "TOTAL FOR THAI                            33\n",
    "boxed": "+--+--+\n| Language | Course | Length | FY | Students |\n|:--|--|--|--|--|\n"
    "| Thai | Basic | 48 | 2028 | 21 |\n| Thai | Short | 8 | 2028 | 12 |\n+--+--+\n",
    "page in a frame": f"<!DOCTYPE html><title>x</title><table><tr><td>{html()}</td></tr></table>",
    "page without end tags": html().replace("</td>", "").replace("</tr>", "").upper(),
    "page with spans": html()
    .replace("<td>Thai</td><td>Short", "<td>Short")
    .replace("<td>Thai", "<td rowspan=2>Thai"),
    "page in UTF-16": html().encode("utf-16"),
    "page in one file": "MIME-Version: 1.0\nContent-Type: multipart/related; boundary=b\n\n--b\n"
    f"Content-Type: text/html\n\n{html()}\n--b--\n",
    "XML with a skipped cell": excel_xml().replace(
        '<Cell><Data ss:Type="String">Thai</Data></Cell><Cell><Data ss:Type="String">Short',
        '<Cell ss:Index="2"><Data ss:Type="String">Short',
    ),
    "XML in UTF-16": excel_xml().encode("utf-16"),
    "OpenDocument with a million empty rows": open_document(
        change=lambda xml: xml.replace(
            "</t:table>",
            '<t:table-row t:number-rows-repeated="1048570">'
            '<t:table-cell t:number-columns-repeated="16384"/></t:table-row></t:table>',
        )
    ),
    "zipped on a Mac": zipped({"a/b/Demand.htm": html(), "__MACOSX/a/._Demand.htm": "x"}),
    "zipped with a path that climbs": zipped({"../../report.xls": html()}),
}
