#!/bin/sh
# Usage: unpack.sh FOLDER PACKAGE...
#        unpack.sh FOLDER --with-needs PACKAGE
# Unpacks Debian's packages in FOLDER/root, and installs nothing: that would start a service, change
# the boot loader or bring a whole tool flow. --with-needs adds each package that the one named
# depends on and this machine lacks. The status is 3 if this system does not offer the packages.
set -eu
rm -rf "$1"
mkdir -p "$1"
cd "$1"
shift
with_needs=''
[ "$1" != --with-needs ] || { with_needs=yes && shift; }
wanted=$*

# download [APT OPTION...]
download() {
    packages=$wanted
    [ -z "$with_needs" ] ||
        packages=$(apt-get "$@" --simulate --no-install-recommends install "$wanted" | awk '$1 == "Inst" { print $2 }')
    # shellcheck disable=SC2086 # one word for each package
    [ -n "$packages" ] && apt-get "$@" download $packages
}

# The machine's package lists may be old or absent, and only root can update those.
download_by_fresh_lists() {
    mkdir -p lists/partial
    set -- -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/lists"
    # shellcheck disable=SC2086 # one word for each package
    if apt-get "$@" --error-on=any update && ! apt-cache "$@" show $wanted | grep -q '^Filename:'; then
        is_offered=''
    fi
    download "$@"
}

echo "unpack $wanted"
is_offered=$(command -v apt-get || true)
{ download || download_by_fresh_lists; } >apt.log 2>&1 || {
    rm -rf lists
    [ -n "$is_offered" ] || { echo "This system has no package $wanted." >&2 && exit 3; }
    cat apt.log >&2
    echo "Debian's $wanted could not be downloaded." >&2
    exit 1
}
for package in ./*.deb; do
    dpkg-deb --extract "$package" root
done
rm -rf lists ./*.deb
