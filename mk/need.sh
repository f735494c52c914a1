#!/bin/sh
# Usage: need.sh NAME...
# Checks for the named tools and libraries (rows of needs.txt). On apt systems it installs the
# missing ones unless INSTALL=no; elsewhere it names them and fails. apt's output goes to NEED_LOG.
# It also fails if a tool is older than versions.txt allows.
set -eu
table=$(dirname "$0")/needs.txt
log=${NEED_LOG:-build/install.log}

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

# is_older A B: compares two versions of the form 5.006.
is_older() {
    awk -v a="$1" -v b="$2" 'BEGIN { split(a, x, "."); split(b, y, "."); exit !(x[1] == y[1] ? x[2] < y[2] : x[1] < y[1]) }'
}

# A tool that is missing, or prints no version, passes here.
refuse_old_tools() {
    too_old=''
    while read -r name oldest command; do
        case " $* " in *" $name "*) ;; *) continue ;; esac
        version=$(sh -c "$command" 2>/dev/null </dev/null | sed -n '1s/^[^0-9]*\([0-9][0-9]*\.[0-9][0-9]*\).*/\1/p')
        if [ -n "$version" ] && is_older "$version" "$oldest"; then
            echo "This $name is version $version, and izkey needs $oldest or later." >&2
            too_old=yes
        fi
    done <"$(dirname "$0")/versions.txt"
    [ -n "$too_old" ] || return 0
    echo "Debian 12, Ubuntu 24.04 and their successors have one that is new enough. On other systems, unpack" >&2
    echo "https://github.com/YosysHQ/oss-cad-suite-build/releases and put its bin folder first on your PATH." >&2
    exit 1
}

refuse_old_tools "$@"
find_missing "$@"
[ -n "$names" ] || exit 0

if ! command -v apt-get >/dev/null 2>&1; then
    echo "Missing:$names. Install them and run this again (Debian calls them:$packages)." >&2
    exit 1
fi
if [ "${INSTALL:-yes}" = no ]; then
    echo "Missing packages:$packages" >&2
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
mkdir -p "$(dirname "$log")"
echo "Installing$packages (the log is $log)" >&2
# An unreachable third-party source must not stop the install, which reports its own failure.
$as_root apt-get update >"$log" 2>&1 || true
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $packages >>"$log" 2>&1 || {
    tail -n 20 "$log" >&2
    echo "The install failed." >&2
    exit 1
}

find_missing "$@"
[ -z "$names" ] || {
    echo "Still missing after the install:$names" >&2
    exit 1
}
refuse_old_tools "$@"
