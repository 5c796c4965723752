"""Runs a look-aside workload against a real redis-server that is short of memory, and captures it with MONITOR."""
import itertools
import random
import socket
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class RedisRun:
    capture: Path
    hit_rate: float
    keys_held: int


class Client:
    def __init__(self, path: Path) -> None:
        connection = socket.socket(socket.AF_UNIX)
        deadline = time.monotonic() + 10
        while connection.connect_ex(str(path)) != 0:
            if time.monotonic() > deadline:
                raise TimeoutError("redis-server did not start")
            time.sleep(0.05)
        self.stream = connection.makefile("rwb")

    def send(self, command: str) -> str | None:
        self.stream.write(command.encode() + b"\r\n")
        self.stream.flush()
        line = self.stream.readline().decode().strip()
        if not line.startswith("$"):
            return line[1:]
        return None if line == "$-1" else self.stream.read(int(line[1:]) + 2).decode()

    def figure(self, name: str) -> int:
        return int((self.send("INFO") or "").split(f"\n{name}:")[1].split()[0])


def run_redis(folder: Path, policy: str, reads: int = 600_000) -> RedisRun:
    path, capture = folder / "redis.sock", folder / "monitor.txt"
    draws = random.Random(1)
    keys = draws.choices(range(100_000), cum_weights=list(itertools.accumulate(rank**-0.9 for rank in range(1, 100_001))), k=reads)
    server = ["redis-server", "--port", "0", "--unixsocket", str(path), "--save", "", "--maxmemory", "12mb", "--maxmemory-policy", policy]
    with subprocess.Popen(server, stdout=subprocess.DEVNULL, cwd=folder) as running, open(capture, "w") as output:
        try:
            client = Client(path)
            monitor = subprocess.Popen(["redis-cli", "-s", str(path), "monitor"], stdout=output, stderr=subprocess.DEVNULL)
            while capture.stat().st_size == 0 and monitor.poll() is None:
                time.sleep(0.05)
            held = []
            for step, key in enumerate(keys):
                if client.send(f"GET key:{key:06}") is None:
                    client.send(f"SET key:{key:06} {'v' * 500}" + " EX 10" * (key % 4 == 0))
                if step % 100 == 0:
                    client.send(f"DEL key:{draws.choice(keys):06}")
                if step % 5000 == 0 and client.figure("evicted_keys") > 0:
                    held.append(int(client.send("DBSIZE") or 0))
            hit_rate = client.figure("keyspace_hits") / reads
            client.send("SHUTDOWN NOSAVE")
            monitor.wait()
        finally:
            running.kill()
    return RedisRun(capture, hit_rate, round(statistics.median(held)))
