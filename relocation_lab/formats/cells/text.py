"""From bytes to text, and from text to JSON values, for every reader; and names to compare."""

import codecs
import json
import re
import unicodedata
from collections import Counter
from typing import Any

import numpy as np

from ...model import InputError, TooLargeError
from ..message_parts import option, warn

MAX_NESTING = 50
_UTF16_SAMPLE = 400  # bytes; unmarked text is UTF-16 if over a quarter of them are 0
_CODE_PAGE_SAMPLE = 200_000  # bytes, from which a code page is guessed

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
_CODE_PAGES += ["cp932", "gb18030", "cp949", "big5"]


def decode(content: bytes, encoding: str | None = None) -> str:
    """Return a file's text, which must not be empty. A guessed code page comes with a warning."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if marked and encoding and marked.replace("-", "") not in re.sub("[-_]", "", encoding.lower()):
        warn(f"{option('--encoding')} {encoding} was not used: the file marks itself as {marked}")
    encoding = marked or encoding
    head = content[:_UTF16_SAMPLE]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; try one such as cp1252") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"the file is not {encoding} text ({error})") from None
        text = _decode_legacy(content)
    if "\0" in text:
        raise InputError("this is not a text file")
    # Old DOS tools end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text or text.isspace():
        raise InputError("the file is empty")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def plain(name: object) -> str:
    """Return a name as names are compared: without case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", str(name)).casefold())


def _decode_legacy(content: bytes) -> str:
    """Return text that is not UTF-8 in the likeliest code page, and warn of the guess."""
    from charset_normalizer import from_bytes

    if b"\0" in content:
        raise InputError("this is not a text file")
    advice = f"name the file's code page with {option('--encoding')}"
    lenient = content.decode("utf-8", "replace")
    if 0 < lenient.count("\ufffd") < len(re.findall("[^\0-\x7f\ufffd]", lenient)):
        line = lenient.count("\n", 0, lenient.index("\ufffd")) + 1
        cause = f"line {line} has a byte that is not UTF-8, although most of the file is"
        raise InputError(f"{cause}; retype that line, or {advice}")
    # Detection is unreliable on a few accented letters, so it decides only for other scripts.
    encoding = "cp1252"
    if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
        guess = from_bytes(content[:_CODE_PAGE_SAMPLE], cp_isolation=_CODE_PAGES).best()
        encoding = guess.encoding if guess else encoding
    text = content.decode(encoding, "replace")
    sample = re.search(r"\w{0,12}[^\0-\x7f]\w{0,12}", text)
    cause = f"the file is not UTF-8, and was read as {encoding}"
    warn(f"{cause}. If {sample and sample[0]!r} looks wrong, {advice}.")
    return text


def parse_json(text: str) -> Any:
    """Return the value of a JSON text, which must not repeat a key or nest very deeply."""
    outside_strings = re.sub(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', "", text).encode(errors="replace")
    brackets = np.frombuffer(re.sub(rb"[^][{}]+", b"", outside_strings), np.uint8)
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    if steps.cumsum(dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise TooLargeError(f"the JSON is nested too deeply: the limit is {MAX_NESTING} levels")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        near = text[max(0, error.pos - 20) : error.pos + 20].strip()
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: "
            f"{error.msg} (near {near!r})"
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number in the JSON has thousands of digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {key!r} is repeated within one object")
    return content
