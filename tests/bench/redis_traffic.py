#!/usr/bin/env python3
"""redis_traffic.py SOCKET MIX SEED: acts for 12 seconds as an application that caches in Redis, and prints its hit rate.

MIX is strings, hashes, mixed or pinned. The last also stores keys with no TTL, for a volatile policy.
"""
import random
import socket
import sys
import time
import zlib

TICKS, TICKS_A_SECOND, READS_A_TICK = 2400, 200, 20
KINDS = {"strings": "s", "hashes": "h", "mixed": "sssshhaa", "pinned": "s"}
KEYS_OF_KIND = {"s": 40_000, "h": 8_000, "a": 3_000}


def text_for(name: str, typical: int) -> str:
    """From a quarter to four times the typical length, and always the same for one name."""
    return "x" * int(typical * 4 ** (zlib.crc32(name.encode()) / 2**31 - 1))


def refill_of(key: str) -> list[str]:
    if key.startswith("s"):
        return [f"SETEX {key} 900 {text_for(key, 1000)}"]
    if key.startswith("h"):
        return [f"HSET {key} f{field} {text_for(f'{key}/{field}', 100)}" for field in range(10)] + [f"EXPIRE {key} 900"]
    return []


def main(path: str, mix: str, seed: str) -> None:
    connection = socket.socket(socket.AF_UNIX)
    connection.connect(path)
    stream = connection.makefile("rwb")

    def ask(commands: list[str]) -> list[bool]:
        """Whether each command found its key. Every reply is one line."""
        stream.write("".join(command + "\r\n" for command in commands).encode())
        stream.flush()
        return [stream.readline() != b":0\r\n" for _ in commands]

    draws = random.Random(seed)
    for number in range(2000 if mix == "pinned" else 0):
        ask([f"SET pinned{number} {text_for(str(number), 1000)}"])
    found: list[bool] = []
    start = time.monotonic()
    for tick in range(TICKS):
        # A fourth power makes the low numbers popular.
        kinds = draws.choices(KINDS[mix], k=READS_A_TICK)
        keys = list(dict.fromkeys(f"{kind}{int(KEYS_OF_KIND[kind] * draws.random() ** 4)}" for kind in kinds))
        hits = ask([("HLEN " if key.startswith("h") else "STRLEN ") + key for key in keys])
        ask([command for key, hit in zip(keys, hits) if not hit for command in refill_of(key)])
        found += hits
        time.sleep(max(0.0, start + tick / TICKS_A_SECOND - time.monotonic()))
    print(f"{sum(found) / len(found):.4f}")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
