#!/usr/bin/env bash
# Usage: verify_test.sh IZKEY WORK
# `read` and then `verify`, as an owner runs them, on keys behind `izkey serve`.
set -eu
suite=izkey-verify work=$2
izkey=$(realpath "$1") original=$(realpath tb/program/fixtures/version1.key)
. tb/harness/checks.sh
. tb/harness/servers.sh
. tb/program/onewire/real/helpers/serving.sh

rom=02.2BC5FB000000 other=02.0F0000000000
# In the original, each byte is its own address.
printf '%s\n' 08090A0B0C0D0E0F '"HIJKLMNO"' 88898A8B8C8D8E8F >passwords
printf '%s\n' '' '"HIJKLMNP"' 88898A8B8C8D8E8F >mistyped

# These end before a bus is opened.
for command in scan "read x" "verify x" "write x" check; do
    # shellcheck disable=SC2086 # the command has its operand
    set -- "$izkey" $command
    check "$command needs a bus" gives 2 "--port or --w1 is missing" "$@"
    check "$command takes only one" gives 2 "only one of --port, --w1" "$@" --port p --w1 1
done
for number in x -1 1x 4294967296; do
    check "--w1 refuses $number" gives 2 "--w1 takes a number" "$izkey" scan --w1 $number
done
check "--adapter is for a port" gives 2 "only with --port" "$izkey" scan --w1 1 --adapter ds9097
check "--subkey takes only a subkey" gives 2 "0, 1 or 2" "$izkey" verify x --port p --subkey 3
check "a missing file is named" gives 1 "x: cannot open" "$izkey" verify x --port p

install -m 600 "$original" a.key
sed "s/$rom/$other/" a.key >b.key
check "two keys are served" serve "$izkey" ds2480b a.key b.key

# shellcheck disable=SC2016 # it must stay text
awkward='-it'\''s "$(touch hit)" `touch hit`; *.key'
reads_then() {
    with_input "$1" "$izkey" read --port port --rom $rom --force -- "$awkward" >reading &&
        gives "$2" "$3" sh -c "$(tail -n 1 reading)"
}
check "the command that read prints verifies the copy" reads_then passwords 0 "is a true copy of $rom"
check "the file's name stayed text" test ! -e hit -a -s "./$awkward"
check "it has ten lines that agree" prints 10 grep -cE ' (matches|is confirmed)$' stdout
check "it warns first" said "this writes to the scratchpad"
cat stdout stderr >everything
check "it finds a mistyped password" reads_then mistyped 1 "not a true copy"
check "it names that one" printed "Subkey 1 password  differs" "Subkey 2 password  is confirmed"
check "and leaves out the subkey that was skipped" lacks "Subkey 0" stdout
cat stdout stderr >>everything
check "no secret was printed" lacks 'HIJK|PQRS|08 ?09|48 ?49|88 ?89|10 ?11|50 ?51|90 ?91' everything
check "--rom expects another key" gives 0 "the subkeys of $other, but has another ROM code" \
    "$izkey" verify "$original" --port port --rom $other
check "and does not claim that the ROM codes match" printed \
    "ROM code           differs: the key has $other and the file $rom; --rom allows that"
check "they match if --rom names the file's own" gives 0 "ROM code           matches" \
    "$izkey" verify "$original" --port port --rom $rom --subkey 2
to_full_disk() { "$@" >/dev/full; }
check "a report that is lost is a failure" gives 1 "cannot write to standard output" \
    to_full_disk "$izkey" verify "$original" --port port --subkey 2
check "the server stops" stop_serving
check "the key is as it was" cmp a.key "$original"

check "the other key is served alone" serve "$izkey" ds2480b b.key
check "without --rom its ROM code differs" gives 1 "not a true copy" \
    "$izkey" verify "$original" --port port --subkey 0
check "and nothing else does" printed "ROM code           differs" "Subkey 0 data      matches"

# There is room for the ROM code's line, so it stands still after the test of subkey 0, with the
# scratchpad's first block erased.
cp b.key before.key
is_halfway() { hold_after 30 "$izkey" verify before.key --port port && eventually differs b.key before.key; }
is_interrupted() { is_halfway && ends_with 1 TERM && said interrupted && cmp b.key before.key; }
is_erased() { "$izkey" convert b.key now.bin --to memory --force && cmp -n 8 -i 192:0 now.bin /dev/zero; }
has_copied() { [ "$(grep -c 'Copy Scratchpad' serve.log)" -ge "$1" ] && is_erased; }
is_killed() {
    copies=$(grep -c 'Copy Scratchpad' serve.log)
    is_halfway && eventually has_copied $((copies + 3)) && ends_with 137 KILL
}
check "a signal does not keep the scratchpad from going back" is_interrupted
check "a kill does" is_killed
script=$work/state/izkey/$other.scratchpad.script
check "the next run verifies" gives 0 "true copy" "$izkey" verify before.key --port port --subkey 1
check "an erased block is a doubt, so it only warns" said "warning: an earlier run" "the script $script"
check "and leaves the block" is_erased
check "the script that it names restores the scratchpad" gives 0 "  ok" "$izkey" run "$script" --port port
check "the key is as it was at first" cmp b.key before.key
check "another run is killed" is_killed
check "write replaces the scratchpad" gives 0 "read them back" "$izkey" write before.key --port port --force
check "so no file is left in the state folder" rmdir state/izkey

falls_back_on_home() {
    export XDG_STATE_HOME=relative HOME="$work/home"
    is_killed && test -s "home/.local/state/izkey/$other.scratchpad"
}
check "the state folder is ~/.local/state by default" falls_back_on_home

# As under `sudo -E`: root runs it, and HOME is a user's. That user must be able to reach the folder.
leaves_nothing_to_root() {
    export HOME="$1"
    "$izkey" run restore.script --port port && is_killed &&
        test -s "$HOME/.local/state/izkey/$other.scratchpad" && prints '' find "$HOME" ! -user 4321 -o ! -group 4322
}
home=$(mktemp -d)
printf 'select\nwrite-scratchpad data C0 C1 C2 C3 C4 C5 C6 C7\n' >restore.script
if [ "$(id -u)" = 0 ] && chown 4321:4322 "$home" 2>/dev/null; then
    check "root leaves nothing of its own in a user's home" leaves_nothing_to_root "$home"
else
    skip "the test of sudo -E, which needs root"
fi
rm -r "$home"

# Status 1, where a death by the signal would give 143, shows that it went on to close the adapter.
scan_is_interrupted() {
    hold_after 0 "$izkey" scan --port port && eventually said "the adapter is" && ends_with 1 TERM &&
        said interrupted
}
check "a signal lets scan end in order" scan_is_interrupted
check "the last server stops" stop_serving
finish
