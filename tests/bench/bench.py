#!/usr/bin/env python3
"""Times whole processes, beside the peers if their commands are given, and checks that the answers agree."""
import argparse
import csv
import json
import os
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Iterator

import redis_run

POLICIES = "lru,fifo,clock,sieve,lfu,arc,s3fifo,belady"
CACHEGRIND_CACHES = {"I1": "32768,8,64", "D1": "49152,12,64", "LL": "8388608,16,64"}
MULTIPLY = """double A[448][448], B[448][448], C[448][448];
int main(void) {
    for (int i = 0; i < 448; i++)
        for (int j = 0; j < 448; j++)
            for (int k = 0; k < 448; k++)
                C[i][j] += A[i][k] * B[k][j];
}
"""
# 20 billion references, of which 5 billion are of data: more than 32 bits can count.
THREADS = """#include <pthread.h>
long counts[4];
__attribute__((noinline)) void count(long own) { counts[own]++; }
static void* work(void* own) {
    for (int i = 0; i < 20000000; i++)
        count((long)own);
    return own;
}
int main(void) {
    pthread_t threads[4];
    for (long own = 0; own < 4; own++)
        pthread_create(&threads[own], 0, work, (void*)own);
    for (long own = 0; own < 4; own++)
        pthread_join(threads[own], 0);
}
"""
ROUNDS = """unsigned table[1 << 20];
int main(void) {
    for (unsigned round = 0; round < 4800; round++)
        for (int i = 0; i < 1 << 20; i += 4) {
            table[i] += round;
            table[i + 1] += round ^ i;
            table[i + 2] += round * i;
            table[i + 3] += 3 * round + i;
        }
}
"""


