#!/bin/sh
# Stands in for iceprog or icesprog, whichever it is called as, on the image $MOCK/flash.
# It takes only options that iceprog's help and icesprog 1.1b's source give these meanings.
#
#   MOCK_BUSY     the old key, whose bitstream starts with an O, saves whenever a run's end lets it start
#   MOCK_CUT_AT   the run with this number stops halfway
#   MOCK_QUIRK    icesprog exits with 0 though it "complains" of USB errors, or "drops" a write
set -eu
tool=${0##*/} flash=$MOCK/flash address=0 size='' reads=''
echo "$tool $*" >>"$MOCK/runs"

case $tool in
iceprog) options=o:R: block=65536 padding='\377' ;;
icesprog) options=rwo:l: block=4096 padding='\0' ;;
esac
while getopts "$options" option; do
    case $option in
    o) address=$OPTARG ;;
    R) size=$OPTARG reads=yes ;;
    l) size=$OPTARG ;;
    r) reads=yes ;;
    w) reads='' ;;
    *) exit 1 ;;
    esac
done
shift $((OPTIND - 1))
[ $# = 1 ] && [ $((address % block)) = 0 ] || exit 1

[ -n "$reads" ] || size=$((($(wc -c <"$1") + block - 1) / block * block))
status=0
if [ "$(wc -l <"$MOCK/runs")" -eq "${MOCK_CUT_AT:-0}" ]; then
    size=$((size / 2)) status=2
fi

put() {
    dd of="$flash" bs=4096 seek=$(($1 / 4096)) conv=notrunc 2>/dev/null
}

if [ -n "$reads" ]; then
    tail -c +$((address + 1)) "$flash" | head -c "$size" >"$1"
elif [ "${MOCK_QUIRK:-}" != drops ]; then
    { cat "$1" && head -c "$block" /dev/zero | LC_ALL=C tr '\0' "$padding"; } | head -c "$size" | put "$address"
fi
[ "${MOCK_QUIRK:-}" != complains ] || echo 'iCELink CMD_RAM_READ failed.' >&2

if [ -n "${MOCK_BUSY:-}" ] && head -c 1 "$flash" | grep -q O; then
    echo saved | put 1048576
fi
exit $status
