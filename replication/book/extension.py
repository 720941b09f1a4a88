"""The book's Sphinx extension, and the plug-in that ``pyproject.toml`` registers."""

import os
import shutil
import sys
from pathlib import Path
from typing import Any, get_origin

import nbformat
from docutils import nodes
from myst_nb.core.render import MimeData, NbElementRenderer
from sphinx.application import Sphinx

from replication._util.files import write_atomically
from replication.book import borrowing, repository, runs
from replication.book.errors import BuildError
from replication.book.execution import read
from replication.book.folding import set_folds
from replication.book.pages import as_myst, as_page
from replication.book.printing import refuse_lossy_builder

#: The page of the game, and the folder of its scripts.
GAME = "book/manage"


def setup(app: Sphinx) -> dict[str, bool]:
    """Run the notebooks and prepare the pages, for ``jupyter-book build`` as for our command.

    With ``REPLICATION_EXECUTE=none`` the pages show the notebooks' saved outputs.
    """
    notebooks = _Notebooks(app)
    app.connect("config-inited", _add_buttons)
    app.connect("builder-inited", lambda app: refuse_lossy_builder(app.builder.name))
    app.connect("env-get-outdated", notebooks.run)
    app.connect("source-read", notebooks.prepare)
    app.connect("doctree-read", _allow_tags)
    app.connect("autodoc-skip-member", _list_once)
    app.connect("html-page-context", _add_game)
    app.connect("build-finished", notebooks.offer_for_download)
    return {"parallel_read_safe": True}


class _Notebooks:
    """MyST-NB would run one at a time, and would not notice a change in the package or the data."""

    def __init__(self, app: Sphinx) -> None:
        self.runs = None
        if os.environ.get("REPLICATION_EXECUTE") != "none":
            self.runs = runs.Runs(Path(app.srcdir), Path(app.outdir).parent / runs.FOLDER)
        self.files: dict[str, Path] = {}
        self.shown: dict[str, nbformat.NotebookNode] = {}

    def run(self, app: Sphinx, environment: Any, *_: object) -> list[str]:
        """Run what is stale, and name the pages whose outputs are not those last set."""
        files = {name: Path(environment.doc2path(name)) for name in app.config.external_site_map}
        self.files = {name: file for name, file in files.items() if file.suffix == ".ipynb"}
        keys = dict.fromkeys(self.files, "saved")
        if self.runs:
            try:
                self.runs.update(list(self.files.values()))
            except BuildError as error:
                raise SystemExit(str(error)) from None  # Sphinx would bury it under two tracebacks.
            keys = {name: self.runs.key(file) for name, file in self.files.items()}
        earlier, environment.run_keys = getattr(environment, "run_keys", {}), keys
        # Sphinx would write a lost page again from what it has read, without the figures' files.
        for name in self.files:
            if not Path(app.outdir, f"{name}.html").exists():
                earlier.pop(name, None)
        # The game's inputs follow the package, which Sphinx does not watch.
        return [name for name in files if name == GAME or keys.get(name) != earlier.get(name)]

    def prepare(self, app: Sphinx, name: str, source: list[str]) -> None:
        """Replace a page's source with what MyST should read."""
        if name in self.files:
            self.shown[name] = (self.runs.executed if self.runs else read)(self.files[name])
            page = as_page(self.shown[name])
            _write_figures(Path(app.outdir), name, borrowing.offer(page, name))
            borrowing.detach(self.shown[name])
            source[0] = nbformat.writes(page)
        elif str(app.env.doc2path(name)).endswith(".md"):
            source[0] = as_myst(source[0])

    def offer_for_download(self, app: Sphinx, error: Exception | None) -> None:
        """Give each page's download button the outputs that the page shows."""
        for name, notebook in self.shown.items():
            download = Path(app.outdir, "_sources", f"{name}.ipynb")
            if download.exists():
                set_folds(notebook)
                write_atomically(download, nbformat.writes(notebook) + "\n")


def _write_figures(book: Path, page: str, files: dict[str, str]) -> None:
    """Replace the files that a page's captions offer."""
    folder = (book / page).parent / borrowing.FOLDER / Path(page).name
    shutil.rmtree(folder, ignore_errors=True)
    for name, text in files.items():
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, text)


def _add_buttons(app: Sphinx, config: Any) -> None:
    config.html_theme_options.update(repository.buttons(Path(app.srcdir)))


def _add_game(app: Sphinx, page: str, *_: object) -> None:
    """Write the game's script, and load it on its page alone."""
    if page == GAME:
        from replication.book import game

        static = Path(app.outdir, "_static")
        static.mkdir(exist_ok=True)
        write_atomically(static / "manage.js", game.script(Path(app.srcdir, GAME)))
        app.add_js_file("manage.js", loading_method="defer")
        app.add_css_file("manage.css")


def _list_once(app: Sphinx, owner: str, name: str, member: object, *_: object) -> bool | None:
    """Leave out of the API page an old name, an alias, and what the top level has shown."""
    if owner != "module":
        return (member.__doc__ or "").startswith("Alias for field") or None
    module, top = sys.modules[app.env.temp_data["autodoc:module"]], sys.modules["replication"]
    shown = module is not top and name in top.__all__ and getattr(top, name) is member
    return shown or name not in dir(module) or get_origin(member) is not None or None


def _allow_tags(app: Sphinx, page: nodes.document) -> None:
    # Sphinx would put an equation of several lines in a split, where LaTeX forbids a tag.
    for equation in page.findall(nodes.math_block):
        if r"\tag" in equation.astext() and not equation.get("nowrap"):
            equation[:] = [nodes.Text(rf"\[{equation.astext()}\]")]
            equation["nowrap"] = True


class Renderer(NbElementRenderer):  # type: ignore[misc,unused-ignore]
    """MyST-NB's renderer, taking a figure's alt text from its output."""

    def render_image(self, data: MimeData) -> list[Any]:
        """The image nodes for one output."""
        images = super().render_image(data)
        alt = data.output_metadata.get(data.mime_type, {}).get("alt")
        for image in images if alt else ():
            image["alt"] = alt
            image.attributes.pop("width", None)  # It is for Jupyter; the book has a style sheet.
        return images
