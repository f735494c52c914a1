#!/bin/sh
# Usage: need.sh NAME...
# Checks for the named tools and libraries (rows of needs.txt). On apt systems it installs the
# missing ones unless INSTALL=no; elsewhere it names them and fails.
set -eu
table=$(dirname "$0")/needs.txt

# Sets `names` and `packages` to what is missing.
find_missing() {
    names='' packages=''
    for name in "$@"; do
        row=$(grep "^$name " "$table") || {
            echo "need.sh: $name is not in $table" >&2
            exit 2
        }
        read -r _ package probe <<ROW
$row
ROW
        if ! sh -c "$probe" >/dev/null 2>&1 </dev/null; then
            case " $names " in *" $name "*) continue ;; esac
            names="$names $name"
            packages="$packages $(echo "$package" | tr , ' ')"
        fi
    done
}

find_missing "$@"
[ -n "$names" ] || exit 0

if ! command -v apt-get >/dev/null 2>&1; then
    echo "Missing:$names. Install them and run this again (Debian calls them:$packages)." >&2
    exit 1
fi
echo "Missing packages:$packages" >&2
if [ "${INSTALL:-yes}" = no ]; then
    echo "INSTALL=no: nothing was installed." >&2
    exit 1
fi
as_root=''
if [ "$(id -u)" != 0 ]; then
    as_root=sudo
    command -v sudo >/dev/null 2>&1 || {
        echo "There is no sudo. As root, run: apt-get install$packages" >&2
        exit 1
    }
fi
# An unreachable third-party source must not stop the install, which reports its own failure.
$as_root apt-get update -qq >&2 || true
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages >&2

find_missing "$@"
[ -z "$names" ] || {
    echo "Still missing after the install:$names" >&2
    exit 1
}
