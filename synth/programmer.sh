#!/bin/sh
# Usage: BOARD=b [WIPE=1] programmer.sh flash BUILD
#        BOARD=b [BACKUPS=folder] programmer.sh backup BUILD
#        BOARD=b [WIPE=1] programmer.sh check
# Writes the bitstream to a board, backs up its journal, or checks that its programmer is installed.
# Each run of a programmer stops the FPGA, which then restarts from the flash.
set -eu
. synth/board.sh
action=$1 build=${2:-}
out=$build/$BOARD
. synth/flash_access.sh
wipe=$(switch WIPE "${WIPE:-}")
megabyte=1048576
journal_at=$megabyte journal_size=$megabyte
bitstream_room=131072

# hints WHEN
hints() {
    awk -v programmer="$programmer" -v when="$1" '($1 == ENVIRON["BOARD"] || $1 == programmer) && $2 == when {
        sub(/^[^ ]+ +[^ ]+ +/, ""); print }' synth/hints.txt
}

# give_up SENTENCE: explains why a function of flash_access.sh failed, and exits.
give_up() {
    {
        echo "$1"
        case $trouble in
        usb) echo "$programmer could not reach $BOARD. Check that it is plugged in, and that you have permission to use its USB device: see docs/boards.md." ;;
        silent) echo "The flash did not answer. Check that nothing is wired to its pins." ;;
        protected) echo "The flash answers, but does not keep what is written. It is probably write-protected." ;;
        unsteady) echo "The flash gave different data each time. The key may be saving changes, so take the board off its reader. If that does not help, try another USB cable." ;;
        esac
        hints "$trouble"
        [ "$trouble" = usb ] || hints after
    } >&2
    exit 1
}

# No key may run during a wipe: it could write to the journal, or restore an old record from a
# half-erased one. So a wipe erases the old bitstream first, and the new one is written last.
flash() {
    again='Run this again'
    read_start || give_up "$BOARD's flash could not be read, and nothing was changed."
    if [ "$wipe" = 1 ]; then
        again='Run this again, with WIPE=1'
        { erase_flash 0 $bitstream_room && erase_flash $journal_at $journal_size; } ||
            give_up "The wipe did not finish, and the board may not start. $again."
    fi
    write_flash 0 "$out/izkey.bin" || give_up "The bitstream was not written, and the board may not start. $again."
    if [ "$wipe" = 1 ]; then
        echo "Flashed $BOARD and erased its saved data. The key starts with the key file's contents."
    else
        echo "Flashed $BOARD. If this same key was the last to save data on the board, it keeps that data." \
            "Otherwise it starts with the key file's contents."
    fi
    hints after
    hints flashed
}

quoted() {
    printf "'%s'" "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")"
}

# Each backup has a new folder of its own, which Git ignores wherever it is.
backup() {
    parent=${BACKUPS:-backups}
    case $parent in /*) ;; *) parent=./$parent ;; esac
    mkdir -p "$parent"
    case $(cd "$parent" && pwd -P)/ in
    "$(cd "$build" && pwd -P)"/*) fail "make clean would delete a backup in $parent. Name another folder with BACKUPS=." ;;
    esac
    folder=$(mktemp -d "$parent/$BOARD-$(date +%Y%m%d-%H%M%S)-XXXXXX")
    trap '[ -f "$folder/journal.bin" ] || rm -r "$folder"' EXIT
    trap 'exit 1' HUP INT TERM
    echo '*' >"$folder/.gitignore"
    read_flash $journal_at $journal_size "$folder/partial" ||
        give_up "The key's saved data could not be read, so there is no backup."
    mv "$folder/partial" "$folder/journal.bin"
    cat <<TEXT
Saved $folder/journal.bin. It holds passwords in the clear. To make a key file of it:
  $build/izkey convert $(quoted "$folder/journal.bin") $(quoted "$folder/backup.key")
The backup holds the data that was last saved on this board. If the key now on the board has not saved
anything yet, that data belongs to an earlier key, or there is none.
TEXT
    hints after
}

check() {
    case $programmer in
    iceprog) mk/need.sh iceprog ;;
    icesprog)
        command -v icesprog >/dev/null ||
            fail "$BOARD needs icesprog, which Debian lacks. Build it from tools/src of" \
                "https://github.com/wuxx/icesugar and put it on your PATH." \
                "That needs the packages libhidapi-dev, libusb-1.0-0-dev and pkg-config."
        ;;
    esac
}

case $action in
check) check ;;
flash | backup)
    mkdir -p "$out"
    "$action"
    ;;
*) fail "programmer.sh: no action '$action'" ;;
esac
