"""Follows CacheScope's advice on a real redis-server, and times a capture beside redis-cli."""
import csv
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator


@dataclass(frozen=True)
class Case:
    mix: str
    policy: str = "allkeys-lru"
    starts_warm: bool = False

    def __str__(self) -> str:
        return f"{self.mix}, {self.policy}" + ", warm" * self.starts_warm


CASES = [Case("strings"), Case("hashes"), Case("mixed"), Case("pinned", "volatile-lru"), Case("mixed", "allkeys-lfu"),
         Case("mixed", starts_warm=True), Case("pinned", "volatile-lru", starts_warm=True)]
CAPTURED_LIMIT = 8 << 20


def ask(socket: Path, *words: str) -> str:
    return subprocess.run(["redis-cli", "-s", str(socket), *words], capture_output=True, text=True).stdout


def wait_for(socket: Path, command: str, answer: str) -> None:
    deadline = time.monotonic() + 10
    while answer not in ask(socket, *command.split()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"redis-server did not answer {command} with {answer}")
        time.sleep(0.05)


@contextmanager
def server(limit: int = 0, policy: str = "noeviction") -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        socket = Path(folder) / "socket"
        options = ["--port", "0", "--unixsocket", str(socket), "--save", "", "--maxmemory", str(limit), "--maxmemory-policy", policy]
        with subprocess.Popen(["redis-server", *options], stdout=subprocess.DEVNULL, cwd=folder) as running:
            try:
                wait_for(socket, "PING", "PONG")
                yield socket
            finally:
                running.kill()


@contextmanager
def monitored(socket: Path, command: list[str], output: Path) -> Iterator[None]:
    with open(output, "w") as file, subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL) as monitor:
        try:
            wait_for(socket, "CLIENT LIST", "cmd=monitor")
            yield
        finally:
            monitor.send_signal(signal.SIGINT)


def play(traffic: Path, socket: Path, case: Case, seed: int) -> float:
    return float(subprocess.run([sys.executable, traffic, socket, case.mix, str(seed)], capture_output=True, text=True, check=True).stdout)


def warm_up(traffic: Path, socket: Path, case: Case) -> None:
    if case.starts_warm:
        play(traffic, socket, case, 1)
        ask(socket, "CONFIG", "RESETSTAT")


def follow_advice(program: str, traffic: Path, case: Case, capture: Path) -> tuple[str, list[tuple[float, int, float]]]:
    """The capture's own check, and for a target below and one above: the target, the limit and the real hit rate there."""
    with server(CAPTURED_LIMIT, case.policy) as socket:
        warm_up(traffic, socket, case)
        with monitored(socket, [program, "capture", f"unix:{socket}", "-o", str(capture)], capture.with_suffix(".out")):
            captured = play(traffic, socket, case, 1)
    check, outcomes = "", []
    for target in (captured - 0.04, captured + 0.04):
        advice = subprocess.run([program, "advise", capture, "--hit-rate", f"{target:.4f}"], capture_output=True, text=True, check=True)
        check = advice.stderr.splitlines()[0].split(": ", 2)[2]
        limit = int(next(csv.DictReader(advice.stdout.splitlines()))["maxmemory"])
        with server(limit, case.policy) as socket:
            warm_up(traffic, socket, case)
            outcomes.append((target, limit, play(traffic, socket, case, 2)))
    return check, outcomes


def requests_a_second(program: str | None, folder: Path) -> tuple[float, float]:
    """What redis-benchmark reaches beside a capture, or else redis-cli; and the seconds until that has caught up."""
    with server() as socket:
        command = [program, "capture", f"unix:{socket}", "-o", str(folder / "fast.cscap")] if program else ["redis-cli", "-s", str(socket), "monitor"]
        with monitored(socket, command, folder / "fast.out"):
            rates = subprocess.run(["redis-benchmark", "-s", str(socket), "-t", "set,get", "-n", "500000", "-r", "100000", "-d", "100", "-P", "16", "-q"],
                                   capture_output=True, text=True, check=True).stdout
            ended = time.monotonic()
            while not re.search(r"omem=0 .*cmd=monitor", ask(socket, "CLIENT", "LIST")):
                time.sleep(0.01)
            return min(float(rate) for rate in re.findall(r"([0-9.]+) requests per second", rates)), time.monotonic() - ended
