#!/usr/bin/env bash
# Usage: flashing_test.sh BUILD WORK [long]
# Runs make bitstream, make flash and make backup as a user would, on mock tools and a flash image.
# With `long`, it tests both programmers, and tries a fault at each call of the programmer in turn.
set -eu
suite=flashing work=$2 build=$2/build long=${3:-}
. tb/harness/checks.sh
unset MAKEFLAGS BOARD KEY INVERT WIPE BACKUPS
export MOCK="$work"
megabyte=1048576
distinct=tb/hardware/bitstream/distinct.key

# The programs are built already.
mkdir -p "$build/obj" "$work/bin"
cp -Rp "$1/obj/program" "$build/obj"
cp -p "$1/izkey" "$build"

PATH=$work/bin:$PATH
for tool in iceprog icesprog; do
    ln -s "$PWD/tb/hardware/bitstream/mock_programmer.sh" "$work/bin/$tool"
    if [ "$(command -v $tool)" != "$work/bin/$tool" ] || [ ! -x "$work/bin/$tool" ]; then
        echo "$0:$LINENO: $tool is not the mock, and a real programmer must never run" >&2
        exit 1
    fi
done

mock=tb/hardware/bitstream/mock_flow.sh
run() {
    : >"$work/runs"
    make BUILD="$build" YOSYS="$mock yosys" NEXTPNR="$mock nextpnr" ICEPACK="$mock icepack" "$@"
}

# builds TEXT SETTING...: the icestick's parameters then include TEXT.
bin=$build/icestick/izkey.bin
builds() {
    text=$1
    shift
    run bitstream BOARD=icestick "$@" && grep -F -e "$text" "$bin"
}

# edit SED_SCRIPT: makes my.key from distinct.key, dated long ago.
key=$work/my.key
edit() {
    sed "$1" $distinct >"$key"
    touch -t 200001010000 "$key"
}

starts_afresh() {
    edit "$1"
    builds STAMP KEY="$key" && lacks $fingerprint "$bin"
}

boards='icestick icebreaker upduino icesugar icesugar-nano'
for target in bitstream flash backup; do
    check "make $target with no BOARD lists the boards" gives 2 "$boards" run $target
done
check "an unknown BOARD lists the boards" gives 2 "no board 'ice.*'. The boards are: $boards" \
    run bitstream BOARD='ice.*'
check "with no KEY it says that it takes the example" gives 0 examples/example.key run bitstream BOARD=icestick
check "and does" grep -F "ROM_ID 56'h000000FBC52B02" "$bin"

# FNV-1a of 02 A1 B2 C3 D4 E5 F6 and the 256 bytes, computed outside this project. Never change it.
fingerprint=DDCC2D0F185D7F1A
edit ''
check "the stamp is that of record format 1" \
    builds "STAMP 176'h${fingerprint}02A1B2C3D4E5F69D3C5A71E82000 " KEY="$key"
edit '1s/.*/; Another comment./'
: >"$work/syntheses"
check "a comment keeps the fingerprint" builds $fingerprint KEY="$key"
check "and needs no rebuild" test ! -s "$work/syntheses"
edit 's/0x9D/0x11/; s/= 32$/= 16/'
check "a new tag rebuilds, from an old file too, and keeps the fingerprint" \
    builds "${fingerprint}02A1B2C3D4E5F6113C5A71E81000 " KEY="$key"
check "a new ROM code changes it" starts_afresh 's/E5F6/E5F7/'
check "a new last byte changes it" starts_afresh 's/ 66$/ 00/'
check "INVERT=1 rebuilds" builds 'INVERT 1' KEY="$key" INVERT=1
check "INVERT=yes is refused" gives 2 'INVERT must be 0 or 1' run bitstream BOARD=icestick INVERT=yes

odd="$work/it's a \"\$(error expanded)\" \$HOME \`false\`; #1"
cp $distinct "$odd.key"
check "a KEY's path stays text" builds $fingerprint KEY="$odd.key"
check "a missing KEY is named" gives 2 absent.key run bitstream BOARD=icestick KEY="$work/absent.key"
check "and the last key's bitstream is gone" test ! -e "$bin"

fill() {
    head -c "$2" /dev/zero | LC_ALL=C tr '\0' "$1"
}

