# shellcheck shell=sh
# What prove.sh and fault.sh share. Source it with the job's name in $name and a folder in $work.
: "${name:?}" "${work:?}"
here=tb/formal

# fail MESSAGE [STATUS]
fail() {
    echo "formal: $name: $1 (see $work/)" >&2
    exit "${2:-1}"
}

# Sets `part`, `design` and `parameters` from a proof's name.
parse() {
    IFS=- read -r part design value <<NAME
$1
NAME
    case $part in
    tag) parameters="-chparam CLOCKS_PER_BIT $design -chparam INVERT $value" design=iz2804 ;;
    flash) parameters="-chparam SLOT_BITS $design" design=iz1991_stored ;;
    *) parameters="-chparam CLK_HZ $value" ;;
    esac
}

# The same, and the rest of the part's row.
look_up() {
    parse "$1"
    row=$(grep "^$part " $here/parts.txt) || fail "there is no proof called $1"
    # shellcheck disable=SC2034
    read -r _ harness k proves assumes left_out <<ROW
$row
ROW
}

# run_yosys LOG TOP MACROS LEFT_OUT COMMANDS elaborates a harness. Every signal of the design
# becomes a port, so that the harness can watch it. A warning is an error.
# Since Yosys 0.38 an assertion starts as a $check cell. async2sync turns that into the $assert or
# $assume cell of older versions, where it has nothing to do.
run_yosys() {
    unread='' cut='' name_ports='' start_anywhere=''
    case $3 in *memory_claims* | recovery | equivalence)
        name_ports="techmap -autoproc -D ${3%%,*} -map $here/key/array_ports.v t:\$mem_v2"
        ;;
    esac
    # The hosted key has no initial values, nor has the iz1991 beside it when both start anywhere.
    if [ "$2" = hosted_proof ]; then
        plain='A:src=*iz1991.v:*'
        start_anywhere="techmap -map $here/hosted/clock_as_enable.v $plain
            setattr -unset init A:src=*iz1991_hosted.v:*"
        [ "$3" = recovery ] || start_anywhere="$start_anywhere $plain"
    fi
    case $4 in *rams*)
        unread="delete \$abstract?iz1991_ram \$abstract?journal_ram"
        cut="delete t:iz1991_ram t:journal_ram;"
        ;;
    esac
    # The journal is every instance in rtl/storage but these three.
    case $4 in *journal*)
        unread="${unread:-delete} \$abstract?journal_ram"
        cut="$cut delete A:src=*storage* c:* %i c:\$* c:core %u c:buffer %u c:ram %u %d"
        ;;
    esac
    cat >"$work/$1.ys" <<SCRIPT
logger -werror .* -nowarn Selection.*did.not.match
read_verilog -defer rtl/*.v rtl/storage/*.v
verilog_defines -D$(echo "$design,$3" | sed 's/,/ -D/g')
read_verilog -defer -formal -sv -I$here $here/*.sv $here/*/*.sv
$unread
hierarchy -top $2 $parameters
$cut
hierarchy
proc -norom
async2sync t:\$check
memory_collect; $name_ports
flatten A:src=*.v:*
$start_anywhere
expose A:src=*.v:* w:* %i w:\$* %d
hierarchy -check
$5
SCRIPT
    yosys -s "$work/$1.ys" >"$work/$1.log" 2>&1 || fail "Yosys: $(grep ERROR "$work/$1.log")"
}

# broken_in VCD prints "TIME NAME" for each wire NAME.broken (see broken_wires.v) that is ever other
# than 0, the earliest first. It fails if the file has no such wire.
broken_in() {
    awk '$1 == "$var" && sub(/\.broken$/, "", $5) {
            sub(/^\\/, "", $5); names[$4] = names[$4] " " $5; found = 1
        }
        /^#/ { time = substr($1, 2) }
        /^[1xz]/ { code = substr($1, 2) }
        /^b[1xz] / { code = $2 }
        code in names {
            count = split(names[code], list, " ")
            for (n = 1; n <= count; n++) print time + 0, list[n]
            delete names[code]
        }
        { code = "" }
        END { exit !found }' "$1"
}
