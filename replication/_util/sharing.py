"""Results that the notebooks of one build, or of one test run, compute once between them.

A finding stands in its chapter, on the conclusions page and on the front page. The folder must be
new for each run, since a result is known only by the name and the arguments of its function.
"""

import hashlib
import os
import pickle
import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import ParamSpec, TypeVar, cast

#: The environment variable that names the folder. Without it, nothing is shared.
FOLDER = "REPLICATION_SHARED_RESULTS"

_LONGEST_WAIT = 900  # seconds, as for a cell

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def shared(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    """The result of the call, from another process if one has made the same call."""
    folder = os.environ.get(FOLDER)
    name = folder and _name((function, args, kwargs))
    if not folder or not name:
        return function(*args, **kwargs)
    # SQLite's lock makes a second caller wait for the first, and ends with its process.
    with closing(sqlite3.connect(Path(folder, name), timeout=_LONGEST_WAIT)) as file, file:
        file.execute("BEGIN EXCLUSIVE").execute("CREATE TABLE IF NOT EXISTS kept (result)")
        if row := file.execute("SELECT result FROM kept").fetchone():
            return cast(Result, pickle.loads(row[0]))
        result = function(*args, **kwargs)
        file.execute("INSERT INTO kept VALUES (?)", [pickle.dumps(result)])
    return result


def _name(call: object) -> str | None:
    """A file name for the call, unless it uses code that its name alone does not identify."""
    try:
        description = pickle.dumps(call)
    except (pickle.PicklingError, AttributeError, TypeError):  # Such as a lambda.
        return None
    # Two notebooks may each define a function of the same name.
    return None if b"__main__" in description else hashlib.sha256(description).hexdigest()