@dataclass
class Timing:
    seconds: float
    mebibytes: float
    output: str
    earlier: "Timing | None" = None

    def __str__(self) -> str:
        against = f" (earlier build {self.earlier}: {self.seconds / self.earlier.seconds:.2f} of its time)" if self.earlier else ""
        return f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB{against}"

    def column(self, name: str) -> list[float]:
        return [float(row[name]) for row in csv.DictReader(self.output.splitlines())]


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.program = str(options.programs / "cachescope-cli")

    def run_once(self, command: list[str]) -> Timing:
        # GNU time, since a child of this process would count Python's own memory as its peak.
        with open(self.scratch / "output", "w+") as output:
            start = time.perf_counter()
            done = subprocess.run(["time", "-f", "%M", "-o", "peak", *command], stdout=output, stderr=subprocess.DEVNULL,
                                  cwd=self.scratch, env={**os.environ, "OMP_NUM_THREADS": str(self.options.threads)})
            seconds = time.perf_counter() - start
            if done.returncode != 0:
                sys.exit(f"failed: {shlex.join(command)}")
            output.seek(0)
            return Timing(seconds, int((self.scratch / "peak").read_text()) / 1024, output.read())

    def median(self, command: list[str], runs: int = 0) -> Timing:
        # Both sides start with their file in the page cache.
        for word in command:
            if os.path.isfile(word):
                subprocess.run(["cat", word], stdout=subprocess.DEVNULL, check=True)
        # Builds take turns, so that a slow minute of the machine falls on both.
        commands = [command]
        if self.options.earlier and Path(command[0]).parent == self.options.programs:
            commands.append([str(self.options.earlier / Path(command[0]).name), *command[1:]])
        rounds = [[self.run_once(one) for one in commands] for _ in range(runs or self.options.runs)]
        by_build = [[timings[build] for timings in rounds] for build in range(len(commands))]
        own, *earlier = [sorted(timings, key=lambda t: t.seconds)[len(timings) // 2] for timings in by_build]
        if earlier and command[1] in ("mrc", "reuse") and earlier[0].output != own.output:
            print(f"note: the earlier build prints something else for {shlex.join(command[1:])}")
        return replace(own, earlier=earlier[0] if earlier else None)

    def ours(self, arguments: str, trace: Path, runs: int = 0) -> Timing:
        return self.median([self.program, *arguments.split(), str(trace), "--threads", str(self.options.threads)], runs)

    def trace(self, name: str, workload: str) -> Path:
        """The file that was given, or else a generated one of the same shape."""
        path: Path = getattr(self.options, name, None) or self.scratch / name
        if not path.exists():
            subprocess.run([self.program, "generate", *workload.split(), "-o", path], check=True)
        return path.resolve()

    def z20(self) -> Path:
        return self.trace("z20", "zipf --accesses 2e7 --keys 2e6")

    def z5(self) -> Path:
        return self.trace("z5", "zipf --accesses 5e6 --keys 5e5")

    def lackey(self) -> Path:
        return self.trace("lackey", "phases --accesses 3.6e7")

    def programs_to_record(self) -> dict[str, list[str]]:
        """gzip and sort on 3 MB of short words, a matrix multiply, and the sources that were given."""
        draws = random.Random(1)
        words = ["".join(draws.choices("etaoinshrdlu", k=draws.randint(2, 8))) for _ in range(50_000)]
        (self.scratch / "words").write_text("\n".join(draws.choices(words, k=600_000))[:3_000_000])
        programs = {"gzip": ["gzip", "-9", "-k", "-f", "words"], "sort": ["sort", "--parallel=1", "-o", "sorted", "words"],
                    "multiply": self.compiled("multiply", MULTIPLY),
                    "threads": self.compiled("threads", THREADS)}
        for source in self.options.source:
            subprocess.run(["c++", "-O2", "-g", "-pthread", "-o", source.stem, str(source.resolve())], cwd=self.scratch, check=True)
            programs[source.stem] = [f"./{source.stem}"]
        return programs

    def compiled(self, name: str, source: str) -> list[str]:
        (self.scratch / f"{name}.c").write_text(source)
        subprocess.run(["cc", "-O1", "-g", "-o", name, f"{name}.c"], cwd=self.scratch, check=True)
        return [f"./{name}"]

    def cachegrind(self, command: list[str]) -> Timing:
        return self.median(["valgrind", "--tool=cachegrind", "--cache-sim=yes", "--cachegrind-out-file=cachegrind.out",
                            *(f"--{level}={geometry}" for level, geometry in CACHEGRIND_CACHES.items()), *command])

    def cachesim(self, trace: Path, policies: str, capacities: str, our_rates: list[float] | None) -> Timing | None:
        if not self.options.cachesim:
            return None
        peer = self.median([*shlex.split(self.options.cachesim), str(trace), "oracleGeneral", policies, capacities,
                            "--ignore-obj-size", "1", "--num-thread", str(self.options.threads)], self.options.peer_runs)
        rates = rates_of(peer)
        # It prints four decimals.
        if our_rates and (len(rates) != len(our_rates) or any(abs(theirs - own) > 0.000051 for theirs, own in zip(rates, our_rates))):
            sys.exit(f"cachesim disagrees on {policies}: {rates} against {our_rates}")
        return peer


def rates_of(cachesim: Timing) -> list[float]:
    return [float(rate) for rate in re.findall(r"req, miss ratio ([\d.]+)", cachesim.output)]


def report(work: str, own: Timing, peer: Timing | None = None, speedup: float = 1, also: bool = True) -> None:
    if peer is None:
        print(f"{work}: {own}", flush=True)
        return
    ratio = peer.seconds / own.seconds
    print(f"{work}: {own}; baseline {peer}; {ratio:.2f} times its speed, target {speedup:.3g}: "
          f"{verdict(ratio >= speedup and also)}", flush=True)


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def lru_curve(bench: Bench) -> None:
    capacities = ["1000", "200000", "1000000"]
    own = bench.ours("mrc --capacity " + ",".join(capacities), bench.z20())
    peer = None
    if bench.options.iaf:
        peer = bench.median([*shlex.split(bench.options.iaf), str(bench.z20()), *capacities], bench.options.peer_runs)
        if peer.column("misses") != own.column("misses"):
            sys.exit("Increment-and-Freeze disagrees")
    report("LRU curve, Z20", own, peer, 14, peer is not None and own.mebibytes < peer.mebibytes)


def sweep(bench: Bench) -> None:
    capacities = "1000,10000,50000,200000"
    own = bench.ours(f"mrc --policy {POLICIES} --capacity {capacities}", bench.z5())
    report("8 policies at 4 capacities, Z5", own, bench.cachesim(bench.z5(), POLICIES, capacities, own.column("miss_rate")), 100)


def single_policies(bench: Bench) -> None:
    for policy in POLICIES.split(","):
        own = bench.ours(f"mrc --policy {policy} --capacity 200000", bench.z20())
        peer = bench.cachesim(bench.z20(), policy, "200000", own.column("miss_rate"))
        report(f"{policy} at 200,000, Z20", own, peer, 5)
        if policy == "belady":
            whole = bench.ours("mrc --policy belady --capacity all", bench.z20(), bench.options.peer_runs)
            steps = [misses for capacity, misses in zip(whole.column("capacity"), whole.column("misses")) if capacity <= 200000]
            if steps[-1] != own.column("misses")[0]:
                sys.exit("Belady's curve disagrees with its simulation")
            report("Belady at every capacity, Z20", whole, peer, 1 / 1.5)


def other_policies(bench: Bench) -> None:
    """Their rules differ from libCacheSim's in the ways that docs/policies.md lists, so the rates are shown, not required."""
    for policy in "lfuda random 2q lirs wtinylfu gdsf slru hyperbolic lhd lecar cacheus qdlp".split():
        own = bench.ours(f"mrc --policy {policy} --capacity 200000", bench.z20(), 3)
        peer = bench.cachesim(bench.z20(), policy, "200000", None)
        rates = f", missing {own.column('miss_rate')[0]:.4f} against {rates_of(peer)[0]:.4f}" if peer else ""
        report(f"{policy} at 200,000, Z20{rates}", own, peer, 5)
    for policy in "mru belady-bypass lru-k mq clockpro car wtinylfu:adaptive=1 lru:admit=tinylfu".split():
        report(f"{policy} at 200,000, Z20", bench.ours(f"mrc --policy {policy} --capacity 200000", bench.z20(), 3))


def plugin(bench: Bench) -> None:
    twin = bench.ours("mrc --policy clock --capacity 200000", bench.z20())
    own = bench.ours(f"mrc --plugin {bench.options.programs / 'my_clock.so'} --policy my-clock --capacity 200000", bench.z20())
    if own.column("misses") != twin.column("misses"):
        sys.exit("the example plugin disagrees with clock")
    report("the example plugin at 200,000, Z20, against clock", own, twin, 1 / 2)


def text(bench: Bench) -> None:
    report("reuse, lackey, against wc -l", bench.ours("reuse", bench.lackey()), bench.median(["wc", "-l", str(bench.lackey())]), 1 / 8)


def reading(bench: Bench) -> None:
    layouts = {
        "din": ("", "{op} {offset:x}"),
        "MSR": ("", "{ticks},web,{op},Read,{offset},4096,90"),
        "webcachesim": ("", "{row} {key} {size}"),
        "table": ("time,key,size,op\n", "{row},user:{key},{size},get"),
        "web log": ("", 'h - - [02/Mar/2020:09:30:00 +0100] "GET /a/{key} HTTP/1.1" 200 {size} "-" "agent"'),
        "JSON lines": ("", '{{"time":{row},"method":"GET","uri":"/a/{key}","status":200,"bytes":{size}}}'),
    }
    draws = random.Random(1)
    keys = [int(200_000 * draws.random() ** 3) for _ in range(1_000_000)]
    for name, (header, line) in layouts.items():
        rows = "".join(line.format(row=row, key=key, op=row % 3, offset=4096 * key, size=100 + key % 9000,
                                   ticks=128166400000000000 + row) + "\n" for row, key in enumerate(keys))
        path = bench.scratch / "rows"
        path.write_text(header + rows * 5)
        # The first release reads no JSON.
        command = ["env"] * (name == "JSON lines") + [bench.program, "info", str(path), "--threads", str(bench.options.threads)]
        report(f"info, 5 million rows, {name}", bench.median(command))


def methods(bench: Bench) -> None:
    for name, trace, limit in [("lackey", bench.lackey(), ""), ("Z5's first 500,000", bench.z5(), "--limit 500000")]:
        timings = {method: bench.ours(f"reuse --method {method} {limit}", trace, 3) for method in ["fast", "tree", "stack"]}
        if len({timing.output for timing in timings.values()}) != 1:
            sys.exit("the methods disagree")
        for method, timing in timings.items():
            report(f"reuse --method {method}, {name}", timing)


def real_traces(bench: Bench) -> None:
    for trace in bench.options.trace:
        report(f"all policies at 1% and 10%, {trace.name}", bench.ours("mrc --policy all --capacity 1%,10%", trace.resolve()))


def sampling(bench: Bench) -> None:
    capacities = ",".join(str(50_000 * step) for step in range(1, 36, 2))
    for policy in ["lru", "fifo", "arc", "s3fifo", "belady"]:
        exact, sampled = (bench.ours(f"mrc --policy {policy} --capacity {capacities} --sample {rate}", bench.z20(), 1) for rate in [1, 0.01])
        error = statistics.mean(abs(a - b) for a, b in zip(exact.column("miss_rate"), sampled.column("miss_rate")))
        print(f"{policy} sampled at 0.01, Z20: mean absolute error {error:.4f}, target 0.01: {verdict(error <= 0.01)}; {sampled}", flush=True)


def medians(runs: list[Timing]) -> dict[str, float]:
    figures = [json.loads(run.output) for run in runs]
    return {key: statistics.median(one[key] for one in figures) for key in figures[0]} if figures else {}


def window(bench: Bench) -> None:
    for name, trace in [("Z20", bench.z20()), ("lackey", bench.lackey()), *((path.name, path.resolve()) for path in bench.options.trace)]:
        runs = [bench.median([str(bench.options.programs / "bench_window"), str(trace)], 1) for _ in range(bench.options.peer_runs)]
        figures = medians(runs)
        if earlier := medians([run.earlier for run in runs if run.earlier]):
            print(f"window, {name}, earlier build: {json.dumps(earlier)}")
        for key, target in [("first_chart", 200), ("stall", 50), ("slider_p95", 16), ("exact", 2000), ("stop", 100),
                            ("export_stall", 50),
                            ("table_gap", 1000), ("every_curve", 1000)]:
            print(f"window, {name}, {key}: {figures[key]:.1f} ms, target {target}: {verdict(figures[key] <= target)}")
        print(f"window, {name}: the worst draft is off by {figures['draft_error']:.2f} points on average, target 1: "
              f"{verdict(figures['draft_error'] <= 1)}; refined {figures['refined']:.0f} ms after the slider")
        reads = json.loads(bench.run_once([str(bench.options.programs / "bench_window"), "--read", str(trace)]).output)
        slowing = reads["with"] / reads["without"] - 1
        print(f"window, {name}: the table's estimates slow reading by {slowing:.0%}, target 25%: {verdict(slowing <= 0.25)}")
        allowed = (16 * figures["accesses"] + 64 * figures["keys"]) / 1024
        # Qt alone is more than that for a short trace.
        judged = f", target {allowed / 1024:.0f}: {verdict(figures['peak_kib'] <= allowed)}" if figures["accesses"] >= 1e7 else ""
        print(f"window, {name}: read in {figures['loading']:.0f} ms; peak {figures['peak_kib'] / 1024:.0f} MiB{judged}", flush=True)


def export(bench: Bench) -> None:
    own = bench.median([str(bench.options.programs / "cachescope"), str(bench.z20()), "--export", "charts"], bench.options.peer_runs)
    report("the exact export of Z20, against one point of Belady", own, bench.cachesim(bench.z20(), "belady", "200000", None), 1 / 1.5)


def slow_programs(bench: Bench) -> Iterator[tuple[str, list[str], Timing]]:
    """The programs that take cachegrind over a second, each with that time."""
    for name, command in bench.programs_to_record().items():
        peer = bench.cachegrind(command)
        if peer.seconds > 1:
            yield name, command, peer
        else:
            print(f"{name}: left out, since cachegrind takes {peer}", flush=True)


def processor(bench: Bench) -> None:
    recording = bench.scratch / "run.csrec"
    for name, command, peer in slow_programs(bench):
        recorded = bench.median([bench.program, "record", "-o", recording.name, "--", *command])
        same = bench.ours("cpu " + " ".join(f"--{level.lower()} {geometry}" for level, geometry in CACHEGRIND_CACHES.items()), recording, 1)
        theirs = [int(count) for count in (bench.scratch / "cachegrind.out").read_text().split("summary:")[1].split()]
        references, misses = sum(theirs[0::3]), sum(theirs[1::3])
        if abs(sum(same.column("misses")[:3]) - misses) > 0.005 * misses:
            sys.exit(f"cachegrind disagrees on {name}: {misses} first-level misses against {same.column('misses')[:3]}")
        by_line = bench.ours("cpu --cpu zen5 --by line", recording)
        print(f"{name}: {references / 1e6:.0f} million references in {recording.stat().st_size / 2**20:.0f} MiB")
        report(f"record, {name}", recorded, peer, 1 / 1.3)
        report(f"cpu, the same three caches, {name}", same, peer, 1 / 2)
        report(f"cpu --by line, four caches and the TLB, {name}", by_line, peer, 1 / 1.5, by_line.mebibytes < 1024)
        geometries = bench.ours("cpu --cpu zen5 --geometries", recording, 1)
        report(f"cpu --geometries, {name}", geometries, peer, 1 / 5)
        for view, baseline in [("processor-misses", by_line), ("processor-ways", geometries), ("processor-reuse", by_line)]:
            exported = bench.median([str(bench.options.programs / "cachescope"), recording.name, "--cpu", "zen5", "--export", "tables",
                                     "--export-views", view, "--threads", str(bench.options.threads)], bench.options.peer_runs)
            report(f"exporting {view} against cpu, {name}", exported, baseline, 1 / 1.3, exported.mebibytes < 512)


def diagnosis(bench: Bench) -> None:
    recording = bench.scratch / "run.csrec"
    for name, command, peer in slow_programs(bench):
        report(f"record, {name}", bench.median([bench.program, "record", "-o", recording.name, "--", *command]), peer, 1 / 1.3)
        diagnosed = bench.ours("diagnose --cpu zen5", recording)
        report(f"diagnose, {name}", diagnosed, peer, 1 / 3, diagnosed.mebibytes < 1024)


def window_on_recording(bench: Bench, arguments: list[str], runs: int) -> dict[str, float]:
    figures = medians([bench.run_once([str(bench.options.programs / "bench_window"), *arguments]) for _ in range(runs)])
    print(f"  {figures['references'] / 1e6:.0f} million references; the tables are exact after {figures['tables']:.0f} ms; a change of "
          f"processor is drafted in {figures['drafted']:.0f} ms, off by {figures['draft_error']:.2f} points at the first level; "
          f"LRU's sketch is off by up to {figures['sketch_error']:.2f} points")
    figures["peak"] = figures["peak_kib"] / 1024
    for work, key, unit, target in [("first figures", "first", "ms", 1000), ("the Overview drafted", "sketched", "ms", 2000),
                                    ("longest stall", "stall", "ms", 50), ("peak memory", "peak", "MiB", 1024)]:
        print(f"  {work}: {figures[key]:.0f} {unit}, target {target}: {verdict(figures[key] <= target)}", flush=True)
    return figures


def recording_window(bench: Bench) -> None:
    for name, command, peer in slow_programs(bench):
        print(f"window, recording {name}; cachegrind {peer}")
        figures = window_on_recording(bench, ["--record", shlex.join(command)], bench.options.peer_runs)
        for work, key, most in [("the tab whole and exact", "whole", 2.5), ("LRU exact", "lru", 4)]:
            times = figures[key] / 1000 / peer.seconds
            print(f"  {work}: {figures[key]:.0f} ms, {times:.2f} times cachegrind's, target {most}: {verdict(times <= most)}", flush=True)


def long_recording(bench: Bench) -> None:
    command = bench.compiled("rounds", ROUNDS)
    bench.run_once([bench.program, "record", "-o", "long.csrec", "--", *command])
    print("window, opening a long recording")
    figures = window_on_recording(bench, ["long.csrec"], 1)
    print(f"  the tab whole and exact: {figures['whole'] / 1000:.0f} s; LRU exact: {figures['lru'] / 1000:.0f} s", flush=True)


def stores(bench: Bench) -> None:
    trace = bench.trace("store", "store --accesses 2e7 --keys 2e6")
    for policy in ["lru", "s3fifo", "lfu"]:
        plain = bench.ours(f"mrc --policy {policy} --capacity 200000", trace)
        report(f"{policy} at 200,000, 20 million commands with TTLs, against the plain run",
               bench.median(["env", bench.program, "mrc", str(trace), "--key-value", "--policy", policy, "--capacity", "200000",
                             "--threads", str(bench.options.threads)]), plain, 1 / 3)


def redis(bench: Bench) -> None:
    def follow(case: redis_run.Case) -> str:
        check, outcomes = redis_run.follow_advice(bench.program, bench.options.traffic, case, bench.scratch / f"{case}.cscap")
        return f"{case}: {check}" + "".join(f"\n  asked for {target:.1%}, was told {limit / 2**20:.1f} MiB and got {real:.1%}; target 1.5 points: "
                                            f"{verdict(abs(real - target) <= 0.015)}" for target, limit, real in outcomes)

    # The traffic mostly waits for its clock.
    with ThreadPoolExecutor(bench.options.threads) as pool:
        for text in pool.map(follow, redis_run.CASES):
            print(text, flush=True)


def capture_speed(bench: Bench) -> None:
    rounds = [[redis_run.requests_a_second(program, bench.scratch) for program in (bench.program, None)] for _ in range(bench.options.runs)]
    (ours, our_lag), (theirs, their_lag) = [[statistics.median(pair[side][figure] for pair in rounds) for figure in (0, 1)] for side in (0, 1)]
    print(f"redis-benchmark beside a capture: {ours:,.0f} a second, caught up after {our_lag:.2f} s; beside redis-cli monitor: {theirs:,.0f} "
          f"and {their_lag:.2f} s; target, as good within a tenth: {verdict(ours >= 0.9 * theirs and our_lag <= their_lag + 0.1)}", flush=True)


def billion(bench: Bench) -> None:
    program = shlex.quote(bench.program)
    for policies in ["lru", "lru,fifo,arc,belady"]:
        for accesses in ["1e8", "1e9"]:
            line = (f"{program} generate zipf --accesses {accesses} --keys 2e6 | "
                    f"{program} mrc - --policy {policies} --capacity 200000 --memory 2GiB --threads {bench.options.threads}")
            timing = bench.median(["sh", "-c", line], 1)
            if timing.column("accesses")[0] != float(accesses):
                sys.exit("accesses were lost")
            report(f"{policies} on {accesses} accesses in 2 GiB", timing)


PARTS: dict[str, Callable[[Bench], None]] = {
    part.__name__: part for part in [lru_curve, sweep, single_policies, other_policies, plugin, text, reading, methods, real_traces, sampling, window, export,
                                     processor, diagnosis, recording_window, stores, redis, capture_speed, billion, long_recording]}
ONLY_BY_NAME = ["billion", "long_recording"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"default: all but {' and '.join(ONLY_BY_NAME)}; from {', '.join(PARTS)}")
    parser.add_argument("--programs", type=lambda path: Path(path).resolve(), required=True, help="the build's bin folder")
    parser.add_argument("--earlier", type=lambda path: Path(path).resolve(), help="another build's bin folder, to time in turn")
    for name in ["z20", "z5", "lackey"]:
        parser.add_argument(f"--{name}", type=Path, help="the workload's file (default: a generated one, as text)")
    parser.add_argument("--trace", type=Path, nargs="+", default=[], help="further traces to time")
    parser.add_argument("--source", type=Path, nargs="+", default=[], help="further C++ programs to record and simulate")
    parser.add_argument("--traffic", type=Path, default=Path(__file__).with_name("redis_traffic.py"), help="another script with the arguments of redis_traffic.py")
    parser.add_argument("--cachesim", help="libCacheSim's cachesim command")
    parser.add_argument("--iaf", help="a command that takes FILE CAPACITY... and prints capacity,misses as CSV")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--peer-runs", type=int, default=3, help="for the peers and other slow runs")
    options = parser.parse_args()
    if (options.cachesim or options.iaf) and not (options.z20 and options.z5):
        parser.error("the peers need --z20 and --z5 as oracleGeneral files")
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown parts: {', '.join(unknown)}")
    if not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for part in options.parts or [name for name in PARTS if name not in ONLY_BY_NAME]:
            PARTS[part](bench)


if __name__ == "__main__":
    main()
