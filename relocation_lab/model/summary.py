"""One readable summary of a value, as plain text and as HTML."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass

from .spelling import printable

_ONE_DECIMAL_FROM = 100  # a smaller float is shown with four significant digits


def show(value: object) -> str:
    """Return a value as one line of text, with floats rounded and control codes removed."""
    if value is None:
        return "–"
    if isinstance(value, float):
        small = abs(value) < _ONE_DECIMAL_FROM
        return f"{value:.4g}" if small else f"{value:.1f}".removesuffix(".0")
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", str(value))


def count(how_many: int, noun: str) -> str:
    """Return a number with its noun in the singular or the plural: '1 car', '2 cars'."""
    return f"{how_many:,} {noun}{'' if how_many == 1 else 's'}"


def how_often(times: int) -> str:
    """Return a number of times in words: 'once', 'twice', '3 times'."""
    return {0: "not at all", 1: "once", 2: "twice"}.get(times, f"{times} times")


def ordinal(number: int) -> str:
    """Return a number with its English ordinal ending.

    Examples
    --------
    >>> [ordinal(number) for number in (1, 4, 12, 23, 111)]
    ['1st', '4th', '12th', '23rd', '111th']
    """
    endings = {} if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"


def as_html(value: object) -> str:
    """Return a value as escaped HTML, in which MathJax finds no formula."""
    # MathJax does not read a formula across a tag.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(show(value)))


@dataclass(frozen=True)
class Summary:
    """A title, some sentences and a table, of which at most `most_rows` rows are shown."""

    title: str
    lines: Sequence[str] = ()
    header: Sequence[str] = ()
    rows: Sequence[Sequence[object]] = ()
    most_rows: int = 40

    def _omitted(self) -> list[str]:
        omitted = len(self.rows) - self.most_rows
        return [f"… and {omitted:,} more"] if omitted > 0 else []

    def __repr__(self) -> str:
        shown = [self.header, *self.rows[: self.most_rows]] if self.rows else []
        table = [[printable(show(cell)) for cell in row] for row in shown]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        rows = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        lines = [show(self.title), *map(show, self.lines), *rows, *self._omitted()]
        return printable("\n".join(lines))

    def _repr_html_(self) -> str:
        def row(cells: Sequence[object], tag: str) -> str:
            opening = f'<{tag} style="text-align:left;padding:2px 10px">'
            return f"<tr>{''.join(f'{opening}{as_html(cell)}</{tag}>' for cell in cells)}</tr>"

        text = "<br>".join([f"<b>{as_html(self.title)}</b>", *map(as_html, self.lines)])
        body = "".join(row(cells, "td") for cells in self.rows[: self.most_rows])
        table = (
            f'<table style="margin-left:0"><thead>{row(self.header, "th")}</thead>'
            f"<tbody>{body}</tbody></table>"
        )
        return f"<div>{text}{table if self.rows else ''}{''.join(self._omitted())}</div>"


def in_brief(value: object) -> str:
    """Describe a case or an instance in a few words, and any other value by its `repr`."""
    return getattr(value, "_in_brief", None) or repr(value)


class Summarised:
    """A base class for values that show their `summary()` in a terminal and in a notebook."""

    def summary(self) -> Summary:
        """Summarise the value, as it is shown when printed.

        Returns
        -------
        Summary
            A title, some sentences and a table.
        """
        raise NotImplementedError

    def __str__(self) -> str:
        return repr(self.summary())

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()
