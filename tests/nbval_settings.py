"""A pytest plug-in, named in pyproject.toml, so that plain `--nbval` works from any folder."""

import tempfile
from pathlib import Path

import pytest

from replication._util import sharing, startup

startup.skip_iri_grammar()
startup.collect_garbage_seldom()

RESULTS = pytest.StashKey[str]()


def pytest_configure(config):
    option = config.option
    option.nbval_sanitize_with = option.nbval_sanitize_with or Path(__file__).with_name("nbval.cfg")
    # A user's own "python3" kernel may belong to another environment.
    option.nbval_current_env = not option.nbval_kernel_name
    config.addinivalue_line("markers", "shares_results: takes findings from this run's notebooks")
    if hasattr(config, "workerinput"):
        config.stash[RESULTS] = config.workerinput["results"]
    else:
        folder = tempfile.TemporaryDirectory(prefix="replication-")
        config.add_cleanup(folder.cleanup)
        config.stash[RESULTS] = folder.name


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    node.workerinput["results"] = node.config.stash[RESULTS]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """Compute each finding once a run. Other tests may patch the package, and so share nothing."""
    shares = item.path.suffix == ".ipynb" or item.get_closest_marker("shares_results")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(sharing.FOLDER, item.config.stash[RESULTS] if shares else "")
        return (yield)
