"""What a notebook calls to show figures, tables, sliders and numbers in prose."""

from replication._util.formatting import number, out_of
from replication._util.paths import ROOT
from replication.book.claims import show_claims, show_section, show_side_by_side, show_tally
from replication.book.conclusions import show_finding
from replication.book.outputs import quote, show, show_table, slider
from replication.book.parameters import caveat, interpret, note_parameters
from replication.book.prose import answer, say

__all__ = [
    "ROOT",
    "answer",
    "caveat",
    "interpret",
    "note_parameters",
    "number",
    "out_of",
    "quote",
    "say",
    "show",
    "show_claims",
    "show_finding",
    "show_section",
    "show_side_by_side",
    "show_table",
    "show_tally",
    "slider",
]
