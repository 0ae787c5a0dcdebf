"""What one column heading says: its role and its unit."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple, get_args

from engine.data.sheet import Cell
from engine.data.sheet_cells import BARE_NUMBER, CellError, read_value
from engine.data.sheet_roles import role_quantity
from engine.data.sheet_status import status_of
from engine.data.sheet_units import parse_unit, plain, unit_quantity
from engine.data.tests import Response
from engine.data.units import Quantity
from engine.importing import vocabulary as words

_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_LOG = re.compile(r"(?i)(?<![a-z])(log ?_?10|lg|ln|log ?e|log)(?![a-z])|^(log)(?=t|s)")
_LEVEL = re.compile(r"(?<![\d.,])(\d+(?:[.,p]\d+)?|\.\d+)[ _]?(?:%|pct|per ?cent)")
_POWER = re.compile(r"(?i)[x×*·/] ?(?:10|1e)|10\^|\b1e[-+]?\d|\b1000\b|thousand|million")
_LENGTHS = ("mm", "um", "μm", "m", "micro", "microstrain", "mil", "nm")
_TELLING_ORDER: tuple[Quantity, ...] = ("rate", "stress", "time", "temperature", "strain")
_BY_UNIT: dict[Quantity | None, str] = {"temperature": "temperature", "stress": "stress", "time": "time"}


class Heading(NamedTuple):
    role: str = "ignore"
    rank: int = 0  # among columns with one role, the highest is the test's
    unit: str = ""  # as `parse_unit` reads it; "" if the heading does not settle it
    logarithm: bool = False


def is_number(cell: Cell) -> bool:
    """Whether a cell holds a value of any quantity, in any notation."""
    return isinstance(cell, float) or (
        isinstance(cell, str) and bool(BARE_NUMBER.fullmatch(cell) or _is_number(cell))
    )


@lru_cache(maxsize=4096)
def _is_number(text: str) -> bool:
    if len(text) > 40 or not re.search(r"\d", text[:5]):
        return False
    for quantity in get_args(Quantity):
        for decimal in ".,":
            try:
                return read_value(text, quantity, decimal) is not None
            except CellError:
                continue
    return False


def is_unit(text: str) -> bool:
    return bool(unit_quantity(text.strip("()[]{} ")))


def simple_words(text: str) -> str:
    """Lower-case words without accents or punctuation, with testTemp and test_temp split."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain(text)).lower()
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.replace("\u0307", " rate ")))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", text)))


def stated_unit(title: str, quantity: Quantity) -> str:
    """The heading's unit of this quantity, from its brackets or its last words; "" if there is none."""
    return _find_unit(title, quantity)[0]


def _find_unit(title: str, quantity: Quantity) -> tuple[str, str]:
    """The unit, and the rest of the heading."""
    title = plain(title)
    for bracket in reversed(list(_BRACKETS.finditer(title))):
        rest = f"{title[: bracket.start()]} {title[bracket.end() :]}"
        inner = re.sub(r"(?i)^in (?=\S)", "", bracket[1].strip())
        if parse_unit(inner, quantity):
            return inner, rest
        name, _, last = re.sub(r",\s*|(?<=\w)/(?=[^/]+$)", ",", inner).rpartition(",")
        symbol = name and name not in _LENGTHS and not unit_quantity(inner)
        if symbol and quantity != "rate" and parse_unit(last, quantity):
            return last, f"{rest} {name}"
    for part in title.split(",")[1:-1]:
        if parse_unit(part, quantity):
            return part.strip(), title.replace(f",{part},", " ")
    if quantity == "time" and (counted := re.match(r"(?i)(hours|hrs|days|minutes|seconds)[ _]to[ _]", title)):
        return counted[1], f"time {title[counted.end(1) :]}"
    spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z])|(?<=[^\W\d])(?=[°%])", " ", title).replace("_", " ")
    # The longest ending first, so that "% per hour" is not taken for "per hour".
    for start in (0, *(gap.end() for gap in re.finditer(r"[\s,:]+|/|(?<=[^\W\d])[-.]", spaced))):
        name, ending = spaced[:start], spaced[start:].strip()
        if not parse_unit(ending, quantity) or (not name and len(ending) == 1 and ending not in "%hK"):
            continue
        if ending in ("1", "-") or re.search(rf"(?i)\b(?:{'|'.join(_LENGTHS)}|per)[ /]*$", name):
            break
        if name.endswith("/") and quantity == "time" and re.search(r"[%1]/$", name):
            break
        return ending, name
    return "", title


