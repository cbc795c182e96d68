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
    rb">>(planar|edge)_code": ("plantri's planar or edge code", "write graph6 with its option -g"),
    rb"(RDX\d\n)?X\n\0\0\0": ("an R data file", "save the edges with write.csv"),
}
_AS_PHYLIP = "save the scores as a PHYLIP matrix or as CSV"
_TEXT = {
    r'((//|#).*\s+|/\*(?s:.*?)\*/\s*)*+(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{': ("DOT", _EXPORT),
    r"(#.*\s+)*+LEDA\.GRAPH": ("LEDA", _EXPORT),
    r"dl[\s,]+n\s*=": ("UCINET DL", _EXPORT),
    r"nodedef>": ("GDF", _EXPORT),
    r"#nexus\s+(\[|begin\b)": ("NEXUS", _AS_PHYLIP),
    r"#mega\s+!?title": ("MEGA", _AS_PHYLIP),
    r"[#\s]+Percent\s+Identity.*[#\s]+1: ": ("Clustal's percent identity matrix", "remove the numbers of the rows"),
    r"\d+\s+([^\W\d]\S*[ \t]*\n){3,}\s*[-+.\d]+[ \t]+[-+.\d]": ("Cluster editing's cost matrix", _AS_PHYLIP),
}
_BY_EXTENSION = {".sif": ("SIF", _EXPORT), ".tgf": ("TGF", _EXPORT)}  # their rows can pass for edges


def foreign_binary(start: bytes) -> str | None:
    kind = next((kind for magic, kind in _BINARY.items() if re.match(magic, start, re.DOTALL)), None)
    return f"this is {kind[0]}, which is not read; {kind[1]}" if kind else None


def foreign_text(opening: str, extension: str) -> str | None:
    found = (kind for pattern, kind in _TEXT.items() if re.match(pattern, opening, re.IGNORECASE))
    kind = next(found, _BY_EXTENSION.get(extension))
    return f"{kind[0]} files are not read; {kind[1]}" if kind else None
