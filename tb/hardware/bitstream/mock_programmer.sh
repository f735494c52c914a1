#!/bin/sh
# Stands in for iceprog or icesprog, whichever it is called as, on the image $MOCK/flash.
# Its options follow iceprog's help and the source of icesprog 1.1b, and it refuses any other. Like the
# real programs, it never checks that the flash answered. iceprog verifies a write, and icesprog does not.
#
#   MOCK_BUSY        the old key, whose bitstream starts with an O, saves whenever it is let run
#   MOCK_FAULT       cut     the USB link fails halfway; icesprog then complains, but exits with 0
#                    high    the flash ignores commands and reads FFh, as when it is absent or erasing
#                    low     the same, reading 00h
#                    fades   it answers at first, and is high from halfway
#                    dies    it fades, and is high in all later runs
#   MOCK_FAULT_AT    the number of the one run that has the fault; otherwise all have it
#   $MOCK/protected  if it exists, the address from which the flash ignores writes
set -eu
tool=${0##*/} flash=$MOCK/flash address=0 size='' action='write'
echo "$tool $*" >>"$MOCK/runs"
run=$(($(wc -l <"$MOCK/runs")))
fault=''
[ "${MOCK_FAULT_AT:-$run}" != $run ] || fault=${MOCK_FAULT:-}
[ "${MOCK_FAULT:-}" != dies ] || [ $run -le "$MOCK_FAULT_AT" ] || fault=high

case $tool in
iceprog) options=o:R:p block=65536 padding='\377' ;;
icesprog) options=rwo:l: block=4096 padding='\0' ;;
esac
while getopts "$options" option; do
    case $option in
    o) address=$OPTARG ;;
    R) size=$OPTARG action='read' ;;
    l) size=$OPTARG ;;
    r) action='read' ;;
    w) action='write' ;;
    p) rm -f "$MOCK/protected" && exit ;;
    *) exit 1 ;;
    esac
done
shift $((OPTIND - 1))
[ $# = 1 ] && [ $((address % block)) = 0 ] || exit 1
file=$1

fill() { head -c "$2" /dev/zero | LC_ALL=C tr '\0' "$1"; }
put() { dd of="$flash" bs="$block" seek=$(($1 / block)) conv=notrunc 2>/dev/null; }

let_the_key_run() {
    if [ -n "${MOCK_BUSY:-}" ] && head -c 1 "$flash" | grep -q O; then
        echo "saved $run" | put 1048576
    fi
}

[ $action = read ] || size=$(($(wc -c <"$file")))
# The flash takes part in the first `heard` bytes of the transfer.
heard=$(((size + block - 1) / block * block)) id='0xEF 0x40 0x18 0x00' idle='\377'
case $fault in
cut | fades | dies) heard=$((size / 2)) ;;
high) heard=0 id='0xFF 0xFF 0xFF 0xFF' ;;
low) heard=0 id='0x00 0x00 0x00 0x00' idle='\0' ;;
esac

read_flash() {
    tail -c +$((address + 1)) "$flash" | head -c $((heard < size ? heard : size))
    [ $heard -ge "$size" ] || fill $idle $((size - heard))
}

write_flash() {
    if [ -e "$MOCK/protected" ] && [ "$address" -ge "$(cat "$MOCK/protected")" ]; then
        return
    fi
    { cat "$file" && fill "$padding" "$block"; } | head -c $heard | put "$address"
}

if [ "$tool" = iceprog ]; then
    let_the_key_run
    printf 'init..\ncdone: high\nreset..\ncdone: low\nflash ID: %s\n' "$id" >&2
fi
if [ $action = read ]; then read_flash >"$file"; else write_flash; fi

if [ "$tool" = icesprog ]; then
    [ "$fault" != cut ] || echo 'iCELink CMD_RAM_READ failed.' >&2
    echo 'done'
elif [ "$fault" = cut ]; then
    let_the_key_run
    printf 'Read error.\nABORT.\n' >&2
    exit 2
elif [ $action = write ] && ! read_flash | cmp -s - "$file"; then
    # Debian's leaves the FPGA in reset.
    printf 'Found difference between flash and file!\nABORT.\n' >&2
    exit 3
fi
let_the_key_run