@lru_cache(maxsize=4096)
def read_heading(title: str) -> Heading:
    if not title or len(title) > 150:
        return Heading()
    log = _LOG.search(title)
    bare = _LOG.sub(" ", title).strip(" _") if log else title
    if log and (whole := _BRACKETS.match(bare)) and not is_unit(whole[1]):
        bare = whole[1] + bare[whole.end() :]
    found = {quantity: _find_unit(bare, quantity) for quantity in get_args(Quantity)}
    quantity = next((q for q in _TELLING_ORDER if found[q][0]), None)
    if re.fullmatch(r"t[ _]?[rf]", bare):
        quantity = None
    name = found[quantity][1] if quantity else bare
    role, rank = _role(name, quantity)
    wanted = role_quantity(role)
    if not wanted:
        return Heading(role, rank)
    unit, rest = found[wanted]
    if _POWER.search(rest):
        unit = ""  # whether the numbers were multiplied or are to be is anyone's guess
    elif wanted == "rate" and re.search(r"(?i)%|per ?cent|pct", rest):
        unit = "%/h" if unit and parse_unit(unit, "rate") == parse_unit("1/h", "rate") else ""
    if not log:
        return Heading(role, rank, unit)
    base = {"ln": "ln", "loge": "ln", "log": ""}.get(re.sub("[ _]", "", log[0].lower()), "log10")
    return Heading(role, rank - 3, f"{base} {unit}" if base and unit else "", logarithm=True)


def _role(name: str, unit: Quantity | None) -> tuple[str, int]:
    text = simple_words(name)
    symbol = re.sub(r"[\s_{}$\\,:/.]", "", _BRACKETS.sub("", name))

    def has(pattern: str) -> bool:
        return bool(re.search(pattern, text))

    if unit is None and (named := _naming_role(text)):
        return named
    if (
        has(words.OF_TREATMENT)
        or has(words.DERIVED)
        or re.search(r"(?i)\b10*\s?/\s?t|/ ?(?:uts|σ|sigma|e\b)", name)
    ):
        return "ignore", 0
    if unit == "rate" or (has(words.RATE) and unit in (None, "strain")):
        other = has(r"\b(?:initial|average|mean|max\w*|primary|tertiary|load|stress|displacement|crack)\b")
        return ("ignore", 0) if other and not has(words.MINIMUM) else ("rate", 5 + has(words.MINIMUM))
    if unit in ("stress", None) and (stress := _stress_role(text, name, unit)):
        return stress
    if unit in ("temperature", None) and (has(words.TEMPERATURE) or symbol in ("T", "θ", "ϑ")):
        return "temperature", _rank(text, words.TEMPERATURE + r"|\bt\b")
    timed = unit in ("time", None) or (unit == "strain" and has(words.TIME))
    if timed and (time := _time_role(text, name if unit != "strain" else name + "%", symbol, unit)):
        return time
    if unit in ("strain", None) and (strain := _strain_role(text, symbol, unit)):
        return strain
    if unit in _BY_UNIT and (len(symbol) <= 2 or not re.sub(words.OF_TEST + r"|load", "", text).strip()):
        return _BY_UNIT[unit], 4
    return "ignore", 0


def _rank(text: str, pattern: str) -> int:
    """The test's own comes first, then the bare word, then the word with anything else."""
    if re.search(words.OF_TEST, text):
        return 6
    return 4 if re.sub(rf"\w*(?:{pattern})\w*", "", text).strip() else 5


