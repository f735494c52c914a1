#!/bin/sh
# Usage: BOARD=b [WIPE=1] programmer.sh flash BUILD
#        BOARD=b [BACKUPS=folder] programmer.sh backup BUILD
#        BOARD=b [WIPE=1] programmer.sh check
# Each run of a programmer stops the FPGA, and lets it start again from the flash afterwards.
set -eu
. synth/board.sh
action=$1
wipe=$(switch WIPE "${WIPE:-}")
megabyte=1048576
journal_at=$megabyte journal_size=$megabyte
bitstream_room=131072

# icesprog exits with 0 after most USB errors, but nothing else goes to its stderr.
run_icesprog() {
    { complaints=$(icesprog "$@" 2>&1 >&3) && [ -z "$complaints" ]; } 3>&1 || {
        printf '%s\n' "$complaints" >&2
        return 1
    }
}

# read_flash ADDRESS SIZE FILE
read_flash() {
    case $programmer in
    iceprog) iceprog -o "$1" -R "$2" "$3" ;;
    icesprog) run_icesprog -r -o "$1" -l "$2" "$3" ;;
    esac && [ "$(wc -c <"$3")" -eq "$2" ]
}

# write_flash ADDRESS FILE: erases what the file covers, writes it and verifies it.
write_flash() {
    case $programmer in
    iceprog) iceprog -o "$1" "$2" ;;
    icesprog)
        run_icesprog -w -o "$1" "$2" && read_flash "$1" $(($(wc -c <"$2"))) "$out/read-back.bin" &&
            cmp "$2" "$out/read-back.bin" >&2
        ;;
    esac
}

# erase_flash ADDRESS SIZE: by writing, since iceprog -e verifies nothing and icesprog -e erases all.
erase_flash() {
    head -c "$2" /dev/zero | LC_ALL=C tr '\0' '\377' >"$out/blank.bin" &&
        write_flash "$1" "$out/blank.bin"
}

find_board() {
    read_flash 0 4096 "$out/read-back.bin" ||
        fail "$programmer cannot read $BOARD's flash, and nothing was changed." \
            "Is the board plugged in, and may you use its USB device? See docs/boards.md."
}

# The old bitstream goes first and the new one comes last. So no key can write to the journal while
# it is wiped, or start from an old record that half a wipe has left on top.
flash() {
    find_board
    if [ "$wipe" = 1 ]; then
        { erase_flash 0 $bitstream_room && erase_flash $journal_at $journal_size; } ||
            fail "The wipe did not finish, and the board may not start. Run this again, with WIPE=1."
    fi
    write_flash 0 "$out/izkey.bin" ||
        fail "The bitstream was not written, and the board may not start. Run this again."
    if [ "$wipe" = 1 ]; then
        echo "Flashed $BOARD and wiped its journal: it starts with the key file's contents."
    else
        echo "Flashed $BOARD. If this key was the last to save there, it keeps its data."
    fi
}

quoted() {
    printf "'%s'" "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")"
}

# Each backup has a new folder of its own, which Git ignores wherever it is.
backup() {
    parent=${BACKUPS:-backups}
    case $parent in /*) ;; *) parent=./$parent ;; esac
    mkdir -p "$parent" "$build"
    case $(cd "$parent" && pwd -P)/ in
    "$(cd "$build" && pwd -P)"/*) fail "make clean would delete a backup in $parent. Choose other BACKUPS." ;;
    esac
    folder=$(mktemp -d "$parent/$BOARD-$(date +%Y%m%d-%H%M%S)-XXXXXX")
    trap '[ -f "$folder/journal.bin" ] || rm -r "$folder"' EXIT
    trap 'exit 1' HUP INT TERM
    echo '*' >"$folder/.gitignore"
    read_flash $journal_at $journal_size "$folder/partial" || fail "The journal could not be read, so there is no backup." \
        "Is the board plugged in, and may you use its USB device?"
    mv "$folder/partial" "$folder/journal.bin"
    cat <<TEXT
Saved $folder/journal.bin. It holds passwords in the clear. To make a key file of it:
  $build/izkey convert $(quoted "$folder/journal.bin") $(quoted "$folder/backup.key")
That gives the key that saved last. If the one now on the board has saved nothing, it is an earlier key.
TEXT
}

check() {
    case $programmer in
    iceprog) mk/need.sh iceprog ;;
    icesprog)
        command -v icesprog >/dev/null ||
            fail "$BOARD needs icesprog, which Debian lacks. Build it from tools/src of" \
                "https://github.com/wuxx/icesugar and put it on your PATH."
        ;;
    esac
}

build=${2:-}
out=$build/$BOARD
case $action in
check) check ;;
flash) flash ;;
backup) backup ;;
*) fail "programmer.sh: no action '$action'" ;;
esac
