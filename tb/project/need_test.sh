#!/usr/bin/env bash
# Usage: need_test.sh WORK
# mk/need.sh on made-up machines: a PATH with a few real commands, and mocks of id, sudo and apt-get.
set -eu
suite=need work=$1
. tb/harness/checks.sh
bin=$work/bin

# mock NAME BODY
mock() { printf '#!/bin/sh\n%s\n' "$2" >"$bin/$1" && chmod +x "$bin/$1"; }

# machine UID [apt] [sudo]: it has shellcheck and lacks ngspice.
machine() {
    rm -rf "$bin" && mkdir "$bin" && : >"$work/calls"
    for tool in sh dirname grep tr env cp mkdir tail sed awk; do ln -s "$(command -v $tool)" "$bin/$tool"; done
    mock shellcheck :
    mock id "echo $1"
    [ -z "${2:-}" ] || mock apt-get "echo \"apt-get \$*\" >>'$work/calls'
        echo Unpacking && echo 'E: no room' >&2 && [ -z \"\${FULL:-}\" ] || exit 100
        [ \"\$1\" != install ] || [ -n \"\${BROKEN:-}\" ] || cp '$bin/shellcheck' '$bin/ngspice'"
    [ -z "${3:-}" ] || mock sudo "echo sudo >>'$work/calls'; exec \"\$@\""
}

# need [SETTING...]
need() { env -i PATH="$bin" NEED_LOG="$work/logs/install.log" "$@" mk/need.sh shellcheck ngspice; }

machine 0 apt
check "INSTALL=no lists what is missing" gives 1 "Missing packages: ngspice" need INSTALL=no
check "and installs nothing" test ! -s "$work/calls"
check "an install that brings nothing is noticed" gives 1 "Still missing" need BROKEN=1
check "one that fails shows apt's reason" gives 1 "E: no room" need FULL=1
need_aloud() { need INSTALL=yes 2>&1; }
check "root installs, in one line" prints "Installing ngspice (the log is $work/logs/install.log)" need_aloud
check "and apt's output is kept" grep Unpacking "$work/logs/install.log"
check "only what is missing" grep -x 'apt-get install .*recommends ngspice' "$work/calls"
: >"$work/calls"
check "with all there it says nothing" prints "" need
check "and calls nothing" test ! -s "$work/calls"

machine 1000 apt sudo
check "a user installs" need
check "through sudo" grep -x sudo "$work/calls"
machine 1000 apt
check "with no sudo it gives the command" gives 1 "apt-get install ngspice" need
machine 0
check "with no apt it names the tool" gives 1 "Missing: ngspice." need

# with_verilator ITS_WORDS
with_verilator() { mock verilator "echo '$1'" && env -i PATH="$bin" mk/need.sh verilator; }
machine 0 apt
check "Ubuntu 22.04's Verilator is named as too old" \
    gives 1 "verilator is version 4.038, and izkey needs 5.006 or later" with_verilator 'Verilator 4.038 2020-07-11 rev v4.036-114'
check "with a way to get a newer one" grep oss-cad-suite "$work/stderr"
check "so is one that is just too old" gives 1 "version 5.004" with_verilator 'Verilator 5.004 2022-12-14'
for version in 5.006 5.010 5.48 6.000 10.002 devel; do
    check "version $version passes" with_verilator "Verilator $version"
done
mock yosys "echo 'Yosys 0.9 (git sha1 1979e0b)'"
check "0.9 is older than 0.23" gives 1 "yosys is version 0.9" env -i PATH="$bin" mk/need.sh yosys
check "a tool that is not asked for may be old" env -i PATH="$bin" mk/need.sh shellcheck
mock old-verilator "echo 'Verilator 4.038'"
check "make sim says so before it builds anything" \
    gives 2 "izkey needs 5.006" env -u MAKEFLAGS make sim BUILD="$work/build" VERILATOR="$bin/old-verilator"
check "and nothing is built" test ! -e "$work/build"
finish