def _naming_role(text: str) -> tuple[str, int] | None:
    def only(pattern: str) -> bool:
        rest, count = re.subn(pattern, "", text)
        return bool(count) and not re.sub(f"{words.NAMING}|{words.GROUP}", "", rest).strip()

    if re.fullmatch(r"exclu(?:ded?|sion)(?: because| reason)?", text):
        return "excluded", 5
    if only(words.HEAT):
        return "heat", 6 if re.search(r"heat|cast", text) else 5
    if only(words.GROUP):
        return "heat", 1
    if only(words.SPECIMEN) or re.fullmatch(words.TEST_NAME, text):
        return "specimen", 5 if only(words.SPECIMEN) else 3
    if re.search(words.NOTE, text):
        return "note", 5
    measured = re.search(f"{words.TIME}|{words.LIFE}|{words.STRESS}|{words.STRAIN}|{words.TEMPERATURE}", text)
    bare = re.sub(r"\b(?:is|was|has|test|specimen|y|n|yes|no|0|1)\b", "", text).strip()
    if not measured and (re.search(words.STATUS, text) or (status_of(text, False) and bare.count(" ") < 2)):
        return None if re.search(r"\b(?:steady|mode|location|position|type|site)\b", text) else ("status", 5)
    return None


def _stress_role(text: str, name: str, unit: Quantity | None) -> tuple[str, int] | None:
    creep = re.search(rf"creep|zeitstand|{words.RUPTURE}", text)
    for role, pattern in (("yield", words.YIELD), ("tensile", words.TENSILE)):
        if re.search(pattern, text) and not creep and (unit or len(text) > 2 or text in ("rm", "ys")):
            if (
                re.search(rf"\brt\b|{words.ELONGATION}|{words.TEMPERATURE}(?<!at temperatur)", text)
                and not unit
            ):
                return None
            return ("ignore", 0) if re.search(r"\brt\b|\bat 2\d\b", text) else (role, 5)
    if not unit and re.search(f"{words.TIME}|{words.LIFE}", text):
        return None
    if re.search(words.STRESS, text):
        return "stress", 3 if "true" in text else _rank(text, words.STRESS)
    if re.search("strength|festigkeit", text):
        return "stress", 4 if creep else 2
    return None


def _time_role(text: str, name: str, symbol: str, unit: Quantity | None) -> tuple[str, int] | None:
    timed = unit == "time" or re.search(f"{words.TIME}|{words.LIFE}|^t(?:\\b|\\d)", text)
    if re.fullmatch(r"(?i)t[rfub]|trupt?|tfail|rt", symbol) and (unit or symbol[0] == "t"):
        return "rupture", 5
    if not timed:
        return None
    if level := _LEVEL.search(name.lower()):
        percent = float(re.sub("[,p]", ".", level[1]))
        if percent > 0 and not re.search("tertiary|offset", text):
            return Response.for_strain(percent).key, 5
    if re.search(r"tertia|\bt ?3\b|三次|第三", text):
        return "tertiary", 5
    if re.search(
        r"\b(?:rate|primary|secondary|minimum|min|onset|start|end(?! of loading)|step|remaining)\b", text
    ):
        return "ignore", 0
    if re.search(f"{words.RUPTURE}|{words.LIFE}", text):
        return "rupture", 6 if re.search(words.RUPTURE, text) else 5
    if re.search(r"\b(?:to|at|for)\b", text):
        return "ignore", 0
    if re.search(words.TIME, text) or symbol == "t":
        return "time", _rank(text, words.TIME + r"|\bt\b")
    return None


def _strain_role(text: str, symbol: str, unit: Quantity | None) -> tuple[str, int] | None:
    if re.search(
        r"\b(?:reduction|ra|elastic|lateral|diametral|primary|secondary|tertiary|initial|mm)\b", text
    ):
        return None
    strain = re.search(words.STRAIN, text)
    if re.search(words.ELONGATION, text) or (
        strain and re.search(words.RUPTURE + r"|(?:ε|eps) ?[fr]\b", text)
    ):
        return "elongation", 5 if unit else 3
    if strain or (symbol == "e" and unit):
        if re.search("creep|kriech|クリープ|蠕变", text):
            return ("strain", 7) if unit or text != "creep" else None
        return "strain", 6 if re.search(r"\b(?:average|mean|avg)\b", text) else _rank(text, words.STRAIN) - 1
    return ("elongation", 2) if symbol == "A" and unit else None
