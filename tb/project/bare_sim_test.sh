#!/usr/bin/env bash
# Usage: bare_sim_test.sh SIM WORK
# make sim as a newcomer runs it: under a path with a space, with only a compiler, Verilator and Check.
# To save time, SIM and Verilator's runtime are copied in. The test builds only one RTL library and one small program.
set -eu
suite=bare-sim work=$2
. tb/harness/checks.sh
unset MAKEFLAGS MFLAGS MAKELEVEL T CAPTURES
checkout="$work/my keys/izkey"

mkdir -p "$checkout/build/rtl" "$work/bin"
cp -Rp Makefile cmodel constraints examples mk rtl synth tb tools .ci "$checkout"
cp "$1" "$checkout/build"
cp "$(dirname "$1")/rtl/libverilated.so" "$checkout/build/rtl"

# A copy of each folder on the PATH, less the programs of the other rows of needs.txt.
bare_path=$(echo "$PATH" | tr : '\n' | while read -r folder; do
    [ -d "$folder" ] || continue
    copy=$(mktemp -d "$work/bin/XXXXXX")
    find "$(realpath "$folder")" -mindepth 1 -maxdepth 1 -exec ln -s -t "$copy" {} +
    printf '%s:' "$copy"
done)$work/bin
for tool in pkgconf apt-get $(sed -n '/^verilator \|^make /!s/.*command -v \([a-z][^ ]*\)$/\1/p' mk/needs.txt); do
    rm -f "$work"/bin/*/"$tool"
done
bare_make() { PATH=$bare_path make -C "$checkout" "$@"; }

check "make sim passes" gives 0 ' passed, 0 failed, 1 skipped' bare_make sim T='[st][ia]g*/*read*_id'
check "it says what it skipped" grep 'sigrok *skipped: sigrok-cli is not installed' "$work/stdout"
libraries() (cd "$checkout/build/rtl" && echo ./*.so)
check "it builds only the library that those tests load" prints './libtag.so ./libverilated.so' libraries

# in_junit XPATH
in_junit() { xmllint --xpath "$1" "$checkout/build/junit.xml"; }
passes=$(sed -n 's/ passed, 0 failed.*//p' "$work/stdout")
check "junit.xml has each test that passed, with its time" prints "$passes" in_junit 'count(//testcase[not(*) and @time >= 0])'
check "and the one skipped, with the reason" prints 'sigrok-cli is not installed' in_junit 'string(//testcase[@classname="sigrok"]/skipped)'

sed 's/load_on *<= /&!/' rtl/iz2804.v >"$checkout/rtl/iz2804.v"
check "an edit of the RTL is in the very next run" gives 2 'Error' bare_make sim T=the_known_frames_repeat_with_no_gap.0
check "whose failure gives its file and line" grep '^  at tb/sim/test_tag.c:[1-9]' "$work/stdout"
check "as junit.xml does, with the text" prints true in_junit \
    'contains(//failure, "load_on is") and contains(//failure, "test_tag.c:") and /*/@failures = 1'
cp rtl/iz2804.v "$checkout/rtl"

check "a run that skips all fails, and says why" \
    gives 2 'every chosen test was skipped: sigrok-cli is not installed' bare_make sim T=sigrok/
check "so does one with no captures" gives 2 'every chosen test was skipped: no CAPTURES' bare_make sim T=captures/
check "and a soak" gives 2 'every chosen test was skipped' bare_make soak T=sigrok/
echo 'void *suite_create(const char *); int main(void) { return !suite_create(""); }' >"$checkout/small.c"
check "Check links without pkg-config" bare_make --eval "small: ; \$(CC) small.c \$(CHECK_LIBS) -o small" small
check "make test says at once that it cannot run there" gives 2 'path has no space' bare_make test
check "elsewhere, it requires sigrok" gives 2 ' sigrok' env PATH="$bare_path" INSTALL=no make test
check "a shell suite with no check fails" gives 1 'nothing was tested' \
    env suite=empty work="$work/empty" bash -c '. tb/harness/checks.sh; finish'
finish
