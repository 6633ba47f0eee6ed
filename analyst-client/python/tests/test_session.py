import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import gramshare
from gramshare import _session

posix = pytest.mark.skipif(os.name != "posix", reason="It sends signals")


def slope(release, column="age"):
    return gramshare.glm(f"days ~ {column}", release).params.iloc[1]


def test_one_process_serves_every_call_and_is_restarted_if_it_dies(sites):
    expected = slope(sites[0])
    first = _session._client.process
    slope(sites[0])
    assert _session._client.process is first

    first.kill()
    first.wait()
    assert slope(sites[0]) == expected


@posix
def test_an_interrupt_ends_the_work(sites):
    # A shell's background job starts with interrupts ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    expected = slope(sites[0])
    busy = _session._client.process
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()

    with pytest.raises(KeyboardInterrupt):
        while True:
            gramshare.glm(
                "died ~ stage", sites, "binomial", link="probit", draws=100000
            )

    assert busy.poll() is not None
    assert slope(sites[0]) == expected


@posix
def test_threads_and_forks_get_their_own_answers(sites):
    jobs = [(site, column) for site in sites for column in ("age", "sex")]
    expected = [slope(*job) for job in jobs]

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda job: slope(*job), jobs)) == expected
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.starmap(slope, jobs) == expected
    assert slope(*jobs[0]) == expected[0]


@posix
def test_the_client_ends_with_a_parent_that_is_killed():
    script = (
        "import gramshare, os; gramshare.command('--version');"
        "print(gramshare._session._client.process.pid, flush=True);"
        "os.kill(os.getpid(), 9)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True)
    state = ["ps", "-o", "stat=", "-p", str(int(run.stdout))]

    for _ in range(300):
        if subprocess.run(state, capture_output=True).stdout[:1] in b"Z":
            return
        time.sleep(0.1)
    pytest.fail("The client is still running")


@pytest.mark.parametrize("name, value, reason, words", [
    ("JAVA_HOME", os.devnull, "no-java", "Install Java"),
    ("JAVA_OPTS", "-Xmx1k", "client-ended", "heap"),
])
def test_a_java_that_fails_is_named(monkeypatch, name, value, reason, words):
    monkeypatch.setenv(name, value)

    with pytest.raises(gramshare.GramshareError, match=words) as error:
        gramshare.command("--version")

    assert error.value.reason == reason
