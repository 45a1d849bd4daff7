"""The commands that read documents: ocr, inspect and serve."""

import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from abetka.cli.console import Console, say
from abetka.errors import UsageError
from abetka.export.formats import FORMATS
from abetka.options import ENGINES, OCR_MODES, Options, parse_pages

PIPE_CLOSED = 141
LAYERS = ("chars", "words", "lines", "paragraphs", "tables", "order", "proposals")


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The fields of `Options`."""
    for option in reversed(
        [
            click.option(
                "-l",
                "--lang",
                "languages",
                default="uk+en",
                help="uk, en or uk+en (the default). Tesseract's ukr and eng also work.",
            ),
            click.option(
                "--ocr",
                type=click.Choice(OCR_MODES),
                default="auto",
                help="When to recognise a PDF instead of taking its own text.",
            ),
            click.option(
                "--engine",
                type=click.Choice(ENGINES),
                default=ENGINES[0],
                help="The detector for print, the reader for handwriting, or each line its own.",
            ),
            click.option(
                "--model", metavar="PATH", help="An ONNX file, a training folder, or `float`."
            ),
            click.option("--password", help="The password of a locked PDF."),
            click.option(
                "--lexicon/--no-lexicon", default=True, help="Let known words settle doubts."
            ),
            click.option(
                "--denoise/--no-denoise", default=None, help="Default: when noise is found."
            ),
            click.option("--sharpen/--no-sharpen", help="Sharpen blurred print first."),
            click.option("--binarize/--no-binarize", help="Threshold the page first."),
            click.option("--gpu", is_flag=True, help="Use ONNX Runtime's CUDA provider."),
        ]
    ):
        command = option(command)
    return command


_pages = click.option("--pages", metavar="1-3,7", help="Read only these pages.")


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT", help="A file, or a folder ending in /.")
@click.option(
    "-f", "--format", type=click.Choice(list(FORMATS), False), help="Default: by OUT, or txt."
)
@_pages
@click.option("--reflow", is_flag=True, help="One line a paragraph, without headers and footers.")
@click.option("--keep-layout", is_flag=True, help="Fixed-width text that keeps the page's spacing.")
@reading_options
@click.option("-j", "--jobs", type=click.IntRange(1), help="Cores to use. Default: all.")
@click.option("--skip-existing", is_flag=True, help="Pass over inputs whose output is there.")
@click.option("--scheduler", metavar="ADDRESS", help="Read on a Dask cluster.")
def ocr(
    inputs: tuple[str, ...],
    output: str | None,
    format: str | None,
    pages: str | None,
    reflow: bool,
    keep_layout: bool,
    jobs: int | None,
    skip_existing: bool,
    scheduler: str | None,
    **choices: Any,
) -> int:
    """Read PDF, DOCX, DjVu and image files. INPUT may be a folder, or - for standard input."""
    from abetka.batch.cores import available_cores
    from abetka.batch.local import run_locally
    from abetka.batch.plan import make_plan
    from abetka.batch.run import Batch, Runner
    from abetka.export.job import Job

    job = Job(password=choices["password"], reflow=reflow, keep_layout=keep_layout)
    if pages is not None:
        parse_pages(pages)
    plan = make_plan(inputs, output, format, say)
    options = Options(**choices, chars=FORMATS[plan.format].needs_chars)
    to_terminal = plan.targets[0].output is None and sys.stdout.isatty()
    if to_terminal and FORMATS[plan.format].binary:
        raise UsageError(f"{plan.format} cannot be shown in a terminal; give a file with -o")
    if skip_existing:
        plan.targets[:] = [t for t in plan.targets if not (t.output and t.output.exists())]
    runner: Runner = partial(run_locally, jobs=jobs or available_cores())
    if scheduler:
        from abetka.batch.cluster import run_on_cluster

        runner = partial(run_on_cluster, address=scheduler, note=say)
    try:
        with Console(to_terminal) as console:
            return Batch(plan, options, pages, job, console).run(runner)
    except BrokenPipeError:
        # Python would otherwise fail once more, aloud, when it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED


@click.command()
@click.argument("input")
@click.option("-o", "--output", type=Path, metavar="OUT", help="OUT.png or OUT.html.")
@click.option(
    "--show", default="chars,words,lines,paragraphs,tables", help=f"Of {','.join(LAYERS)}."
)
@click.option("--stages", is_flag=True, help="Also save each step's picture, beside OUT.")
@click.option("--crops", type=Path, metavar="DIR", help="Save each line's image with its text.")
@click.option(
    "--crop",
    "unit",
    type=click.Choice(["lines", "words"]),
    default="lines",
    help="What --crops cuts.",
)
@_pages
@reading_options
def inspect(
    input: str,
    output: Path | None,
    show: str,
    stages: bool,
    crops: Path | None,
    unit: str,
    pages: str | None,
    **choices: Any,
) -> None:
    """Draw what was found over the page, or write a report to explore in a browser."""
    layers = [layer.strip() for layer in show.split(",") if layer.strip()]
    if unknown := set(layers) - set(LAYERS):
        raise UsageError(f"--show takes {','.join(LAYERS)}, not {', '.join(sorted(unknown))}")
    if not output and (stages or not crops):
        raise UsageError("give -o OUT.png or -o OUT.html" + ", or --crops DIR" * (not stages))
    from abetka.sources.input import Input
    from abetka.viewer.inspection import Inspection

    file = Input("<stdin>", sys.stdin.buffer.read()) if input == "-" else Input(input)
    with Console() as console:
        Inspection(output, layers, stages, crops, unit).run(
            file, pages, Options(**choices), console
        )


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", type=click.IntRange(0, 65535), default=8765, show_default=True)
@click.option("--allow-host", multiple=True, metavar="NAME", help="Another name to answer to.")
@click.option("--max-upload", type=click.IntRange(1), default=100, metavar="MB", show_default=True)
@click.option("--max-queue", type=click.IntRange(1, 64), default=8, show_default=True)
@click.option(
    "--open/--no-open", "browse", default=None, help="Default: open a browser from a terminal."
)
@reading_options
def serve(
    host: str,
    port: int,
    allow_host: tuple[str, ...],
    max_upload: int,
    max_queue: int,
    browse: bool | None,
    **choices: Any,
) -> None:
    """Read, check and correct documents in a browser."""
    from abetka.viewer.server import serve

    browse = sys.stdout.isatty() if browse is None else browse
    serve(Options(**choices), host, port, allow_host, max_upload, max_queue, browse, say)


COMMANDS = (ocr, inspect, serve)
