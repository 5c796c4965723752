#!/usr/bin/env python3
"""Checks the sources against the table of folders in docs/architecture.md.

With --list, also prints the files that name each large feature from outside its folders.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIRST_TO_NAME_FLAGS = "engine/session/messages"
MOST_FILES_NAMING_A_FEATURE = 10
# By the name of a large feature's folders: the words by which code, comments and messages name it.
FEATURE_WORDS = {
    "stores": re.compile(
        # Store alone is also a write to memory, in valgrind's names and in the format "load-store".
        r"(?<![_.R])(?<!load)Store(?![ds])"
        r"|store(?:Rules|Playback)|[Rr]edis|[Kk]ey-?[Vv]alue|\b(?:[Aa]|[Tt]he) store\b|/stores/"
    ),
    "programs": re.compile(r"[Pp]rocessor|Recording|ProgramRun|/programs/"),
}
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


def feature_of(path: Path) -> str | None:
    """The large feature in whose folders a path, relative to the root, lies."""
    return next((feature for feature in FEATURE_WORDS if feature in path.parts), None)


def files_naming(feature: str, paths: list[Path]) -> list[Path]:
    outside = [path for path in paths if feature_of(path.relative_to(ROOT)) != feature]
    return [path.relative_to(ROOT) for path in outside if FEATURE_WORDS[feature].search(path.read_text())]


def faults_in(path: Path, folders: list[str], flags: set[str]) -> Iterator[str]:
    folder = str(path.parent.relative_to(ROOT))
    if folder not in folders:
        yield "its folder is not in the table"
        return
    rank = folders.index(folder)
    text = path.read_text()
    for included in re.findall(r'#include "([^"]+)"', text):
        # An include of a large feature is checked by counting the files that name it.
        if "/" in included and not feature_of(Path(included)) and str(Path(included).parent) not in folders[: rank + 1]:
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
    paths = [path for top in ("engine", "ui", "app") for path in sources(top)]
    faults = [f"{path.relative_to(ROOT)}: {fault}" for path in paths for fault in faults_in(path, folders, flags)]
    for feature in FEATURE_WORDS:
        naming = files_naming(feature, paths)
        listing = f"{len(naming)} files name the feature {feature} from outside:" + "".join(f"\n  {p}" for p in naming)
        if len(naming) > MOST_FILES_NAMING_A_FEATURE:
            faults.append(listing)
        elif "--list" in sys.argv[1:]:
            print(listing)
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
