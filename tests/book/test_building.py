"""The builder, on a book of one or two pages."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from replication._util import paths
from replication.book import building, repository
from replication.book.errors import BuildError
from replication.book.runs import Runs
from replication.cli import main


def write_page(path, code, prose="", tags=()):
    cells = [
        new_markdown_cell(f"# Title\n{prose}"),
        new_code_cell(code, metadata={"tags": [*tags]}),
    ]
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python", "language": "python"}}
    nbformat.write(new_notebook(cells=cells, metadata=metadata), path)


def small_book(root, code, prose="", tags=()):
    for folder in ("book/_static", "data", "docs"):
        (root / folder).mkdir(parents=True, exist_ok=True)
    shutil.copy(paths.ROOT / "_config.yml", root)
    (root / "_toc.yml").write_text("format: jb-book\nroot: book/index\n")
    write_page(root / "book/index.ipynb", code, prose, tags)
    return root


FIGURE = """
from replication.book import show
from replication.figures.style import panels
figure, (axes,) = panels(height=1)
axes.plot([1992], [108])
show(figure, "The stock.", "Alt", number="1.1")
"""


def offered(site):
    """The contents of the files that the captions of a built book link to, by name."""
    pages = "".join(page.read_text(encoding="utf-8") for page in site.glob("book/*.html"))
    links = re.findall(r'href="(figures/[^"]+)"', pages)
    assert {site / "book" / link for link in links} == set(site.glob("book/figures/*/*"))
    return {link: (site / "book" / link).read_text(encoding="utf-8") for link in links}


def as_checkout(root):
    shutil.copytree(paths.PACKAGE, root / "replication", ignore=shutil.ignore_patterns("__pyc*"))
    (root / "replication/edited.py").write_text("WORD = 'herring'")
    return root


def test_a_build_runs_the_notebooks_and_loses_nothing(tmp_path):
    root, out = small_book(tmp_path / "source", "print(111 * 111)"), tmp_path / "out"
    committed = (root / "book/index.ipynb").read_bytes()
    out.mkdir()
    (out / ".book-files").write_text("stale.html\n../outside.txt")
    for name in ("stale.html", "mine.txt", "../outside.txt"):
        (out / name).write_text("earlier")

    assert building.build(out, root=root).exists()
    page = (out / "book/index.html").read_text()
    assert "12321" in page
    assert (root / "book/index.ipynb").read_bytes() == committed
    assert (out / "mine.txt").exists() and (tmp_path / "outside.txt").exists()
    assert not (out / "stale.html").exists()

    with pytest.raises(BuildError, match="ZeroDivisionError"):
        building.build(out, root=small_book(root, "1 / 0"))
    with pytest.raises(BuildError, match="nowhere"):
        building.build(out, root=small_book(root, "1", "[Lost](#Nowhere)"), execute=False)
    assert (out / "book/index.html").read_text() == page


def test_a_build_refuses_a_folder_that_is_not_its_own(tmp_path):
    (tmp_path / "thesis.tex").write_text("years of work")
    with pytest.raises(ValueError, match="not an earlier build"):
        building.build(tmp_path)
    with pytest.raises(ValueError, match="is a file"):
        building.build(tmp_path / "thesis.tex" / "book")


def test_jupyter_book_itself_runs_the_notebooks_and_fails_on_an_error(tmp_path, monkeypatch):
    monkeypatch.setenv("REPLICATION_REPOSITORY", "https://github.com/owner/cod")
    code = "from replication.book import say\nsay('Some @{n} kt of $x^{2}$.', n=111 * 111)"
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "."]
    root = small_book(tmp_path, code, tags=["hide-input"])
    subprocess.run(command, cwd=root, check=True, capture_output=True)
    page = (root / "_build/html/book/index.html").read_text(encoding="utf-8")
    assert '<p>Some 12321 kt of <span class="math' in page and 'class="cell' not in page
    assert "mybinder.org/v2/gh/owner/cod/HEAD?urlpath=lab/tree/book/index.ipynb" in page
    assert "12321" in (root / "_build/html/_sources/book/index.ipynb").read_text(encoding="utf-8")

    failed = subprocess.run(command, cwd=small_book(root, "1 / 0"), capture_output=True, text=True)
    assert failed.returncode == 1 and "ZeroDivisionError" in failed.stderr


def test_the_checkout_is_built_and_then_only_what_changed(tmp_path, monkeypatch, capsys):
    code = f"from replication.edited import WORD\nprint(WORD){FIGURE}"
    root = as_checkout(small_book(tmp_path, code))
    write_page(root / "book/other.ipynb", f"print(2 * 617){FIGURE}")
    write_page(root / "book/draft.ipynb", "1 / 0")
    with (root / "_toc.yml").open("a") as contents:
        contents.write("chapters:\n- file: book/other\n")
    monkeypatch.chdir(root / "book")

    def build(*options):
        assert main(["build", "--out", str(root / "site"), *options]) == 0
        lines = capsys.readouterr().err.splitlines()
        pages = "".join(page.read_text(encoding="utf-8") for page in root.glob("site/book/*.html"))
        return sorted(line.split()[1] for line in lines if line.startswith("Ran")), pages

    ran, pages = build()
    assert ran == ["index.ipynb", "other.ipynb"] and "herring" in pages and "1234" in pages
    files = offered(root / "site")
    assert len(files) == 4 and "1992,,108" in files["figures/index/figure-1-1-stock.csv"]
    download = (root / "site/_sources/book/index.ipynb").read_text(encoding="utf-8")
    assert "image/png" in download and not re.search(r'"borrow|[.<]svg', download)
    write_page(root / "book/other.ipynb", "print(3 * 617)")
    ran, pages = build("--changed")
    assert ran == ["other.ipynb"] and "herring" in pages and "1851" in pages
    assert offered(root / "site") == {name: files[name] for name in files if "/index/" in name}
    (root / "replication/edited.py").write_text("WORD = 'capelin'")
    ran, pages = build("--changed")
    assert len(ran) == 2 and "capelin" in pages and "herring" not in pages
    assert len(build()[0]) == 2
    assert offered(root / "site") == {name: files[name] for name in files if "/index/" in name}

    # A fault is reported until it is mended, and not just once.
    write_page(root / "book/other.ipynb", "print(3 * 617)", "[Lost](#Nowhere)")
    assert [main(["build", "--changed"]) for _ in range(2)] == [1, 1]
    assert "Ran" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("edited", "noticed"),
    [
        ("data/stocks.csv", True),
        ("book/my-stock.csv", True),
        ("requirements.txt", True),
        ("book/glossary.md", False),
        ("book/.ipynb_checkpoints/my-stock.csv", False),
    ],
)
def test_a_run_is_stale_once_what_it_may_read_has_changed(edited, noticed, tmp_path):
    root, keys = small_book(tmp_path, "1"), set()
    (root / edited).parent.mkdir(exist_ok=True)
    for content in ("1", "2"):
        (root / edited).write_text(content)
        os.utime(root / edited, (0, 0))
        keys.add(Runs(root, root / "runs").key(root / "book/index.ipynb"))
    assert len(keys) == 1 + noticed


def test_a_result_is_shared_within_one_run_and_never_kept_for_the_next(tmp_path):
    code = "from replication._util.sharing import shared\nimport uuid\nprint(shared(uuid.uuid4))"
    root = small_book(tmp_path, code)
    notebooks = [root / "book/index.ipynb", root / "book/other.ipynb"]

    def results(edit):
        write_page(notebooks[1], f"{code}  # {edit}")
        runs = Runs(root, root / "runs")
        runs.update(notebooks)
        return {runs.executed(notebook).cells[-1].outputs[0].text for notebook in notebooks}

    assert len(results("A draft.")) == 1
    assert len(results("An edit.")) == 2


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C is sent as a POSIX signal")
def test_ctrl_c_ends_a_build_quietly_and_leaves_no_kernel(tmp_path):
    mark = tmp_path / "kernel"
    code = f"import os, time\nopen({str(mark)!r}, 'w').write(str(os.getpid()))\ntime.sleep(300)"
    root = as_checkout(small_book(tmp_path / "source", code))
    program = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "from replication.cli import main; sys.exit(main(['build']))"
    )
    with subprocess.Popen([sys.executable, "-c", program], cwd=root, stderr=subprocess.PIPE) as run:
        while not (mark.exists() and mark.read_text()):
            assert run.poll() is None, run.stderr.read()
            time.sleep(0.1)
        run.send_signal(signal.SIGINT)
        assert (run.communicate(timeout=120)[1], run.returncode) == (b"", 130)
    assert not psutil.pid_exists(int(mark.read_text()))
    assert not (root / "_build/html").exists()


@pytest.mark.parametrize(
    ("remote", "address"),
    [
        ("git@github.com:owner/cod.git", "https://github.com/owner/cod"),
        ("https://name:secret@gitlab.com/owner/cod.git", "https://gitlab.com/owner/cod"),
        ("/home/reader/cod", None),
    ],
)
def test_the_address_comes_from_the_remote(remote, address, tmp_path, monkeypatch):
    monkeypatch.delenv("REPLICATION_REPOSITORY", raising=False)
    assert repository.buttons(tmp_path) == {}
    for command in (["init", "-q"], ["remote", "add", "origin", remote]):
        subprocess.run(["git", *command], cwd=tmp_path, check=True)
    assert repository.buttons(tmp_path).get("repository_url") == address
    monkeypatch.setenv("REPLICATION_REPOSITORY", "cod")
    with pytest.raises(ValueError, match="OWNER/NAME"):
        repository.buttons(tmp_path)
