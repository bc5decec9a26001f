"""The command line. Each command imports what it needs when it runs, so that `--help` is quick."""

import atexit
import gc
import io
import os
import sys
import traceback
from collections.abc import Sequence

from beamsweep.errors import BeamsweepError

CRASHED = 70  # never 1, which says that the study ran and some cases failed


def main(arguments: Sequence[str] | None = None) -> None:
    from beamsweep.cli.app import app
    from beamsweep.cli.common import REFUSED, error_message

    # The matrices here are tiny, and the cores belong to the solvers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many lasting objects, and looking for garbage among them slows every command.
    gc.set_threshold(300_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        app(arguments, prog_name="beamsweep")
    except (BeamsweepError, OSError) as error:
        print(error_message(error), file=sys.stderr)
        sys.exit(REFUSED)
    except Exception:
        traceback.print_exc()
        print("This is a fault in beamsweep, not in the study. Finished cases are safe.", file=sys.stderr)
        sys.exit(CRASHED)
