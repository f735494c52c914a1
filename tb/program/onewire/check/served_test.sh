#!/usr/bin/env bash
# Usage: served_test.sh IZKEY ON_TERMINAL WORK [IZKEY_COSIM]
# `izkey check` against our own key. With IZKEY_COSIM it makes the long runs instead: --erase through
# each virtual adapter, and the RTL in lockstep. ERASE_IN_LOCKSTEP=1 in the environment runs --erase in lockstep too.
set -eu
suite=izkey-check work=$3
izkey=$(realpath "$1") on_terminal=$(realpath "$2") cosim=${4:+$(realpath "$4")}
original=$(realpath tb/program/fixtures/version1.key)
. tb/harness/checks.sh
. tb/harness/servers.sh
. tb/program/onewire/real/helpers/serving.sh

# serve_fresh PROGRAM ADAPTER [FILE]: serves a new copy of the fixtures' key.
serve_fresh() { install -m 600 "$original" a.key && serve "$1" "$2" a.key ${3:+"$3"}; }
all_but_subkey1() { sed '/^\[subkey1\]/,/^$/d' "$1"; }

checks_harmlessly() {
    gives 0 ' 0 differ' "$izkey" check --port port "$@" && cmp a.key "$original" &&
        grep -q 'Write Scratchpad' serve.log &&
        lacks 'Write Password|Write Subkey|Copy|nknown|ignored' serve.log
}

checks_everything() {
    gives 0 '52 agree, 0 differ, 0 not tried' "$izkey" check --port port --erase 1 &&
        head -n 1 stderr | grep 'erases subkey 1 .* nothing of value' &&
        prints "$(all_but_subkey1 "$original")" all_but_subkey1 a.key &&
        grep -q '^password = 55 55 55 55 55 55 55 55' a.key && lacks '2BC5FB' stdout
}

check_through() {
    check "a key is served through a $1" serve_fresh "$izkey" "$1"
    check "the default check agrees and changes nothing, through a $1" checks_harmlessly
    check "it tries 19 lines" printed "19 agree"
    check "--erase agrees on every line and spares the rest, through a $1" checks_everything
    check "the $1's server stops" stop_serving
}

if [ "$cosim" ]; then
    check_through ds9097
    check "the RTL is served" serve_fresh "$cosim" ds2480b
    check "the default check agrees with the RTL in lockstep" checks_harmlessly
    if [ "${ERASE_IN_LOCKSTEP:-}" ]; then
        check "--erase agrees with the RTL in lockstep" checks_everything
    fi
    check "the server stops, having agreed with the RTL" agreed_with_rtl
    finish
    exit
fi

check_through ds2480b

"$izkey" new b.key --rom 02.112233445566 >/dev/null
check "two keys are served" serve_fresh "$izkey" ds2480b b.key
check "--rom picks one of two keys" checks_harmlessly --rom 02.2BC5FB000000
check "Skip ROM is not tried on a shared bus" grep '^not tried .*Skip ROM.*other chips' stdout
check "--erase takes only a subkey" gives 2 "0, 1 or 2" "$izkey" check --port port --erase 3
check "their server stops" stop_serving

# The scratchpad holds test bytes from the third line on, and there is room for about six.
is_halfway() { hold_after 500 "$izkey" check --port port && eventually differs a.key "$original"; }
is_interrupted() { is_halfway && ends_with 1 TERM && said 'was interrupted' && cmp a.key "$original"; }
loses_its_reader() { is_halfway && ends_with 1 && said 'standard output' && lacks saved stderr && cmp a.key "$original"; }
is_killed() { is_halfway && ends_with 137 KILL && differs a.key "$original"; }

check "a key is served again" serve_fresh "$izkey" ds2480b
check "at a terminal --erase asks" shows "status 1" 'see=Type yes' "type=no$(printf '\r')" \
    'see=nothing was checked or changed' -- "$izkey" check --port port --erase 0
check "and a no changes nothing" cmp a.key "$original"
check "a closed pipe does not keep the scratchpad from going back" loses_its_reader
check "nor does a signal" is_interrupted
check "a kill leaves test bytes" is_killed
check "and the next check puts the scratchpad back" checks_harmlessly
check "it says so" said "the scratchpad has now been put back"
check "no file is left in the state folder" rmdir state/izkey
check "the last server stops" stop_serving
finish
