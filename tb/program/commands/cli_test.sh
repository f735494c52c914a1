#!/usr/bin/env bash
# Usage: cli_test.sh IZKEY WORK
# The program as its user meets it: options, messages, exit statuses and the files that it leaves.
set -eu
suite=izkey-cli work=$2
izkey=$(realpath "$1") examples=$PWD/examples fixtures=$PWD/tb/program/fixtures manual=$PWD/tools/izkey.1
version=$(sed -n 's/^.define IZKEY_VERSION "\(.*\)"/\1/p' cmodel/izkey.h)
. tb/harness/checks.sh
cd "$work"
umask 000

noted() { grep -F -e "$1" stderr; }
to_full_disk() { "$@" >/dev/full; }

check "--version" prints "izkey $version" "$izkey" --version
check "--help lists the commands" gives 0 "serve " "$izkey" --help
check "no command is bad usage" gives 2 "Usage: izkey COMMAND" "$izkey"
check "an unknown command is named" gives 2 "no command 'make'" "$izkey" make
commands=$("$izkey" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')
check "--help lists commands for these checks to go through" test "$(wc -w <<<"$commands")" -ge 10
for command in $commands; do
    check "$command --help" gives 0 "Usage: izkey $command" "$izkey" "$command" --help
    check "the man page describes $command" grep -x "\\.B $command" "$manual"
    sed -n 's/^  \(--[a-z0-9]*\).*/\1/p' stdout >options
    while read -r option; do
        check "the man page has $option" grep -F "\\-\\-${option#--}" "$manual"
    done <options
    check "$command alone is bad usage" gives 2 "Usage: izkey $command" "$izkey" "$command"
done
check "a missing operand is named" gives 2 "a file name is missing" "$izkey" new
check "the man page is well formed" prints "" sh -c 'groff -man -ww -z <&0 2>&1' <"$manual"
check "another command's option is refused" gives 2 "--secrets" "$izkey" new x.key --secrets
check "a repeated option is refused" gives 2 "given twice" "$izkey" new x.key --tag 1,1 --tag 1,2
check "an unquoted value is explained" gives 2 "put quotes" "$izkey" new x.key --rom 02 2B
check "serve needs --link" gives 2 "--link is missing" "$izkey" serve x.key
check "a wrong CRC is refused" gives 1 "21 was expected" "$izkey" new x.key --rom 02.2BC5FB000000.A1
check "a backward serial is refused" gives 1 "could be 02.2BC5FB000000" \
    "$izkey" new x.key --rom 2BC5FB000000
sed 's/^rom = .*/rom = 2BC5FB000000/' "$examples/example.key" >backward.key
check "but a key file with one opens" gives 0 02.000000FBC52B "$izkey" show backward.key
printf 'select 2BC5FB000000\nread-subkey 0 password "sesame42"\nexpect id "Example0"\n' >backward.script
check "and a script with one runs" gives 0 "  ok" "$izkey" run backward.key backward.script
check "each with one note" prints 2 grep -c "note: took '2BC5FB000000'" "$work/stderr"
check "a refused command writes nothing" test ! -e x.key

check "new takes an identity" gives 0 "Wrote a.key" \
    "$izkey" new a.key --rom 02-000000fbc52b --tag 330092A6D7
check "a key file is private" prints 600 stat -c %a a.key
check "a new key is 55h throughout" prints 256 sh -c 'grep -o " 55" a.key | wc -l'
check "show prints each spelling" prints "$(cat "$fixtures/show.txt")" "$izkey" show a.key
cp a.key a.before
check "new overwrites nothing" gives 1 "add --force" "$izkey" new a.key
check "and leaves the file alone" cmp a.key a.before
"$izkey" new b.key >/dev/null
cp b.key b.before
ln -s b.key link.key
check "--force replaces a file" gives 0 "ROM 02." "$izkey" new --force link.key
check "through a link, which stays" test -L link.key
check "each new ROM code is different" test "$(grep ^rom b.key)" != "$(grep ^rom b.before)"
check "each new tag is different" test "$(grep '^id = ' b.key)" != "$(grep '^id = ' b.before)"
mkfifo pipe
check "--force replaces only files" gives 1 "not a regular file" "$izkey" new --force pipe
check "a missing folder is named" gives 1 "no/c.key: cannot write" "$izkey" new no/c.key
check "-- ends the options" gives 0 "Wrote --odd" "$izkey" new -- --odd
check "a missing file is named" gives 1 "no.key: cannot open" "$izkey" show no.key
check "a folder is no key file" gives 1 "cannot read" "$izkey" show .
check "an empty file is called so" gives 1 "is empty" "$izkey" show /dev/null
truncate -s 17M huge
check "a huge key file is refused" gives 1 "limit of 1 MiB" "$izkey" show huge
check "a huge image is refused" gives 1 "limit of 16 MiB" "$izkey" convert huge x.key
check "lost output is an error" gives 1 "standard output" to_full_disk "$izkey" show a.key

cp "$examples/example.key" e.key
check "show prints IDs" gives 0 '"Example0"' "$izkey" show e.key
check "show hides secrets" lacks 'sesame|73 65 73|invented|41 6E 20' stdout
check "--secrets shows passwords" gives 0 '"sesame42"' "$izkey" show e.key --secrets
check "--secrets shows data" grep -F '"An invented key."' stdout

check "convert writes a dump" gives 0 "Wrote v1.bin" \
    "$izkey" convert "$fixtures/version1.key" v1.bin --to firebeat
check "and says that it has no tag" noted "cannot hold the tag"
check "and no scratchpad" noted "cannot hold the scratchpad"
check "a dump is private" prints 600 stat -c %a v1.bin
check "convert overwrites nothing" gives 1 "add --force" "$izkey" convert e.key v1.bin
check "convert takes --tag" gives 0 "ROM 02.2BC5FB000000, tag 0x000092A6D7" \
    "$izkey" convert v1.bin v1.key --tag 146,42711
check "and says what it filled in" noted "no scratchpad; filled it with 55h"
check "the filling is 55h" grep '^data_00  =\( 55\)\{16\}$' v1.key
check "a Flipper file becomes a key" gives 0 "tag 0x330092A6D7" \
    "$izkey" convert "$fixtures/tag.rfid" tag.key
check "with a random ROM code" noted "no ROM code; picked one at random"
"$izkey" convert e.key ds.bin --to ds1205 >/dev/null 2>&1
check "a DS1205 dump needs --rom" gives 1 "give it with --rom" "$izkey" convert ds.bin ds.key
check "and takes it" gives 0 "ROM 02.010000000000" "$izkey" convert ds.bin ds.key --rom 000000000001
for format in memh memory; do
    check "convert writes $format" gives 0 Wrote "$izkey" convert "$fixtures/version1.key" $format --to $format
    check "$format needs --rom" gives 1 "give it with --rom" "$izkey" convert $format back.key
    check "and takes it" gives 0 Wrote "$izkey" convert $format $format.key --rom 02.2BC5FB000000 --tag 'FF98C004 8B466DFA'
    check "which gives the key back, but for the tag's rate" \
        prints "$(sed 's/= 32$/= 64/' "$fixtures/version1.key")" cat $format.key
done
check "convert writes verilog" gives 0 Wrote "$izkey" convert e.key verilog --to verilog
check "a design's files are private" prints 600600600 stat --printf %a memh memory verilog
check "verilog is not read" gives 1 "does not read it" "$izkey" convert verilog x.key --from verilog
check "--from takes no other format" gives 1 "before any [section]" \
    "$izkey" convert "$fixtures/tag.rfid" x.key --from key
ln -s e.key e.link
for loss in 'e.key --to ibtn' 'e.link --to keyflasher' './e.key --to verilog'; do
    # shellcheck disable=SC2086 # several words
    check "a file is not replaced by less of itself: $loss" gives 1 "is also the input" \
        "$izkey" convert --force e.key $loss
done
check "and stays whole" cmp e.key "$examples/example.key"
check "but it may be replaced by all of itself" gives 0 "tag 0x0102030405" \
    "$izkey" convert memh.key memh.key --force --tag 0x0102030405
check "an unknown format is refused" gives 1 "no format 'nfc'" "$izkey" convert e.key x --to nfc
check "a misleading name gets a hint" gives 0 "Wrote e.ibtn" "$izkey" convert e.key e.ibtn
check "which names the option" noted "did you mean --to ibtn"
for pair in h:c vh:verilog SV:verilog vhd:vhdl vhdl:vhdl mem:memh bin:memory; do
    "$izkey" convert e.key "hint.${pair%:*}" >stdout 2>stderr
    check "so does .${pair%:*}" noted "did you mean --to ${pair#*:}"
done
"$izkey" convert e.key hint.key >stdout 2>stderr
check "a key file's own extension gets none" test ! -s stderr

check "new takes a rate" gives 0 "at 16 clocks a bit" "$izkey" new slow.key --rate 16
check "and stores it" grep -x "clocks_per_bit = 16" slow.key
check "a wrong rate is refused" gives 1 "write 64, 32 or 16" "$izkey" new x.key --rate 40
check "--rate overrides the input's" gives 0 Wrote "$izkey" convert "$fixtures/tag.rfid" fast.rfid --to rfid --rate 64
check "in any format" grep -x "Key type: EM4100" fast.rfid

# updates SED_SCRIPT IN FLAG...: converting IN onto a commented key file makes just that edit.
sed 's/^id = .*/& ; the gate/' "$examples/example.key" >commented.key
updates() {
    cp commented.key u.key
    gives 0 "Wrote u.key" "$izkey" convert "$2" u.key "${@:3}" && sed "$1" commented.key | diff - u.key
}
check "--update takes a tag and its rate" updates 's/010872E77C/330092A6D7/; s/= 64$/= 32/' "$fixtures/tag.rfid" --update
check "or flags alone" updates 's/= 64$/= 16/' u.key --update --rate 16
check "so does --force, from the file itself" updates 's/02.2BC5FB/82.2BC5FB/' ./u.key --force --rom 82.2BC5FB000000
"$izkey" convert e.key saved.memh --to memh >/dev/null 2>&1
sed -i '$s/55/A5/' saved.memh
check "--update takes a design's memory, with no --rom" updates "\$s/55$/A5/" saved.memh --update
cp commented.key u.key
check "an existing key file is offered --update first, and what --force loses" gives 1 \
    "add --update to keep what the input lacks, or add --force to replace it and lose its ROM code, subkeys, scratchpad, comments" \
    "$izkey" convert "$fixtures/tag.rfid" u.key
check "also for a design's memory" gives 1 "lose its ROM code, tag ID, tag rate, comments" "$izkey" convert saved.memh u.key
check "and by new" gives 1 "convert FILE FILE --update" "$izkey" new u.key --tag 0x0102030405
check "--update takes no --force" gives 2 "no --force or --to" "$izkey" convert e.key u.key --update --force
check "and no --to" gives 2 "no --force or --to" "$izkey" convert e.key u.key --update --to rfid
check "a bad flag stops an update" gives 1 "not a tag ID" "$izkey" convert saved.memh u.key --update --tag z
check "so does another izkey's lock" gives 1 "in use" flock u.key "$izkey" convert saved.memh u.key --update
check "and none of those changed the file" cmp u.key commented.key
check "--update makes no file" gives 1 "x.key: cannot open" "$izkey" convert e.key x.key --update
check "and changes only a key file" gives 1 "fast.rfid:1:" "$izkey" convert e.key fast.rfid --update
check "a pipe is not opened" gives 1 "already exists" timeout 60 "$izkey" convert e.key pipe

head -c 1048576 /dev/zero | tr '\0' '\377' >blank.bin
check "a blank journal is explained" gives 1 "blank" "$izkey" convert blank.bin x.key
cat blank.bin "$fixtures/record-v1.bin" blank.bin | head -c 2097152 >flash.bin
check "a flash image becomes a key" gives 0 "Wrote" "$izkey" convert flash.bin flash.key
check "with all its contents" cmp flash.key "$fixtures/version1.key"

for script in "$examples"/*.script; do
    check "$script passes" gives 0 "  ok" "$izkey" run e.key "$script"
done
check "swapped operands are explained" gives 1 "the key file comes first" \
    "$izkey" run "$examples/first-use.script" e.key
check "run saves nothing unasked" cmp e.key "$examples/example.key"
check "and says so" gives 0 "  ok" "$izkey" run e.key "$examples/first-use.script"
check "in a note" noted "--save keeps them"
cat "$examples/first-use.script" - >failing.script <<'SCRIPT'
expect "Hello!!?"
SCRIPT
check "a failed expectation is located" \
    gives 1 "failing.script:$(wc -l <failing.script): expectation failed: byte 8 of 8 is 21, not 3F" \
    "$izkey" run e.key failing.script --save
check "and nothing is saved" cmp e.key "$examples/example.key"
printf 'reset\nrest\n' >typo.script
check "a mistake is found" gives 1 "typo.script:2: there is no step" "$izkey" run e.key typo.script
check "before anything is played" test ! -s stdout
printf 'select\nwrite-scratchpad at 10 data "Last bit"\nselect\n%s\n' \
    'copy-scratchpad 0 password "sesame42"' >copy.script
check "--save keeps changes" gives 0 "selector" "$izkey" run e.key copy.script --save
check "a closing copy is saved whole" prints 4 grep -c '^data_.0  =\( 00\)\{16\}$' e.key
check "to the right place" gives 0 'Data at 10      4C 61 73 74 20 62 69 74 55' \
    "$izkey" show e.key --secrets
check "and the owner's comments stay" grep '^; An invented key' e.key

# change ARGUMENTS...: runs a script that changes c.key, from its first state.
change() {
    cp "$examples/example.key" c.key
    "$izkey" run c.key "$@"
}
without_output() { "$@" >&-; }
without_messages() { "$@" 2>&-; }
# The reader has gone before the command starts.
to_closed_pipe() (
    # shellcheck disable=SC2094
    exec 3<>pipe 4>pipe 3<&-
    "$@" >&4
)
size_limited() (ulimit -f 1 && "$@" >/dev/null)
fails() { ! "$@" && [ "${PIPESTATUS[0]}" = 1 ]; } # and does not crash
for way in without_output to_full_disk; do
    check "$way, run fails" gives 1 "standard output" $way change copy.script --save --vcd c.vcd
    check "and saves nothing" cmp c.key "$examples/example.key"
    check "not even a trace" test ! -e c.vcd
done
for way in without_output to_full_disk to_closed_pipe; do
    check "$way, new succeeds, since it made the file" $way "$izkey" new $way.key
    check "which is whole" gives 0 "Subkey 2" "$izkey" show $way.key
done
check "without_messages, a failing script fails" fails without_messages change failing.script --save
check "and its message stays out of the key file" cmp c.key "$examples/example.key"
"$izkey" serve c.key --link closed.port <&- >&- 2>&- &
server=$!
await() { for _ in {1..1200}; do "$@" && return || sleep 0.05; done && false; }
has_ended() { ! kill -0 $server; }
check "a server with no streams starts" await test -L closed.port
check "and stops when asked" eval "kill $server && await has_ended"
has_ended 2>/dev/null || kill -KILL $server
check "with the status of lost output" fails wait $server
check "and its words stay out of the key file too" cmp c.key "$examples/example.key"
check "a limit on file size is an error" gives 1 "too large" size_limited "$izkey" new --force c.key
check "and harms nothing" cmp c.key "$examples/example.key"
ln c.key hard.key
check "a hard link does not stop a save" gives 0 selector change copy.script --save
check "but the user hears that it is stale" noted "(a hard link), which keeps the old contents"
ln -s nowhere dangling.key
check "a dangling link is explained" gives 1 "does not exist" "$izkey" new --force dangling.key
long=$(printf %0255d 0)
"$izkey" new "$long" >/dev/null
check "a file with the longest name can be replaced" gives 0 Wrote "$izkey" new --force "$long"
mkdir .izkey-new.c.key
check "what is in a draft's way is named" gives 1 ".izkey-new.c.key" change copy.script --save
rmdir .izkey-new.c.key
if chown 12345:23456 c.key 2>/dev/null; then
    check "root saves another's file" gives 0 selector change copy.script --save
    check "and replaces it" gives 0 Wrote "$izkey" new --force c.key
    check "which keeps its owner and group" prints "12345:23456 600" stat -c '%u:%g %a' c.key
    check "one who cannot keep the owner is stopped at the start" gives 1 "cannot keep its owner" \
        setpriv --bounding-set -chown "$izkey" run c.key copy.script --save
    check "before anything is played" test ! -s stdout
else
    echo "$suite: SKIPPED the checks on a file's owner, which need root"
    echo "$suite-owners: 0 passed, 0 failed, 5 skipped"
fi

# shellcheck disable=SC2016
for start in '$5 for the locksmith' '$version libsigrok 0.5.2 $end' '$version izkey 1'; do
    printf '%s\n' "$start" | tee notes.before >notes.txt
    check "--vcd spares '$start'" gives 1 "not a VCD trace" change copy.script --vcd notes.txt
    check "which stays as it was" cmp notes.txt notes.before
done
: >empty.vcd
check "--vcd fills an empty file" gives 0 selector change copy.script --vcd empty.vcd
check "with a trace" grep enddefinitions empty.vcd
check "and a pipe alike" prints "$(cat empty.vcd)" \
    sh -c "\"\$0\" run c.key copy.script --vcd /dev/fd/3 3>&1 >/dev/null 2>&1 | cat" "$izkey"
check "a failed script leaves its trace" gives 1 expectation change failing.script --vcd failed.vcd
check "which is whole" grep '^#[0-9]*$' failed.vcd
check "--vcd spares other files" gives 1 "not a VCD trace" "$izkey" run a.key copy.script --vcd a.key
check "which stay as they were" cmp a.key a.before
"$izkey" run a.key copy.script --vcd trace.vcd >/dev/null 2>&1
check "--vcd replaces a trace" gives 0 "  ok" \
    "$izkey" run a.key "$examples/first-use.script" --vcd trace.vcd
check "a trace is private" prints 600 stat -c %a trace.vcd
# Every byte that run printed, but for the ROM layer's, which sigrok spells in its own way.
sed -n '/^  [<>] ROM\|^  > command   ..$/d; s/  ".*//; s/^  [<>] .\{10\}\([0-9A-F].*\)/\1/p' stdout |
    tr ' A-F' '\na-f' >printed
sigrok-cli -i trace.vcd -P onewire_link:owr=dq,onewire_network \
    -A onewire_network,onewire_link=warnings >decoded
check "sigrok finds six presence pulses" prints 6 grep -c 'Reset/presence: true' decoded
check "sigrok reads the ROM code" prints 6 grep -c 'ROM: 0x21000000fbc52b02' decoded
check "run printed bytes to compare" test -s printed
check "sigrok reads the same bytes" prints "$(cat printed)" sed -n 's/.*Data: 0x//p' decoded
check "sigrok has no timing warning" lacks '^onewire_link' decoded
check "no temporary file is left" prints "" find . -name '.izkey-*'
finish
