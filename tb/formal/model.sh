# shellcheck shell=sh
# Builds the Yosys models for the other scripts here, and reads the solver's answers.
# Source it with the job's name in $name and a folder for its files in $work.
: "${name:?}" "${work:?}"
here=tb/formal
SOLVER_SECONDS=900

# fail MESSAGE [STATUS]
fail() {
    printf 'formal: %s: %s (see %s/)\n' "$name" "$1" "$work" >&2
    exit "${2:-1}"
}

# parse PROOF sets `part`, `design` and `parameters` from a proof's name.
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

# look_up PROOF does the same, and also sets a variable for each column of its row in parts.txt.
look_up() {
    parse "$1"
    row=$(grep "^$part " $here/parts.txt) || fail "there is no proof called $1"
    # shellcheck disable=SC2034
    read -r _ harness k proves assumes left_out <<ROW
$row
ROW
}

# run_yosys LOG TOP MACROS LEFT_OUT COMMANDS elaborates a harness, and then runs the commands.
#
# - Every signal of the design becomes a port, so that the harness can watch it.
# - A warning is an error, with two exceptions: a selection may be empty, and an undriven bit is
#   meant to be a free input.
# - Since Yosys 0.38 an assertion starts as a $check cell. async2sync turns that into the $assert or
#   $assume cell of older versions.
run_yosys() {
    unread='' cut='' name_ports='' start_anywhere=''
    case $3 in *memory_claims* | recovery | equivalence)
        name_ports="techmap -autoproc -D ${3%%,*} -map $here/key/array_ports.v t:\$mem_v2"
        ;;
    esac
    # The hosted key loses its initial values. For `equivalence`, so does the iz1991 beside it.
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
    # The journal is every instance in rtl/storage except `core`, `buffer` and `ram`.
    case $4 in *journal*)
        unread="${unread:-delete} \$abstract?journal_ram"
        cut="$cut delete A:src=*storage* c:* %i c:\$* c:core %u c:buffer %u c:ram %u %d"
        ;;
    esac
    cat >"$work/$1.ys" <<SCRIPT
logger -werror .* -nowarn Selection.*did.not.match -nowarn undriven.*anyseq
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

# prover MODULE prints where parts.txt lists the part that proves it: above, here or below.
prover() {
    awk -v part="$part" -v module=",$1," '/^#/ { next } $1 == part { side = "here" }
        index("," $4 ",", module) { print side ? side : "above" }
        side { side = "below" }' $here/parts.txt
}

# selections_for MODULE,MODULE... prints a Yosys selection for each module.
selections_for() {
    echo "$1" | sed 's/[^,][^,]*/A:src=*&.sv:*/g; s/,/ /g'
}

# keep_only SELECTIONS prints the commands that remove all other assertions. They stop Yosys if one
# of the selections holds no assertion.
keep_only() {
    echo "$1" | awk '{ for (n = 1; n <= NF; n++) {
            print "select -assert-min 1 " $n " t:$assert %i"
            kept = kept " " $n " %d"
        }
        print "chformal -assert -remove t:$assert" kept }'
}

# build_proof LOG CLAIM COMMANDS builds the model of the part that was looked up, and then runs the
# commands. The part's lemmas become assumptions, and only its own assertions stay. If CLAIM is not
# empty, only that one stays. An instance called `any_start` loses its initial values.
build_proof() {
    roles=''
    for lemma in $(echo "$assumes" | tr ,- '  '); do
        module="A:src=*$lemma.sv:*"
        case $(prover "$lemma") in
        above) ;;
        below) roles="$roles chformal -assert -delay 1 $module;" ;;
        *) fail "no other part proves $lemma" ;;
        esac
        roles="$roles chformal -assert2assume $module;"
    done
    checked=$(selections_for "$proves")
    [ -z "$2" ] || checked=c:$2

    run_yosys "$1" "${harness}_proof" "$proves" "$left_out" "
    $roles
    $(keep_only "$checked")
    flatten; delete -output; setattr -unset init w:any_start.*
    $3"
}

# solve STEP COMMAND runs one of ABC's solvers on model.aig. It sets `verdict`, and `cleared`, the
# last cycle that was found free of failures. They come from ABC's status file, because the wording
# of its log may change.
solve() {
    timeout --foreground $SOLVER_SECONDS yosys-abc -c "read $work/model.aig; fold; strash; orpos" \
        -c "$2; write_status $work/$1.status" >"$work/$1.log" 2>&1 ||
        fail "the solver stopped or ran out of time"
    # shellcheck disable=SC2034
    read -r verdict cleared _ <"$work/$1.status" || fail "the solver gave no answer"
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

# fixed_inputs prints "TRACE CYCLES" for each of the part's rows in traces/inputs.txt.
fixed_inputs() {
    awk -v part="$part" -v hz="$value" '$1 == part {
        print $2, ($4 == "us" ? int($3 * hz / 1000000) : $3) }' $here/traces/inputs.txt
}
