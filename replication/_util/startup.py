"""Quicker starts for the processes that build and test the book."""

import gc
import sys

#: New objects between two runs of the garbage collector; Python's default is a few hundred.
GARBAGE_THRESHOLD = 50_000


def skip_iri_grammar() -> None:
    """Save two seconds in a process that is about to import nbformat.

    JupyterLab installs rfc3987-syntax, whose grammars jsonschema then compiles on every import,
    to check a format that neither a notebook nor the book's configuration uses.
    """
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def collect_garbage_seldom() -> None:
    """Save up to a tenth of the time of a process that keeps most of what it makes."""
    gc.set_threshold(GARBAGE_THRESHOLD)
