"""Which encoding a text file is in."""

import codecs
import re

from solvers.errors import InputError

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western (Windows-1252)",
    "mac-roman": "Western (Mac)",
    "cp850": "Western (DOS 850)",
    "cp1250": "Central European (Windows-1250)",
    "iso8859-2": "Central European (ISO 8859-2)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1253": "Greek (Windows-1253)",
    "cp1251": "Cyrillic (Windows-1251)",
    "koi8-r": "Cyrillic (KOI8-R)",
    "koi8-u": "Cyrillic (KOI8-U)",
    "cp866": "Cyrillic (DOS 866)",
    "iso8859-5": "Cyrillic (ISO 8859-5)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp874": "Thai (Windows-874)",
    "gb18030": "Simplified Chinese (GB 18030)",
    "big5hkscs": "Traditional Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "euc_jis_2004": "Japanese (EUC-JP)",
    "cp949": "Korean (EUC-KR)",
}
SAMPLE_BYTES = 1 << 20
STRAY_SHARE = 0.5  # of the characters past ASCII: with more that are invalid, it is not UTF-8

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAYS = re.compile("[\udc80-\udcff]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_WORDS = re.compile(rb"[^,;\t\r\n\"]+")


def decode(data: bytes, chosen: str | None, notes: list[str]) -> str:
    if chosen:
        return _decode_as(data, chosen)
    if wide := _wide_unicode(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError as error:
            raise InputError(f"the file starts as {wide} text, but is damaged") from error
    text = data.decode("utf-8", "surrogateescape")
    if text.isascii() or not (first := _STRAYS.search(text)):
        return text
    if data.startswith(codecs.BOM_UTF8) or _is_mostly_valid(text[:SAMPLE_BYTES]):
        line = text.count("\n", 0, first.start()) + 1
        notes.append(f"The file is UTF-8 with stray bytes, the first in line {line}.")
        return _STRAYS.sub(_as_western, text)
    encoding = _code_page(data)
    notes.append(
        f"The file is not Unicode, and was read as {ENCODINGS.get(encoding, encoding)}. "
        "If names look wrong, choose another encoding."
    )
    return data.decode(encoding, "replace")


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return _STRAYS.sub("\ufffd", data.decode(encoding, "replace").encode().decode())
    except (LookupError, ValueError) as error:
        raise InputError(f"cannot read text as {encoding!r:.40}", field="encoding") from error


def _wide_unicode(data: bytes) -> str | None:
    start = data[:200]
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _is_mostly_valid(text: str) -> bool:
    """A code page makes valid UTF-8 only by chance, and hardly ever for a whole word."""
    runs = _NOT_ASCII.findall(text)
    clean = sum(len(run) for run in runs if not _STRAYS.search(run))
    strays = len(_STRAYS.findall(text))
    return strays <= STRAY_SHARE * (clean + strays)


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _code_page(data: bytes) -> str:
    """The detector sees only the cells that are not ASCII, since the rest would drown them."""
    import chardet  # slow to import, and seldom needed

    cells = dict.fromkeys(c for c in _WORDS.findall(data[:SAMPLE_BYTES]) if not c.isascii())
    sample = b" ".join(cells)
    if len(re.findall(rb"[\x80-\xff]", sample)) <= 2 and not re.search(rb"[\x80-\xff]{2}", sample):
        return "cp1252"  # too little to go by
    found = chardet.detect(sample, include_encodings=list(ENCODINGS)[2:], compat_names=False)
    return codecs.lookup(found["encoding"] or "cp1252").name
