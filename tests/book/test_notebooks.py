"""What nbval cannot see in the committed notebooks: the rules of docs/notebooks.md."""

import functools
import re
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest

from replication import sources
from replication._util import paths
from replication.book.conclusions import TOPICS, conclusions
from replication.book.folding import set_folds
from replication.book.outputs import numbered

NOTEBOOKS = sorted(paths.BOOK.glob("*.ipynb"))
every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
# The API reference is made by Sphinx, and can be read in the book alone.
PAGES = NOTEBOOKS + sorted(set(paths.BOOK.glob("*.md")) - {paths.BOOK / "api.md"})
every_page = pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def read(path):
    return nbformat.read(path, as_version=4)


@every_notebook
def test_every_cell_was_run_in_order_and_is_compared(path):
    cells = code_cells(read(path))
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        assert not re.search("nbval[-_]|pytest_validate", cell.source + str(cell.metadata), re.I)
        assert not {"raises-exception", "skip-execution"} & set(cell.metadata.get("tags", []))
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr"


@every_notebook
def test_every_figure_has_alt_text(path):
    for cell in code_cells(read(path)):
        for output in cell.outputs:
            if "image/png" in output.get("data", {}):
                assert output.metadata["image/png"]["alt"]


@every_notebook
def test_every_notebook_is_in_the_book(path):
    assert f"book/{path.stem}\n" in (paths.ROOT / "_toc.yml").read_text(encoding="utf-8")


def prose(path):
    """The Markdown of a page, written or computed, without its code."""
    if path.suffix == ".md":
        parts = [path.read_text(encoding="utf-8")]
    else:
        cells = read(path).cells
        parts = [cell.source for cell in cells if cell.cell_type == "markdown"]
        parts += shown(cells, "text/markdown")
    return re.sub(r"(?ms)^```(?!\{).*?^```", "", "\n\n".join(parts))


def shown(cells, kind):
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    return [data[kind] for data in outputs if kind in data]


def tagged(cells, tag):
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


@pytest.mark.parametrize("source", sources.TITLES)
def test_every_chapter_has_parameters_a_slider_and_five_solved_exercises(source):
    path = paths.BOOK / f"{source}.ipynb"
    cells = read(path).cells
    (parameters,) = tagged(cells, "parameters")
    assert cells.index(parameters) < len(cells) / 3
    solutions = tagged(cells, "solution")
    assert all(cell.outputs for cell in solutions)
    written = [cell for cell in cells if "<summary>Solution" in cell.source]
    assert len(solutions) + len(written) >= 5
    assert any('type="range"' in html for html in shown(cells, "text/html"))


@every_notebook
def test_folds_follow_the_tags_and_drawing_is_folded(path):
    notebook = read(path)
    set_folds(notebook)
    assert notebook == read(path)
    for cell in code_cells(notebook):
        if shown([cell], "image/png"):
            assert cell.metadata.get("jupyter", {}).get("source_hidden"), cell.source


@every_page
def test_nothing_would_show_raw_in_jupyter(path):
    text = prose(path)
    assert re.findall(r"(?m)\{[a-z:-]+\}`|^\([\w-]+\)=|^(?:```|:::)+\{.*|@\{\w+", text) == []
    # JupyterLab would pair two such dollars into an equation.
    outside_maths = re.sub(r"(?s)\$\$.*?\$\$|(?<!\\)\$(?:\\.|[^$\\])+\$|`[^`]*`", "", text)
    assert re.findall(r".{0,20}(?<!<span>)\\\$.{0,20}", outside_maths) == []


@every_page
def test_every_link_is_one_that_jupyter_can_follow(path):
    lost = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(path)):
        name, _, fragment = unquote(link).partition("#")
        target = path.parent / name if name else path
        if not target.is_file() or (fragment and fragment not in headings(target)):
            lost.append(link)
    assert lost == []


@functools.cache
def headings(path):
    titles = re.findall(r"(?m)^#+ (.+)$", prose(path))
    return {re.sub("[`*]", "", title).strip().replace(" ", "-") for title in titles}


@every_notebook
@pytest.mark.parametrize("kind", ["Figure", "Table"])
def test_numbers_run_in_order_and_the_prose_refers_to_each(path, kind):
    cells = [cell for cell in read(path).cells if "solution" not in cell.metadata.get("tags", [])]
    pattern = rf"<strong>{kind} (\w+)\.(\d+)\.</strong>"
    numbers = re.findall(pattern, "".join(shown(read(path).cells, "text/html")))
    assert len({chapter for chapter, _ in numbers}) <= 1
    assert [int(place) for _, place in numbers] == list(range(1, len(numbers) + 1))

    mentioned = set()
    listing = rf"{kind}s?\s((?:\w+\.\d+(?:,\s|,?\sand\s|\sto\s|–)?)+)"
    for mention in re.findall(listing, prose(path)):
        mentioned |= set(re.findall(r"(\w+)\.(\d+)", mention))
        for chapter, first, last in re.findall(r"(\w+)\.(\d+)(?:\sto\s|–)\w+\.(\d+)", mention):
            mentioned |= {(chapter, str(place)) for place in range(int(first), int(last))}
    assert set(numbers) - mentioned == set(), "never referred to"
    own = {number for number in mentioned if numbers and number[0] == numbers[0][0]}
    assert own - set(numbers) == set(), "referred to, but not there"

    if path.stem in sources.TITLES:
        opening = f'class="{kind.lower()}-caption[^>]*>(?!<strong>|</p>|Each pair)(.{{40}})'
        assert re.findall(opening, "".join(shown(cells, "text/html"))) == [], "has no number"


def test_every_map_is_on_the_conclusions_page_or_where_that_page_says():
    page = read(paths.BOOK / "conclusions.ipynb").cells
    words = "\n".join(shown(page, "text/markdown"))
    for entry in (entry for topic in TOPICS for entry in conclusions(topic).values()):
        if entry.caption:
            pointer = rf"{re.escape(entry.title)}\*\*.*Figure ([\d.]+)(?:\]\((.+)#.*\))? maps it"
            number, chapter = re.search(pointer, words).groups()
            cells = read(paths.BOOK / chapter).cells if chapter else page
            caption = numbered("Figure", number, entry.caption)
            assert caption in "".join(shown(cells, "text/html")), entry.id


def test_released_addresses_still_lead_somewhere():
    labels = (Path(__file__).parent / "addresses.txt").read_text(encoding="utf-8").split()
    pages = "\n".join(map(prose, PAGES))
    assert [label for label in labels if f'<a id="{label}"></a>' not in pages] == []
