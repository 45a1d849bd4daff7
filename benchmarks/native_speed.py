"""Native PDFs to text, against the time that PyMuPDF takes just to list their characters.

    python benchmarks/native_speed.py ../shared/eval/tables

All runs are in this process, on one core, after the imports, and are timed in CPU seconds.
They take turns file by file, so that a busy machine slows them alike.
"""

import argparse
import time
from collections import Counter
from contextlib import closing
from functools import partial
from pathlib import Path

import cv2
import pymupdf

from abetka.export import exported
from abetka.export.job import Job
from abetka.options import Options
from abetka.pipeline import read_page
from abetka.sources.input import Input
from abetka.sources.opening import open_source


def rawdict(path):
    with pymupdf.open(path) as document:
        for page in document:
            page.get_text("rawdict")


def to_text(path, ocr):
    """What `abetka ocr -f txt` does with a file."""
    options = Options(ocr=ocr, chars=False)
    with closing(open_source(Input(str(path)))) as source:
        pages = (read_page(source, n + 1, options, threads=1) for n in range(source.page_count))
        b"".join(exported(pages, "txt", Job()))


RUNS = {
    "rawdict": rawdict,
    "--ocr never": partial(to_text, ocr="never"),
    "default": partial(to_text, ocr="auto"),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    paths = sorted(parser.parse_args().folder.glob("*.pdf"))
    if not paths:
        parser.error("the folder has no PDFs")
    cv2.setNumThreads(1)  # Its idle threads spin on the other cores, and that would be counted.
    for run in RUNS.values():
        run(paths[0])
    seconds = Counter()
    for path in paths:
        for name, run in RUNS.items():
            started = time.process_time()
            run(path)
            seconds[name] += time.process_time() - started
    print(f"{len(paths)} files, {sum(len(pymupdf.open(path)) for path in paths)} pages")
    for index, (name, spent) in enumerate(seconds.items()):
        before = list(seconds)[index - 1]
        ratio = f"  {spent / seconds[before]:.2f} times {before}" if index else ""
        print(f"{name:12} {spent:6.2f} s{ratio}")


if __name__ == "__main__":
    main()
