import json
import os
import pty
import signal
import subprocess

import pytest
from PIL import Image
from support import LINES, SAMPLE, TEXT, command, native_pdf, run_python, saved, scan, scanned_pdf

from abetka import models


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.pdf").write_bytes(native_pdf(*LINES))
    return tmp_path


def names(folder):
    return sorted(
        path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()
    )


def test_help_imports_nothing_heavy():
    code = "import sys; from abetka.cli import run; run(['--help'])"
    code += "; print({'numpy', 'PIL'} & set(sys.modules))"
    assert run_python(code).endswith("set()\n")


def test_standard_input_to_standard_output_in_any_locale():
    run = subprocess.run(
        command("ocr", "-"),
        input=saved(scan()),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (run.returncode, run.stdout.decode(), run.stderr) == (0, TEXT + "\n", b"")


def test_pages_and_the_format_from_the_extension(cli, here):
    assert cli("ocr", "a.pdf", "--pages", "2,4", "-o", "out.json") == (0, "", "")
    assert [page["number"] for page in json.loads((here / "out.json").read_bytes())["pages"]] == [
        2,
        4,
    ]
    assert cli("ocr", "out.json")[1] == f"{LINES[1]}\n\f{LINES[3]}\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        (b"", "empty"),
        (b"plain words", "not a PDF"),
        (b"\x89PNG\r\n\x1a\n\0", "cut off"),
        (b"%PDF-1.7\n1 0", "cut off"),
    ],
)
def test_a_bad_file_gets_one_line(cli, here, content, cause):
    if content is not None:
        (here / "bad.png").write_bytes(content)
    code, out, err = cli("ocr", "bad.png", "-o", "out.txt")
    assert (code, out, err.count("\n")) == (3, "", 1)
    assert err.startswith("abetka: bad.png: ") and cause in err
    assert not (here / "out.txt").exists()


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["--pages", "9"], 2),
        (["-l", "fr"], 2),
        (["-o", "x.xyz"], 2),
        (["--nonsense"], 2),
        (["a.pdf", "-f", "json"], 2),
        (["--ocr", "always", "--model", "a.pdf"], 6),
        (["--ocr", "always", "--model", "missing.onnx"], 6),
        (["--ocr", "always", "--engine", "detector", "--model", models.FOLDER / "reader.onnx"], 6),
        (["-o", "a.pdf"], 7),
        (["-o", "a.pdf/x.txt"], 7),
    ],
)
def test_exit_codes(cli, arguments, code):
    result, _, err = cli("ocr", "a.pdf", *arguments)
    assert (result, err.count("\n")) == (code, 1)


def test_a_batch_goes_on_past_a_bad_file(cli, here):
    (here / "in/deep").mkdir(parents=True)
    for name, content in {
        "b.pdf": b"%PDF-",
        "x.pdf": native_pdf("one"),
        "x.png": saved(scan()),
        "deep/x": native_pdf("two"),
        "notes.md": b"hi",
    }.items():
        (here / "in" / name).write_bytes(content)
    code, _, err = cli("ocr", "in", "-o", "out/")
    assert code == 3 and "b.pdf" in err and "passed over 1 file" in err
    assert names(here / "out") == ["deep/x.txt", "x.pdf.txt", "x.png.txt"]
    assert (here / "out/x.png.txt").read_text("utf-8") == TEXT + "\n"


def test_outputs_overwrite_neither_inputs_nor_each_other(cli, here):
    (here / "other").mkdir()
    (here / "other/a.pdf").write_bytes(native_pdf("other"))
    before = (here / "a.pdf").read_bytes()
    assert cli("ocr", "a.pdf", "other/a.pdf", "-f", "pdf", "-o", ".")[0] == 0
    assert names(here) == ["a-2.pdf", "a-3.pdf", "a.pdf", "other/a.pdf"]
    assert (here / "a.pdf").read_bytes() == before


def test_skip_existing(cli, here):
    (here / "b.pdf").write_bytes(native_pdf("new"))
    (here / "a.txt").write_text("kept")
    assert cli("ocr", "a.pdf", "b.pdf", "-o", "./", "--skip-existing")[0] == 0
    assert [(here / name).read_text() for name in ("a.txt", "b.txt")] == ["kept", "new\n"]


def test_jobs_keep_the_order(cli):
    expected = "\f".join(line + "\n" for line in LINES * 3)
    assert (
        cli("ocr", *["a.pdf"] * 3, "-j", "3")[1]
        == cli("ocr", *["a.pdf"] * 3, "-j", "1")[1]
        == expected
    )


@pytest.mark.parametrize("stop", ["interrupt", "close"])
def test_ctrl_c_and_a_closed_pipe_are_quiet(here, stop):
    (here / "s.pdf").write_bytes(scanned_pdf())
    with subprocess.Popen(
        command("ocr", *["s.pdf"] * 400),
        stdout=-1,
        stderr=-1,
        start_new_session=True,
        # A shell's background job ignores Ctrl-C, and its children would too.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT) if stop == "interrupt" else process.stdout.close()
        assert (process.wait(60), process.stderr.read().strip()) == (
            130 if stop == "interrupt" else 141,
            b"",
        )


def test_a_terminal_gets_a_progress_bar():
    ours, theirs = pty.openpty()
    subprocess.run(
        command("ocr", "a.pdf", "-o", "out/"),
        stderr=theirs,
        check=True,
        env=os.environ | {"TERM": "xterm"},
    )
    assert b"4/4" in os.read(ours, 1 << 16)


def test_a_wrong_checksum_is_refused(monkeypatch, here):
    (here / "SUMS").write_text(f"{'0' * 64}  detector.onnx\n")
    monkeypatch.setattr(models, "CHECKSUMS", here / "SUMS")
    with pytest.raises(models.ModelError, match="checksum"):
        models.shipped.__wrapped__("detector.onnx")


def test_inspect_draws_stages_and_crops(cli, here):
    assert cli("inspect", SAMPLE, "-o", "seen/x.png", "--stages", "--crops", "crops")[0] == 0
    assert {"x-p1-2-lines.png", "x-p1-3-strips.png", "x-p1-4-upright.png"} < set(
        names(here / "seen")
    )
    assert (0, 158, 115) in {
        colour for _, colour in Image.open(here / "seen/x.png").getcolors(1 << 24)
    }
    assert (here / "crops/sample-p1-0001.gt.txt").read_text(
        "utf-8"
    ) == "Міська бібліотека запрошує\n"
    assert cli("ocr", "crops/sample-p1-0001.png")[1] == "Міська бібліотека запрошує\n"
