"""Kinds of file that we know and do not read, each with the way out."""

from __future__ import annotations

import re

_SHEET = "a spreadsheet", "save the sheet as CSV"
_UNPACK = "unpack it, and name one file in it"
_EXPORT = "save the graph as an edge list or GraphML"
_BINARY = {
    rb"PK\x03\x04.*?(xl/(workbook|worksheets|_rels)|opendocument\.spreadsheet)": _SHEET,
    rb"\xd0\xcf\x11\xe0": _SHEET,
    rb"PK\x03\x04.{26}[^\0]*?\.npy": ("a NumPy archive", "write the matrix with scipy.io.mmwrite or numpy.savetxt"),
    rb"PK(\x03\x04|\x05\x06)": ("a zip archive", _UNPACK),
    rb".{257}ustar(\0|  \0)": ("a tar archive", _UNPACK),
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": ("a 7z, RAR or Zstandard archive", _UNPACK),
    rb"MATLAB \d\.\d MAT-file": ("a MATLAB file", "write the matrix as CSV with writematrix, or in Matrix Market form"),
    rb"\x93NUMPY": ("a NumPy array", "write it with numpy.savetxt"),
    rb"PAR1\x15|ARROW1\0": ("a Parquet or Arrow table", "save it as CSV"),
    rb"\x80[\x04\x05]\x95": ("a Python pickle", _EXPORT),
    rb"(RDX\d\n)?X\n\0\0\0": ("an R data file", "save the edges with write.csv"),
}
_TEXT = {
    r'((//|#).*\s+|/\*(?s:.*?)\*/\s*)*+(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{': "DOT",
    r"(#.*\s+)*+LEDA\.GRAPH": "LEDA",
    r"dl[\s,]+n\s*=": "UCINET DL",
}
_BY_EXTENSION = {".sif": "SIF", ".tgf": "TGF"}  # their rows can pass for edges


def foreign_binary(start: bytes) -> str | None:
    for magic, (what, way_out) in _BINARY.items():
        if re.match(magic, start, re.DOTALL):
            return f"this is {what}, which is not read; {way_out}"
    return None


def foreign_text(opening: str, extension: str) -> str | None:
    found = (name for pattern, name in _TEXT.items() if re.match(pattern, opening, re.IGNORECASE))
    name = next(found, _BY_EXTENSION.get(extension))
    return f"{name} files are not read; {_EXPORT}" if name else None
