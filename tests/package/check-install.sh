#!/usr/bin/env bash
# check-install.sh BUILD_DIR COMPILER: installs into a scratch folder, builds the example there and validates the rest.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix=$scratch/prefix

cmake --install "$1" --prefix "$prefix"
cmake -S "$here" -B "$scratch/build" -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_COMPILER="$2"
cmake --build "$scratch/build"
echo 7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1 >"$scratch/pages"
diff <("$scratch/build/example" "$scratch/pages") <(printf 'fifo 15\nlru 12\nbelady 9\n')
"$prefix/bin/cachescope-cli" --version
cc -O2 -shared -fPIC -I"$prefix/include" "$prefix/share/doc/cachescope/docs/examples/my_clock.c" -o "$scratch/my_clock.so"
diff <("$prefix/bin/cachescope-cli" mrc "$scratch/pages" --plugin "$scratch/my_clock.so" --policy my-clock) \
    <("$prefix/bin/cachescope-cli" mrc "$scratch/pages" --policy clock | sed 's/^clock/my-clock/')
if [ "$(uname -m)" = x86_64 ]; then
    # Only the recorder names functions.
    "$prefix/bin/cachescope-cli" record -o "$scratch/true.csrec" -- true
    "$prefix/bin/cachescope-cli" cpu "$scratch/true.csrec" --by function --top 1
fi

if [ -x "$prefix/bin/cachescope" ]; then
    desktop-file-validate "$prefix"/share/applications/*.desktop
    # AppStream 1.0 wants a home page, and the project has none. Version 0.16 rejects an --override of that tag.
    appstreamcli validate --no-net "$prefix"/share/metainfo/*.xml | tee "$scratch/issues" ||
        [ "$(awk '/^[EW]: / { print $3 }' "$scratch/issues")" = url-homepage-missing ]
    XDG_DATA_DIRS=$prefix/share update-mime-database "$prefix/share/mime"
    grep 'application/x-cachescope-analysis:\*.cachescope' "$prefix/share/mime/globs2"
fi
