"""Other OCR engines, run for comparison only."""

import os
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

from abetka.errors import AbetkaError, UsageError

Peer = Callable[[Path, bool], str]
"""From an image, and whether it holds just one line, to its text."""


def _tesseract(languages: frozenset[str]) -> Peer:
    if shutil.which("tesseract") is None:
        raise UsageError("tesseract is not installed")
    codes = "+".join(
        code for language, code in (("uk", "ukr"), ("en", "eng")) if language in languages
    )

    def read(image: Path, one_line: bool) -> str:
        command = [
            "tesseract",
            str(image.resolve()),
            "-",
            "-l",
            codes,
            "--psm",
            "7" if one_line else "3",
        ]
        run = subprocess.run(
            command, capture_output=True, env=os.environ | {"OMP_THREAD_LIMIT": "1"}
        )
        if run.returncode or b"Failed loading language" in run.stderr:
            cause = " ".join(run.stderr.decode(errors="replace").split())
            raise AbetkaError(f"{image}: tesseract failed: {cause}")
        return run.stdout.decode(errors="replace")

    return read


def _rapidocr(languages: frozenset[str]) -> Peer:
    try:
        from rapidocr import RapidOCR
    except ImportError as error:
        raise UsageError("rapidocr is not installed: pip install rapidocr") from error
    engine = RapidOCR(params={"Global.log_level": "error"})
    return lambda image, one_line: "\n".join(engine(str(image), use_det=not one_line).txts or ())


def peer(name: str, languages: frozenset[str]) -> Peer:
    makers = {"tesseract": _tesseract, "rapidocr": _rapidocr}
    if name not in makers:
        raise UsageError(f"{name!r} is not a known peer; choose from {', '.join(makers)}")
    return makers[name](languages)
