"""Running notebooks. ``python -m replication.book.execution FILE ...`` refreshes their outputs."""

import os
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from replication._util import paths, sharing
from replication._util.files import write_atomically
from replication._util.parallel import cores, thread_pool
from replication._util.startup import GARBAGE_THRESHOLD
from replication.book.borrowing import SWITCH
from replication.book.errors import BuildError
from replication.book.folding import set_folds

_SECONDS_A_CELL = 900
_FIRST_LINE = f"__import__('gc').set_threshold({GARBAGE_THRESHOLD})"


def execute_all(
    notebooks: Sequence[Path],
    *,
    root: Path = paths.ROOT,
    after_each: Callable[[Path], object] | None = None,
    figure_files: bool = False,
) -> None:
    """Run the notebooks, one a core, and save each with its new outputs and its folds.

    If ``root`` is a checkout they import its package, whatever is installed. The first failure,
    or Ctrl-C, stops them all, and leaves the unfinished ones as they were. With ``figure_files``
    the outputs also carry what a reader of the built book can download. A finding that several of
    them show is computed once.
    """
    longest_first = sorted(notebooks, key=lambda path: -path.stat().st_size)
    scratch = TemporaryDirectory(ignore_cleanup_errors=True)  # A killed kernel may be slow to go.
    with scratch as results, thread_pool(min(cores(), 6)) as (pool, _):
        kernels = _Kernels(root, figure_files, results)
        try:
            jobs = {pool.submit(kernels.run, path): path for path in longest_first}
            for job in as_completed(jobs):
                print(f"Ran {jobs[job].name} in {job.result():.0f} s", file=sys.stderr)
                if after_each:
                    after_each(jobs[job])
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            kernels.stop()


class _Kernels:
    """The kernels of one run. Ctrl-C does not reach them, so they are stopped from here."""

    def __init__(self, root: Path, figure_files: bool, results: str) -> None:
        self.managers: list[AsyncKernelManager] = []
        self.stopped = threading.Event()
        # The cores are shared out by notebook, so more threads would only contend.
        self.environment = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **os.environ}
        self.environment[SWITCH] = "1" if figure_files else ""
        self.environment[sharing.FOLDER] = results
        if paths.is_checkout(root):
            folders = (str(root), os.environ.get("PYTHONPATH"))
            self.environment["PYTHONPATH"] = os.pathsep.join(filter(None, folders))

    def run(self, path: Path) -> float:
        started = time.perf_counter()
        notebook = read(path)
        # With no kernel folders to search, "python3" is this interpreter and not a user's own.
        specs = KernelSpecManager(kernel_dirs=[])
        manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=specs)
        self.managers.append(manager)
        client = NotebookClient(
            notebook,
            km=manager,
            timeout=_SECONDS_A_CELL,
            record_timing=False,
            coalesce_streams=True,
            extra_arguments=["--log-level=ERROR", f"--IPKernelApp.exec_lines={_FIRST_LINE}"],
            resources={"metadata": {"path": str(path.parent)}},
            on_cell_start=self._refuse_once_stopped,
        )
        client.log.disabled = True  # It would report each kernel that we stop.
        try:
            client.execute(cleanup_kc=True, env=self.environment)
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            raise BuildError(f"{path.name} failed:\n{error}") from None
        set_folds(notebook)
        write_atomically(path, nbformat.writes(notebook) + "\n")
        return time.perf_counter() - started

    def stop(self) -> None:
        self.stopped.set()
        for manager in self.managers:
            if process := getattr(manager.provisioner, "process", None):
                process.kill()

    def _refuse_once_stopped(self, **_: object) -> None:
        if self.stopped.is_set():
            raise BuildError("stopped")


def read(path: Path) -> nbformat.NotebookNode:
    """The notebook at ``path``, or an error that names it."""
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise BuildError(f"{path.name} is not a notebook: {error}") from None


if __name__ == "__main__":
    try:
        execute_all([Path(name) for name in sys.argv[1:]])
    except (BuildError, OSError) as failure:
        sys.exit(str(failure))
    except KeyboardInterrupt:
        sys.exit(130)
