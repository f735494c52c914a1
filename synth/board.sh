# shellcheck shell=sh
# What the board scripts share. Sourcing it looks $BOARD up in boards.txt.
# The scripts' files may hold a key's passwords, so only their owner may read them.
umask 077

fail() {
    printf '%s\n' "$*" >&2
    exit 1
}

# switch NAME VALUE: prints 0 or 1.
switch() {
    case $2 in
    '' | 0) echo 0 ;;
    1) echo 1 ;;
    *) fail "$1 must be 0 or 1, not '$2'." ;;
    esac
}

# pin PORT: the FPGA's pin, if the board has that port.
pin() {
    awk -v port="$1" '$1 == "set_io" && $(NF - 1) == port { print $NF }' "constraints/$BOARD.pcf"
}

# The macros that fit izkey_top to the board.
board_macros() {
    [ -n "$(pin clk)" ] || echo -DOWN_OSCILLATOR
    [ -n "$(pin led_activity)" ] || echo -DONE_LED
    case $leds in
    low) echo -DLEDS_LIT_LOW ;;
    # Channels 0 to 2 are the SG48's pins 39 to 41.
    rgb) echo "-DACTIVITY_RGB=$(($(pin led_activity) - 39)) -DUNSAVED_RGB=$(($(pin led_unsaved) - 39))" ;;
    esac
}

boards=$(awk '/^[a-z]/ { printf " %s", $1 }' synth/boards.txt)
[ -n "${BOARD:-}" ] || fail "Add BOARD=name to the command. The boards are:$boards"
export BOARD
# shellcheck disable=SC2034 # for the scripts that source this
read -r _ device package leds programmer <<ROW
$(awk '/^[a-z]/ && $1 == ENVIRON["BOARD"]' synth/boards.txt)
ROW
[ -n "$device" ] || fail "There is no board '$BOARD'. The boards are:$boards"
