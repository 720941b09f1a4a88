"""The outputs of earlier runs, each kept while nothing that it depends on has changed."""

import hashlib
import json
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from importlib import metadata
from pathlib import Path

from nbformat import NotebookNode

from replication._util import paths
from replication._util.files import write_atomically
from replication.book.execution import execute_all, read

#: Where, under a ``_build`` folder, the runs are kept.
FOLDER = "runs"

_PAGES = (".ipynb", ".md", ".css", ".bib")


class Runs:
    """Executed copies, in ``folder``, of the notebooks of the book at ``root``.

    A copy is good while the notebook's code, the package, the data and the installed versions
    are as they were. Contents are compared, never dates, and an edit to Markdown needs no run.
    """

    def __init__(self, root: Path, folder: Path) -> None:
        self.root, self.folder = root, folder
        installed = sorted({f"{each.name} {each.version}" for each in metadata.distributions()})
        files = [(file.name, _digest(file.read_bytes())) for file in _inputs(root)]
        self._surroundings = [sys.version, installed, files]

    def key(self, notebook: Path) -> str:
        """A text that changes whenever the outputs of ``notebook`` might."""
        code = [(cell.source, cell.metadata.get("tags")) for cell in _code_cells(read(notebook))]
        return _digest(json.dumps([self._surroundings, code]).encode())

    def update(self, notebooks: Sequence[Path]) -> None:
        """Run those of ``notebooks`` that have no good copy, away from the sources."""
        stale = [notebook for notebook in notebooks if not self._copy_of(notebook).exists()]
        if not stale:
            return
        with tempfile.TemporaryDirectory(prefix="replication-") as scratch:
            for name in {"data", *(path.relative_to(self.root).parts[0] for path in stale)}:
                copy = shutil.copytree if (self.root / name).is_dir() else shutil.copy
                copy(self.root / name, Path(scratch, name))
            copies = [Path(scratch, notebook.relative_to(self.root)) for notebook in stale]
            execute_all(copies, root=self.root, after_each=self._keep, figure_files=True)

    def executed(self, notebook: Path) -> NotebookNode:
        """The notebook as it stands, with the outputs of its run."""
        current, run = read(notebook), read(self._copy_of(notebook))
        for cell, done in zip(_code_cells(current), _code_cells(run), strict=True):
            cell.update(outputs=done.outputs, execution_count=done.execution_count)
        current.metadata.setdefault("language_info", run.metadata.language_info)
        return current

    def _copy_of(self, notebook: Path) -> Path:
        return self.folder / notebook.stem / f"{self.key(notebook)}.ipynb"

    def _keep(self, run: Path) -> None:
        copy = self._copy_of(run)
        shutil.rmtree(copy.parent, ignore_errors=True)
        copy.parent.mkdir(parents=True)
        write_atomically(copy, run.read_text(encoding="utf-8"))


def _inputs(root: Path) -> Iterator[Path]:
    """The files that a notebook can depend on: all but the pages of the book."""
    package = root / "replication" if paths.is_checkout(root) else paths.PACKAGE
    for folder in (package, root / "data", root / "book"):
        for file in sorted(folder.rglob("*")):
            passing = any(
                part.startswith(".") or part == "__pycache__"
                for part in file.relative_to(folder).parts
            )
            is_page = folder.name == "book" and file.suffix in _PAGES
            if file.is_file() and not passing and not is_page:
                yield file
    yield from root.glob("requirements.txt")


def _code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:20]
