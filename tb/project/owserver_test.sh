#!/usr/bin/env bash
# Usage: owserver_test.sh WORK
# No package that make installs has a service, and mk/owserver.sh only unpacks, on a mock of apt-get.
set -eu
suite=owserver work=$1
. tb/harness/checks.sh
bin=$work/bin program=$work/unpacked/owserver

if ! command -v dpkg-deb >/dev/null; then
    echo "owserver: 0 passed, 0 failed, 1 skipped, since this machine has no dpkg"
    exit
fi

# A machine with apt and nothing else.
mkdir "$bin"
for tool in sh awk cat chmod cp dirname dpkg-deb grep ln mkdir realpath rm sed tar tr; do
    ln -s "$(command -v $tool)" "$bin"
done
bare() { env -i PATH="$bin" "$@"; }

# It knows its packages only after an update, if OLD_LISTS is set.
cat >"$bin/apt-get" <<MOCK
#!/bin/sh
echo "\$*" >>'$work/calls'
case \${OLD_LISTS:-}:\$* in
*' update') [ -z "\${OFFLINE:-}" ] && : >lists/fresh ;;
yes:*) [ -e lists/fresh ] && OLD_LISTS='' exec "\$0" "\$@" ;;
*--simulate*) printf 'Inst libow (1)\nInst owserver (1)\nConf owserver (1)\n' ;;
*'download libow owserver') cp '$work'/*.deb . ;;
*) exit 100 ;;
esac
MOCK
chmod +x "$bin/apt-get"

# package NAME FILE SCRIPT
package() {
    mkdir -p "$work/$1/DEBIAN" "$(dirname "$work/$1/$2")"
    printf 'Package: %s\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: none\n' "$1" >"$work/$1/DEBIAN/control"
    printf '#!/bin/sh\n%s\n' "$3" >"$work/$1/$2"
    chmod -R 755 "$work/$1"
    dpkg-deb -Znone --root-owner-group --build "$work/$1" >/dev/null
}
package libow usr/lib/some-linux-gnu/libow 'echo library'
# shellcheck disable=SC2016 # for the mock to expand
package owserver usr/bin/owserver 'PATH=$LD_LIBRARY_PATH libow; echo "$*"'

unpacks() {
    : >"$work/calls"
    bare "$@" mk/owserver.sh "$work/unpacked" && prints "$(printf 'library\n-p 1')" bare "$program" -p 1
}

check "owserver runs from its folder, with its library" unpacks
check "and apt-get only looks and downloads" prints '' sed '/--simulate/d; /^download /d' "$work/calls"
check "old package lists are no obstacle" unpacks OLD_LISTS=yes
check "and stay as they were" grep "Dir::State::Lists=$work/unpacked/.* update" "$work/calls"
check "with no network it says what to do" gives 1 'put an owserver on your PATH' unpacks OLD_LISTS=yes OFFLINE=yes

# All that make would install there.
names=$(awk '/^[a-z]/ { print $1 }' mk/needs.txt)
# shellcheck disable=SC2086 # one word for each name
check "the tool check never asks for it" gives 1 'Missing packages:' bare INSTALL=no mk/need.sh $names
packages=$(sed -n 's/^Missing packages://p' "$work/stderr")
check "by that name" test "${packages#* owserver}" = "$packages"
# shellcheck disable=SC2086 # one word for each package
dpkg-query --listfiles $packages >"$work/files" 2>/dev/null || true
check "nor for a package with a service, of those that are here" lacks '/(init\.d|systemd|cron[.a-z]*)/.' "$work/files"

cp "$work/owserver/usr/bin/owserver" "$bin"
: >"$work/calls"
check "the machine's own owserver is used" bare mk/owserver.sh "$work/unpacked"
check "as it is" prints "$bin/owserver" readlink "$program"
check "with no call of apt-get" test ! -s "$work/calls"
finish
