"""Text that stays text: in a cell, in a chart and as a sheet's title."""

import re
from collections.abc import Iterable

from engine.data.units import UnitSystem, shown_text, with_unit

_CELL_LIMIT = 32_767
_LABEL_LIMIT = 255
_TITLE_LIMIT = 31
_CUT = " … [cut at Excel's limit for one cell]"
_NOT_XML = "\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"
# Excel spells what XML cannot hold as _x001F_, so a real "_x001F_" needs its underscore spelt too.
_NEEDS_ESCAPE = re.compile(f"[{_NOT_XML}]|_(?=x[0-9A-Fa-f]{{4}}_)")


def cell_text(text: str) -> str:
    """The text as a cell stores it."""
    text = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    if len(text) > _CELL_LIMIT // 2 and _excel_length(text) > _CELL_LIMIT:
        return _shortened(text, _CELL_LIMIT - len(_CUT)) + _CUT
    return text


def one_line(text: str) -> str:
    """The text for a chart or a title, where control characters have no spelling."""
    return _shortened(" ".join(re.sub(f"[{_NOT_XML}]", " ", text).split()), _LABEL_LIMIT)


def heading(label: str, unit: str, units: UnitSystem) -> str:
    """The title of an axis or an input: "Stress (ksi)"."""
    return with_unit(shown_text(label, units), unit, units)


def fits_as_title(text: str) -> bool:
    return _excel_length(text) <= _TITLE_LIMIT


def sheet_title(wanted: str, taken: Iterable[str]) -> str:
    """The nearest title that Excel allows and that is still free."""
    used = {title.casefold() for title in taken} | {"history"}  # Excel keeps that one for itself
    stem = one_line(re.sub(r"[\\/?*:\[\]]", " ", wanted))
    suffix, count = "", 1
    while True:
        title = (_shortened(stem, _TITLE_LIMIT - len(suffix)).strip("' ") or "Sheet") + suffix
        if title.casefold() not in used:
            return title
        count += 1
        suffix = f" ({count})"


def _excel_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _shortened(text: str, length: int) -> str:
    return text.encode("utf-16-le", "surrogatepass")[: 2 * length].decode("utf-16-le", "ignore")
