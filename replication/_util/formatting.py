"""HTML for tables and numbers. All text is escaped unless it is already ``Markup``."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from markupsafe import Markup, escape

Formats = str | Mapping[str, str]


def number(value: object, spec: str | None = None) -> str:
    """A value as the book prints it: four significant digits unless ``spec`` says otherwise."""
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, int | float | np.number):
        return str(value)
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if spec is None:
        whole = isinstance(value, int | np.integer)
        spec = "d" if whole else ",.0f" if abs(float(value)) >= 1000 else ".4g"
    text = format(value, spec)
    if not any(digit in text for digit in "123456789"):
        text = text.removeprefix("-")  # The sign of a rounded zero varies between machines.
    return text.replace("-", "−")


def listed(words: Sequence[str]) -> str:
    """The ``words`` as a list in a sentence: "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def capitalised(text: str) -> str:
    """``text`` with a capital first letter. Unlike ``str.capitalize``, it spares "MSY"."""
    return text[:1].upper() + text[1:]


def out_of(count: int, total: int) -> str:
    """A count for a sentence: "3 of the 9", "all 9" or "none of the 9"."""
    return f"all {total}" if count == total else f"{count or 'none'} of the {total}"


def html_table(
    header: Sequence[object],
    rows: Iterable[Sequence[object]],
    numeric: Sequence[bool],
    caption: str,
    kind: str = "",
) -> Markup:
    """A journal-style table that scrolls by itself on a narrow screen."""

    # The alignment is inline because a notebook has no style sheet of ours.
    def line(tag: str, cells: Sequence[object]) -> Markup:
        template = Markup('<{0} class="{1}" style="text-align:{2}">{3}</{0}>')
        return Markup("<tr>{}</tr>\n").format(
            Markup().join(
                template.format(tag, *(("number", "right") if right else ("words", "left")), cell)
                for cell, right in zip(cells, numeric, strict=True)
            )
        )

    return Markup(
        '<div class="journal {} mathjax_ignore tex2jax_ignore"><p class="table-caption">{}</p>\n'
        '<div class="scroller" tabindex="0"><table><thead>{}</thead>\n<tbody>{}</tbody></table>'
        "</div></div>"
    ).format(kind, caption, line("th", header), Markup().join(line("td", row) for row in rows))


def frame_table(frame: pd.DataFrame, caption: str, formats: Formats | None = None) -> Markup:
    """A DataFrame as a table. An index is shown if it has a name or holds text."""
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(names=[name or " " for name in frame.index.names])
    specs = formats if isinstance(formats, Mapping) else {}
    unknown = set(specs) - set(frame.columns)
    if unknown:
        raise ValueError(f"formats names no column of the table: {', '.join(sorted(unknown))}")
    columns, numeric = [], []
    for name, column in frame.items():
        fallback = formats if isinstance(formats, str) and column.dtype.kind == "f" else None
        spec = specs.get(str(name), fallback)
        columns.append([v if isinstance(v, Markup) else escape(number(v, spec)) for v in column])
        # Short text, such as an interval, lines up best with the numbers round it.
        numeric.append(all(_reads_as_number(cell) for cell in columns[-1]))
    return html_table(list(frame.columns), zip(*columns, strict=True), numeric, caption)


def _reads_as_number(cell: Markup) -> bool:
    text = cell.striptags()
    if re.search(r"\d.*, [a-z]", text):  # A label, such as "±10%, effort".
        return False
    return len(text) < 32 and (not text or text[0] in "0123456789+−–±?[∞<>≥≤")