# An old bitstream of Os, the owner's data, a journal with one record, and more of the owner's data.
record=tb/program/fixtures/record-v1.bin
fill '\377' $megabyte >"$work/blank"
{ cat $record && fill J $((megabyte - $(wc -c <$record))); } >"$work/journal"
{ fill O 104090 && fill U $((megabyte - 104090)) && cat "$work/journal" && fill U $megabyte; } >"$work/used"

# holds ADDRESS FILE
holds() {
    cmp -i "$1:0" -n "$(wc -c <"$2")" "$work/flash" "$2"
}

on_used_board() {
    cp "${image:-$work/used}" "$work/flash"
    run BOARD="$board" KEY=$distinct BACKUPS="$odd" "$@"
}

# The same without make, for the sweeps. The bitstream is the one that was built last.
quickly() {
    action=$1
    shift
    cp "$work/used" "$work/flash" && : >"$work/runs"
    env BOARD="$board" BACKUPS="$odd" "$@" synth/programmer.sh "$action" "$build"
}

# is_flashed JOURNAL: the new bitstream and that journal are there, and the rest is as it was.
is_flashed() {
    holds 0 "$build/$board/izkey.bin" && holds $megabyte "$1" &&
        cmp -i 131072 -n $((megabyte - 131072)) "$work/flash" "$work/used" &&
        cmp -i $((2 * megabyte)) "$work/flash" "$work/used"
}

# flashes JOURNAL SETTING...
flashes() {
    journal=$1
    shift
    on_used_board flash "$@" && is_flashed "$journal"
}

# Wherever a wipe is cut, it says so, and either the journal is whole or blank or no key can start.
survives_cuts() {
    quickly flash WIPE=1 || return 1
    head -c 4096 "$work/blank" >"$work/no-bitstream"
    last=$(wc -l <"$work/runs")
    # The first run only looks for the board.
    gives 1 'nothing was changed' quickly flash WIPE=1 MOCK_FAULT=cut MOCK_FAULT_AT=1 &&
        [ "$(wc -l <"$work/runs")" -eq 1 ] && holds $megabyte "$work/journal" || return 1
    for cut in $(seq 2 "$last"); do
        gives 1 'Run this again, with WIPE=1' quickly flash WIPE=1 MOCK_FAULT=cut MOCK_FAULT_AT="$cut" || return 1
        holds $megabyte "$work/journal" || holds $megabyte "$work/blank" ||
            holds 0 "$work/no-bitstream" || return 1
    done
}

refuses_untouched() {
    gives 2 "$@" && [ ! -s "$work/runs" ]
}

backups_are() {
    [ "$(find "$odd" -mindepth 1 -maxdepth 1 | wc -l)" -eq "$1" ] || return 1
    for backup in "$odd"/*/journal.bin; do
        cmp "$backup" "$work/journal" || return 1
    done
}

backs_up_twice() {
    rm -rf "$odd"
    on_used_board backup && on_used_board backup >"$work/said" && backups_are 2 &&
        cmp "$work/flash" "$work/used"
}

backs_up_through_faults() {
    rm -rf "$odd"
    for fault in high fades; do
        for at in 1 2; do
            quickly backup MOCK_FAULT=$fault MOCK_FAULT_AT=$at || return 1
        done
    done
    backups_are 4
}

backs_up_a_blank_journal() (
    image=$work/unsaved
    { head -c $megabyte "$work/used" && cat "$work/blank"; } >"$image"
    rm -rf "$odd"
    on_used_board backup && cmp "$odd"/*/journal.bin "$work/blank"
)

wipes_through_a_busy_flash() {
    quickly flash WIPE=1 || return 1
    for at in $(seq "$(wc -l <"$work/runs")"); do
        quickly flash WIPE=1 MOCK_FAULT=high MOCK_FAULT_AT="$at" && is_flashed "$work/blank" || return 1
    done
}

# is_found_protected ADDRESS SETTING...
is_found_protected() (
    trap 'rm -f "$work/protected"' EXIT
    echo "$1" >"$work/protected"
    shift
    gives 1 write-protected quickly flash "$@"
)

follows_the_advice() {
    echo 0 >"$work/protected"
    gives 2 'plug it in again' on_used_board flash && sh -c "$(sed -n 's/.*, run: //p' "$work/stderr")" &&
        flashes "$work/journal"
}

