"""The `abetka` command: arguments in, library calls out.

Libraries are imported inside the commands, so that `--help` is instant.
"""

import atexit
import ctypes
import gc
import io
import os
import signal
import sys
import warnings
from typing import NoReturn

import click

from abetka.cli import learning, reading
from abetka.cli.console import say
from abetka.errors import AbetkaError, UsageError, as_our_fault
from abetka.files.version import __version__

INTERRUPTED = 130
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3
EXTRAS = {
    "train": ("tensorflow", "keras", "tf2onnx", "onnx", "h5py", "matplotlib", "wordfreq", "ua_gec"),
    "app": ("flask", "waitress"),
}


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="abetka")
def abetka() -> None:
    """Offline OCR for Ukrainian and English documents."""


for command in (*reading.COMMANDS, *learning.COMMANDS):
    abetka.add_command(command)


def run(arguments: list[str] | None = None) -> int:
    # Redirected on Windows, it is in a code page that may lack Cyrillic. `ocr` writes UTF-8 too.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        return abetka.main(arguments, "abetka", standalone_mode=False) or 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.ClickException as error:
        say(error.format_message())
        return error.exit_code
    except click.Abort:
        return INTERRUPTED
    except AbetkaError as error:
        say(str(error))
        return error.exit_code
    except ModuleNotFoundError as error:
        extra = next((name for name, modules in EXTRAS.items() if error.name in modules), None)
        if extra is None:
            raise
        say(f"this needs the {extra} extra; in abetka's folder, run: pip install '.[{extra}]'")
        return UsageError.exit_code


def _keep_freed_memory() -> None:
    """glibc would hand each page-sized array back to the system, and fault the next one in anew."""
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "mallopt"):
        libc.mallopt(M_MMAP_THRESHOLD, 32 * 2**20)
        libc.mallopt(M_TRIM_THRESHOLD, 128 * 2**20)


def main() -> NoReturn:
    # NumPy's threads would only spin beside the workers: its matrices here are tiny.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A page is many small objects with no cycles, which the collector would keep rescanning.
    gc.set_threshold(200_000)
    _keep_freed_memory()
    # Treated as Ctrl-C, so that no half-written file is left behind.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    code = AbetkaError.exit_code
    atexit.register(lambda: _leave(code))  # Registered first, it runs after every other clean-up.
    try:
        code = run()
    except SystemExit as stop:
        code = int(stop.code or 0)
    except KeyboardInterrupt:
        code = INTERRUPTED
    except Exception as error:
        say(as_our_fault(error))
    sys.exit(code)


def _leave(code: int) -> NoReturn:
    """Python would take a tenth of a second to free in pieces what the system frees whole."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    os._exit(code)
