# shellcheck shell=sh
# Functions that read and write the flash, for programmer.sh. Neither iceprog nor icesprog notices a
# flash that does not answer, so these functions check for that. After a failure, $trouble is one of:
#   usb        the programmer failed
#   silent     the flash did not answer
#   protected  it answered, but did not keep what was written
#   unsteady   no two reads agreed
# Source it with the programmer's name in $programmer and a folder for its files in $out.
: "${programmer:?}" "${out:?}"

failed() {
    trouble=$1
    return 1
}

# iceprog prints the flash's ID and goes on, whatever it was. Its status 3 is a failed verify.
run_iceprog() {
    { iceprog "$@" 2>&1 && echo 0 >"$out/status" || echo $? >"$out/status"; } | tee "$out/iceprog.log" >&2
    if grep -qE '^flash ID: 0x(FF|00)' "$out/iceprog.log"; then
        failed silent
    else
        case $(cat "$out/status") in 0) ;; 3) failed protected ;; *) failed usb ;; esac
    fi
}

# icesprog exits with 0 after most USB errors. It uses stderr only for errors, so we check that.
run_icesprog() {
    { complaints=$(icesprog "$@" 2>&1 >&3) && [ -z "$complaints" ]; } 3>&1 || {
        printf '%s\n' "$complaints" >&2
        failed usb
    }
}

# patiently COMMAND...: tries up to three times. The key may have just started an erase, and the flash
# ignores the programmer until that is done.
patiently() {
    for _ in 1 2 3; do
        "$@" && return
        [ "$trouble" != usb ] || break
    done
    return 1
}

# read_once ADDRESS SIZE FILE
read_once() {
    case $programmer in
    iceprog) run_iceprog -o "$1" -R "$2" "$3" ;;
    icesprog) run_icesprog -r -o "$1" -l "$2" "$3" ;;
    esac && { [ "$(wc -c <"$3")" -eq "$2" ] || failed usb; }
}

# Whether FILE is all FFh or all 00h, which is what a silent flash gives.
is_featureless() {
    [ "$(LC_ALL=C tr -d '\377' <"$1" | wc -c)" -eq 0 ] || [ "$(LC_ALL=C tr -d '\0' <"$1" | wc -c)" -eq 0 ]
}

read_start() {
    patiently read_once 0 4096 "$out/start.bin"
}

# icesprog does not print the flash's ID. To tell a blank journal from a flash that does not answer,
# we look for the bitstream at the flash's start.
shows_a_bitstream() {
    read_start && { ! is_featureless "$out/start.bin" || failed silent; }
}

# read_flash ADDRESS SIZE FILE: reads until two reads in a row agree.
read_flash() {
    patiently read_once "$@" || return
    for _ in 1 2 3; do
        mv "$3" "$3.before"
        patiently read_once "$@" || return
        if cmp -s "$3" "$3.before"; then
            rm "$3.before"
            [ "$programmer" = iceprog ] || ! is_featureless "$3" || shows_a_bitstream
            return
        fi
    done
    failed unsteady
}

# write_once ADDRESS FILE
write_once() {
    case $programmer in
    iceprog) run_iceprog -o "$1" "$2" ;;
    icesprog)
        run_icesprog -w -o "$1" "$2" && read_once "$1" $(($(wc -c <"$2"))) "$out/read-back.bin" || return
        cmp "$2" "$out/read-back.bin" >&2 && return
        if is_featureless "$out/read-back.bin"; then failed silent; else failed protected; fi
        ;;
    esac
}

# write_flash ADDRESS FILE: erases what the file covers, writes it and verifies it.
write_flash() {
    patiently write_once "$@"
}

# erase_flash ADDRESS SIZE: iceprog -e does not verify, and icesprog -e erases the whole chip.
# So this writes FFh instead.
erase_flash() {
    head -c "$2" /dev/zero | LC_ALL=C tr '\0' '\377' >"$out/blank.bin" &&
        write_flash "$1" "$out/blank.bin"
}
