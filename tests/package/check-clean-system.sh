#!/usr/bin/env bash
# check-clean-system.sh [SUITE [ROOT]]: runs the README's two commands in a clean Debian SUITE (trixie by default), and
# fails if either fails or the build warns. A ROOT that is given is kept, and the next run builds only what has changed.
# It needs root and debootstrap. The mirror is $DEBIAN_MIRROR, or else the one that this system's apt uses.
set -euo pipefail
repository=$(cd "$(dirname "$0")/../.." && pwd)
suite=${1:-trixie}

fail() {
    echo "$*" >&2
    exit 1
}

apt_mirror() {
    # shellcheck disable=SC2016 # apt expands the field.
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 2>/dev/null | sed -n 1p
}

create_root() {
    [ -z "$(ls -A "$root")" ] || fail "$root is neither empty nor a $suite root that this script completed."
    local mirror=${DEBIAN_MIRROR:-$(apt_mirror)}
    [ -n "$mirror" ] || fail "apt knows of no Debian mirror. Run apt-get update, or set DEBIAN_MIRROR."
    isolated debootstrap --variant=minbase "$suite" "$root" "$mirror"
    # Installing redis-server would otherwise start it on the host's network.
    printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
    chmod +x "$root/usr/sbin/policy-rc.d"
    mkdir "$tree"
    touch "$log" "$completed"
}

# Unchanged files keep their time stamps. Changed ones get new ones, since the original's may be older than the build.
copy_tracked_files() {
    local file
    local -A tracked
    git -C "$repository" ls-files -z | {
        while IFS= read -r -d '' file; do
            [ -f "$repository/$file" ] || continue
            tracked[$file]=1
            cmp -s "$repository/$file" "$tree/$file" || install -D "$repository/$file" "$tree/$file"
            chmod --reference="$repository/$file" "$tree/$file"
        done
        while IFS= read -r -d '' file; do
            [ -n "${tracked[$file]:-}" ] || rm "$tree/$file"
        done < <(find "$tree" -path "$tree/build" -prune -o -type f -printf '%P\0')
    }
}

# An output that is up to date would not repeat its warnings. Ninja names each on the line before its messages.
remove_outputs_that_warned() {
    awk -v warning="$warning" '/^\[[0-9]+\/[0-9]+\] / { output = $NF } output && $0 ~ warning { print output }' "$log" |
        while IFS= read -r output; do
            [ ! -f "$tree/build/$output" ] || rm "$tree/build/$output"
        done
}

# The mounts and processes of these namespaces end with the command, however it ends.
isolated() {
    unshare --mount --pid --kill-child --mount-proc "$@"
}

in_root() {
    echo "== $*"
    # shellcheck disable=SC2016 # The inner shell expands them.
    isolated env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LANG=C.UTF-8 sh -ec '
        mount -t proc proc "$0/proc"
        mount -t sysfs -o ro sysfs "$0/sys"
        mount -t tmpfs tmpfs "$0/dev/shm"
        mount -t devpts -o newinstance,ptmxmode=666 devpts "$0/dev/pts"
        chroot "$0" env --chdir=/cachescope "$@"' "$root" "$@" </dev/null 2>&1 | tee -a "$log"
}

[ "$(id -u)" = 0 ] || fail "This needs root."
command -v debootstrap >/dev/null || fail "This needs debootstrap."
if [ -n "${2:-}" ]; then
    mkdir -p "$2"
    root=$(realpath "$2")
else
    # /tmp may be too small, or forbid device files.
    root=$(mktemp -d /var/tmp/cachescope-root.XXXXXX)
    trap 'rm -rf --one-file-system "$root"' EXIT
    # apt downloads as a user of its own.
    chmod 755 "$root"
fi
tree=$root/cachescope
log=$root/cachescope.log
completed=$root/cachescope.$suite
warning=': [Ww]arning: |^CMake (Deprecation )?Warning|^AutoMoc warning'

[ -f "$completed" ] || create_root
copy_tracked_files
remove_outputs_that_warned
: >"$log"
rm -rf "$tree/build/charts"

problems=()
in_root ./run || problems+=("./run failed.")
[ -n "$(ls -A "$tree/build/charts" 2>/dev/null)" ] || problems+=("./run exported no charts.")
in_root ./run test || problems+=("./run test failed.")
if warnings=$(grep -E "$warning" "$log"); then
    sort <<<"$warnings" | uniq -c >&2
    problems+=("Warnings: $(wc -l <<<"$warnings").")
fi
[ ${#problems[@]} = 0 ] || fail "On $suite: ${problems[*]}"
echo "On $suite, both commands passed with no warning."
