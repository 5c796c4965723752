#!/usr/bin/env python3
"""Checks the sources against the table of folders in docs/architecture.md."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIRST_TO_NAME_FLAGS = "engine/report"
STRING = re.compile(r'"(?:[^"\\\n]|\\.)*"')


def listed_folders() -> list[str]:
    layout = (ROOT / "docs/architecture.md").read_text().split("## Layout")[1].split("\n## ")[0]
    first_cells = [line.split("|")[1] for line in layout.splitlines() if line.startswith("| `")]
    return [folder for cell in first_cells for folder in re.findall(r"`([^`]+)`", cell)]


def sources(top: str) -> list[Path]:
    return sorted(path for path in (ROOT / top).rglob("*") if path.suffix in (".h", ".cpp", ".c"))


def own_flags() -> set[str]:
    declarations = "".join(path.read_text() for path in sources("app"))
    return set(re.findall(r'(?:[oO]ption|flag)\(\s*"(?:-\w,)?(--[a-z0-9-]+)"', declarations))


def faults_in(path: Path, folders: list[str], flags: set[str]) -> Iterator[str]:
    folder = str(path.parent.relative_to(ROOT))
    if folder not in folders:
        yield "its folder is not in the table"
        return
    rank = folders.index(folder)
    text = path.read_text()
    for included in re.findall(r'#include "([^"]+)"', text):
        if "/" in included and str(Path(included).parent) not in folders[: rank + 1]:
            yield f"includes {included}, which does not come before it in the table"
    if folder.startswith("engine") and "#include <Q" in text:
        yield "includes Qt"
    if folder != "ui/charts" and re.search(r"QChart|Q(Line|Area|Scatter)Series", text):
        yield "names Qt Charts outside ui/charts"
    if rank < folders.index(FIRST_TO_NAME_FLAGS):
        for literal in STRING.findall(re.sub(r"(?m)^\s*//.*", "", text)):
            for flag in sorted(flags.intersection(re.findall(r"--[a-z0-9-]+", literal))):
                yield f"names the flag {flag}; give the problem a Setting or a Choice instead"


def main() -> int:
    folders, flags = listed_folders(), own_flags()
    faults = [
        f"{path.relative_to(ROOT)}: {fault}"
        for top in ("engine", "ui", "app")
        for path in sources(top)
        for fault in faults_in(path, folders, flags)
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
