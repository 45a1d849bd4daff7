import subprocess
import sys
from types import SimpleNamespace

import pytest
from fatal_pages import fatal_on_some_pages
from support import LINES, command, native_pdf, scanned_pdf

from abetka.batch import cluster, pool
from abetka.batch.local import run_locally
from abetka.batch.pool import TASKS_PER_WORKER
from abetka.batch.tasks import PageTask
from abetka.options import Options
from abetka.sources.input import Input


def tasks(count):
    return (PageTask(Input("book.pdf"), number, Options()) for number in range(1, count + 1))


def test_a_dead_worker_costs_only_its_page():
    outcomes = [str(outcome) for outcome in run_locally(tasks(14), 2, fatal_on_some_pages)]
    died = "book.pdf: page {}: the worker reading it died"
    assert outcomes == [died.format(n) if n in (3, 4, 11) else str(n) for n in range(1, 15)]


def test_workers_start_from_a_process_that_has_run_the_network(cli, tmp_path):
    (tmp_path / "book.pdf").write_bytes(scanned_pdf(*LINES))
    for jobs in ("2", "3"):  # Each leaves a session with threads of its own behind.
        assert cli("ocr", tmp_path / "book.pdf", "--pages", "1", "-j", jobs)[1] == LINES[0] + "\n"
    assert cli("ocr", tmp_path / "book.pdf", "-j", "2")[1] == "\n\f".join(LINES) + "\n"


def test_pages_are_taken_only_a_few_ahead():
    source = tasks(1000)
    outcomes = run_locally(source, 2, fatal_on_some_pages)
    assert next(outcomes) == 1
    outcomes.close()
    assert next(source).number <= 2 * TASKS_PER_WORKER + 2


def test_a_cluster_that_loses_a_worker_gives_the_local_result(tmp_path):
    distributed = pytest.importorskip("distributed")
    (tmp_path / "client").mkdir()
    (tmp_path / "client/book.pdf").write_bytes(scanned_pdf(*LINES * 6))
    reading = command("ocr", "book.pdf", "-f", "json")
    local = subprocess.run(reading, cwd=tmp_path / "client", capture_output=True, check=True).stdout
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address=None
    ) as scheduler:
        address = scheduler.scheduler_address
        # The workers run in another folder, where the input's name means nothing.
        start = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            address,
            "--nthreads=1",
            "--no-nanny",
            "--no-dashboard",
            "--host=127.0.0.1",
        ]
        workers = [
            subprocess.Popen(start, cwd=tmp_path, stderr=subprocess.DEVNULL) for _ in range(2)
        ]
        try:
            with distributed.Client(scheduler) as client:
                client.wait_for_workers(2, timeout=60)
            with subprocess.Popen(
                [*reading, "--scheduler", address], cwd=tmp_path / "client", stdout=-1
            ) as run:
                beginning = b"".join(run.stdout.readline() for _ in range(3))
                workers[0].kill()
                assert beginning + run.stdout.read() == local
            assert run.returncode == 0
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_without_workers_is_reported_and_waited_for(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CHECK_SECONDS", 0.05)
    task, notes = PageTask(Input("a.pdf", native_pdf("Лист")), 1, Options()), []
    with distributed.LocalCluster(
        n_workers=0,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
    ) as empty:

        def note(message):
            notes.append(message)
            empty.scale(1)

        (page,) = cluster.run_on_cluster([task], empty.scheduler_address, note)
    assert page.text == "Лист" and len(notes) == 1 and "no workers" in notes[0]


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    started = []

    def executor(workers, *_):
        started.append(workers)
        raise InterruptedError

    monkeypatch.setattr(pool, "ProcessPoolExecutor", executor)
    monkeypatch.setattr(pool, "sys", SimpleNamespace(platform="win32", modules={}))
    monkeypatch.setenv("OPENCV_FOR_THREADS_NUM", "1")
    with pytest.raises(InterruptedError):
        next(run_locally(tasks(200), 128))
    assert started == [61]
