"""abetka against Tesseract as whole processes on the same files. Run it on an idle machine.

    python benchmarks/speed.py books=eng uk-scans=ukr+eng --root ../shared/eval

Each set is a folder of images, with the languages to give Tesseract. It gets one
single-threaded process a core, which is its fastest arrangement.
"""

import argparse
import cProfile
import os
import pstats
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from abetka.batch.cores import available_cores
from abetka.evaluation.text_metrics import Errors

ABETKA = str(Path(sys.executable).with_name("abetka"))
ONE_THREAD = os.environ | {"OMP_THREAD_LIMIT": "1"}  # Tesseract is slower with more.
RUNS = 3  # The best counts: on a shared machine, one run may take half as long again.
STAGES = {
    "decoding": ("images/__init__.py", "content"),
    "finding lines": ("finder/search.py", "find_lines"),
    "reading them": ("recognition/engines.py", "read_lines"),
    "  of both, networks": ("session.py", "outputs"),
    "context, boxes, rules": ("recognition/__init__.py", "as_layers"),
    "layout and spelling": ("assembly/blocks.py", "blocks_of_each"),
}


def timed(*command, env=None):
    """Seconds, and the megabytes of the largest process."""
    started = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=env
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def tesseract(images, languages, out):
    def one(image):
        return timed(
            "tesseract",
            image,
            out / image.stem,
            "-l",
            languages,
            env=ONE_THREAD,
        )

    started = time.perf_counter()
    with ThreadPoolExecutor(available_cores()) as pool:
        memory = max(megabytes for _, megabytes in pool.map(one, images))
    return time.perf_counter() - started, memory


def error_rate(images, out):
    total = Errors()
    for image in images:
        truth = next(image.parent.glob(f"{image.stem}.*.txt")).read_text("utf-8")
        total += Errors.between(truth, (out / f"{image.stem}.txt").read_text("utf-8"))
    return total.cer


def by_stage(images):
    import cv2

    from abetka.batch.tasks import PageTask, run_task
    from abetka.options import Options
    from abetka.sources.input import Input

    cv2.setNumThreads(1)
    tasks = [PageTask(Input(str(image)), 1, Options(chars=False)) for image in images]
    run_task(tasks[0])
    with cProfile.Profile() as profile:
        list(map(run_task, tasks))
    for stage, (file, function) in STAGES.items():
        calls = pstats.Stats(profile).stats.items()
        seconds = sum(
            row[3] for (path, _, name), row in calls if path.endswith(file) and name == function
        )
        print(f"{stage:22}{1000 * seconds / len(images):5.0f} ms a page, under the profiler")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", metavar="FOLDER=LANGUAGES")
    parser.add_argument("--root", type=Path, default=Path())
    arguments = parser.parse_args()
    totals, every_image = {}, []
    for folder, _, languages in (spec.partition("=") for spec in arguments.sets):
        images = sorted(
            p for p in (arguments.root / folder).iterdir() if p.suffix in (".png", ".jpg", ".tif")
        )
        every_image += images
        for engine in ("int8", "tesseract"):
            with tempfile.TemporaryDirectory() as out:
                if engine == "tesseract":
                    run = partial(tesseract, images, languages or "eng", Path(out))
                else:
                    run = partial(timed, ABETKA, "ocr", *images, "--model", engine, "-o", out)
                times, memories = zip(*(run() for _ in range(RUNS)), strict=True)
                seconds, memory = min(times), max(memories)
                print(
                    f"{folder:12}{engine:10}{seconds:6.2f} s {memory:4.0f} MB",
                    f"CER {error_rate(images, Path(out)):.2%}",
                )
            totals[engine] = totals.get(engine, 0) + seconds
    print(f"abetka takes {totals['int8'] / totals['tesseract']:.3f} of Tesseract's time")

    page = max(images, key=lambda image: image.stat().st_size)
    for name, command in {
        "--help": (ABETKA, "--help"),
        f"{page.name}, cold": (ABETKA, "ocr", page),
        f"{page.name}, Tesseract": ("tesseract", page, "-", "-l", "ukr+eng"),
    }.items():
        print(f"{name}: {min(timed(*command, env=ONE_THREAD)[0] for _ in range(RUNS)):.2f} s")
    by_stage(every_image[::3])


if __name__ == "__main__":
    main()
