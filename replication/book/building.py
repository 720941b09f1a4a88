"""Building the HTML book in a workshop of its own, so that a failure leaves the last one whole."""

import contextlib
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from replication._util import paths
from replication.book import repository
from replication.book.errors import BuildError

_TOOLS = ("jupyter-book", "sphinx-mathjax-offline", "nbclient", "ipykernel")

_JUPYTER_BOOK = (
    "from replication._util import startup;"
    "startup.skip_iri_grammar(); startup.collect_garbage_seldom();"
    "from jupyter_book.cli.main import main; main()"
)

# Lists the files of a build, so that the next one removes those and no others.
MANIFEST = ".book-files"


def build(
    out: Path, *, execute: bool = True, root: Path = paths.ROOT, changed_only: bool = False
) -> Path:
    """Build the book into ``out``, with warnings as errors, and return its front page.

    Every notebook is run again, unless ``execute`` is false. With ``changed_only``, a checkout's
    last build supplies the notebooks and pages that are still good. ``out`` is written only once
    the build has succeeded, and files of your own in an earlier build are kept.
    """
    _require_tools()
    from replication.book import runs

    out, root = out.resolve(), root.resolve()
    _require_free(out)
    repository.buttons(root)  # Refuse a mistyped address before the long part.
    with _workshop(root, lasting=execute) as workshop:
        products = workshop / "_build"
        if not changed_only:
            shutil.rmtree(products, ignore_errors=True)
        if execute:
            runs.Runs(root, products / runs.FOLDER).update(_notebooks(root))
        try:
            _render(root, workshop, execute)
        except BaseException:
            # Sphinx would count a page as done, and keep quiet about its faults next time.
            for name in (".doctrees", "html"):
                shutil.rmtree(products / name, ignore_errors=True)
            raise
        _install(products / "html", out)
    return out / "index.html"


@contextlib.contextmanager
def _workshop(root: Path, lasting: bool) -> Iterator[Path]:
    """A checkout's ``_build/workshop`` if it is writable and not in use, or a scratch folder."""
    with contextlib.ExitStack() as stack:
        folder = root / "_build" / "workshop"
        try:
            if lasting := lasting and paths.is_checkout(root):
                folder.mkdir(parents=True, exist_ok=True)
                # SQLite's lock works on every system, and ends with its process.
                lock = sqlite3.connect(folder / "lock", timeout=0)
                stack.callback(lock.close)
                lock.execute("PRAGMA user_version = 1").execute("BEGIN EXCLUSIVE")
        except (OSError, sqlite3.Error):
            lasting = False
        if not lasting:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="replication-")))
        yield folder


def _notebooks(root: Path) -> list[Path]:
    """The notebooks in the table of contents; a reader's drafts beside them are left alone."""
    from sphinx_external_toc.parsing import parse_toc_yaml

    try:
        names = parse_toc_yaml(root / "_toc.yml")
    except Exception as error:  # The parser's errors and YAML's have nothing narrower in common.
        raise BuildError(f"_toc.yml cannot be read: {error}") from None
    files = (root / f"{name.removesuffix('.ipynb')}.ipynb" for name in names)
    return [file for file in files if file.exists()]


def _require_tools() -> None:
    missing = [tool for tool in _TOOLS if not any(metadata.distributions(name=tool))]
    if missing or not metadata.version("jupyter-book").startswith("1."):
        raise ValueError(
            f"building the book needs {', '.join(missing) or 'version 1 of jupyter-book'}. "
            "Install this package with its book extra: in a checkout, pip install -e '.[book]'"
        )


def _require_free(out: Path) -> None:
    nearest = next(path for path in (out, *out.parents) if path.exists())
    if not nearest.is_dir():
        raise ValueError(f"cannot build into {out}: {nearest} is a file")
    is_book = (out / MANIFEST).exists() or (out / ".buildinfo").exists()
    if out.exists() and any(out.iterdir()) and not is_book:
        raise ValueError(f"{out} holds files and is not an earlier build; name an empty folder")


def _render(root: Path, workshop: Path, execute: bool) -> None:
    print("Writing the pages", file=sys.stderr)
    strictly = ["--warningiserror", "--nitpick", "--keep-going", "--quiet"]
    settings = {
        "REPLICATION_EXECUTE": "changed" if execute else "none",
        "PYTHONIOENCODING": "utf-8",
    }
    result = subprocess.run(
        [
            sys.executable,
            "-c",
            _JUPYTER_BOOK,
            "build",
            ".",
            "--path-output",
            str(workshop),
            *strictly,
        ],
        cwd=root,
        env=os.environ | settings,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        warnings = result.stderr.partition("Traceback (most recent call last)")[0].strip()
        raise BuildError(f"the book did not build cleanly:\n{warnings or result.stderr}")


def _install(html: Path, out: Path) -> None:
    built = sorted(path.relative_to(html).as_posix() for path in html.rglob("*") if path.is_file())
    manifest = out / MANIFEST
    earlier = manifest.read_text(encoding="utf-8").splitlines() if manifest.exists() else []
    shutil.copytree(html, out, dirs_exist_ok=True)
    for name in set(earlier) - set(built):
        if (out / name).resolve().is_relative_to(out):
            (out / name).unlink(missing_ok=True)
    manifest.write_text("\n".join(built), encoding="utf-8")