printed_line_converts() {
    sh -c "$(grep ' convert ' "$work/said")" && "$build/izkey" show "$odd"/*/backup.key
}

is_private() {
    git init -q "$odd" && prints '' git -C "$odd" status --porcelain && rm -rf "$odd/.git" &&
        prints '' find "$odd" -perm /077
}

for board in ${long:+icestick} icesugar; do
    check "$board: make flash keeps the journal" flashes "$work/journal"
    check "$board: WIPE=1 erases it" flashes "$work/blank" WIPE=1
    check "$board: the old key cannot write after the wipe" flashes "$work/blank" WIPE=1 MOCK_BUSY=yes
    check "$board: an interrupted wipe revives no old record" survives_cuts
    check "$board: a second backup leaves the first, and the flash" backs_up_twice
    check "$board: the printed line makes a key file" printed_line_converts
    check "$board: neither Git nor other users see a backup" is_private
    check "$board: a cut backup fails" gives 2 'no backup' on_used_board backup MOCK_FAULT=cut
    for level in high low; do
        check "$board: a flash that is silent and $level gives no backup" \
            gives 2 'The flash did not answer' on_used_board backup MOCK_FAULT=$level
    done
    check "$board: nor does one that dies halfway" \
        gives 1 'The flash did not answer' quickly backup MOCK_FAULT=dies MOCK_FAULT_AT=1
    check "$board: nor a key that keeps saving" gives 1 'off its reader' quickly backup MOCK_BUSY=yes
    check "$board: and they leave nothing behind" backups_are 2
    check "$board: a blank journal is no silent flash" backs_up_a_blank_journal
    check "$board: a silent flash is not called flashed" \
        gives 1 'The flash did not answer' quickly flash WIPE=1 MOCK_FAULT=high
    check "$board: a protected flash is named" is_found_protected 0
    check "$board: so is a protected journal" is_found_protected $megabyte WIPE=1
    if [ -n "$long" ]; then
        check "$board: a backup outlasts a fault in either read" backs_up_through_faults
        check "$board: a wipe outlasts a busy flash in any run" wipes_through_a_busy_flash
    fi
done
check "WIPE=0 keeps the journal" flashes "$work/journal" WIPE=0
check "WIPE=no is refused" refuses_untouched 'WIPE must be 0 or 1' on_used_board flash WIPE=no
check "a bad KEY wipes nothing" refuses_untouched README.md on_used_board flash WIPE=1 KEY=README.md
check "no backup goes where make clean deletes" \
    refuses_untouched 'make clean' on_used_board backup BACKUPS="$build/kept"
check "icesugar: a silent flash points to the jumpers" gives 1 J3 quickly backup MOCK_FAULT=high

board=upduino
check "the advice for a protected flash works" follows_the_advice
check "upduino: a USB failure names its ID" gives 1 0403:6014 quickly flash MOCK_FAULT=cut
check "upduino: flashing warns of the swapped labels" gives 0 'labels swapped' on_used_board flash
check "and of the serial port" grep 'Never open its serial port' "$work/stdout"
check "and says to plug it in again" grep 'plug it in again' "$work/stdout"
# shellcheck disable=SC2016 # awk's fields
check "each hint has a board or programmer, and an occasion" prints '' awk '
    /^#/ { next }
    NR == FNR { known[$1]; known[$5]; next }
    !($1 in known && $2 ~ /^(usb|silent|protected|after|flashed)$/)' synth/boards.txt synth/hints.txt

# shellcheck disable=SC2088 # the ~ is for make, as dash leaves it
backs_up_at_home() {
    mkdir "$work/home" && cp $distinct "$work/home/my.key" &&
        HOME=$work/home on_used_board flash backup 'KEY=~/my.key' 'BACKUPS=~/safe' &&
        cmp "$work"/home/safe/*/journal.bin "$work/journal" && [ ! -e ./~ ]
}
check "KEY and BACKUPS may start with ~" backs_up_at_home

mkdir "$work/only-awk"
ln -s "$(command -v awk)" "$work/only-awk"
check "a missing icesprog comes with its address and packages" gives 1 \
    'wuxx/icesugar and put it on your PATH. That needs the packages libhidapi-dev' \
    env PATH="$work/only-awk" BOARD=icesugar synth/programmer.sh check
finish
