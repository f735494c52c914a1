#!/usr/bin/env bash
# Usage: groups_test.sh WORK
# What make test prints and how it ends, on made-up groups.
set -eu
suite=groups work=$1
. tb/harness/checks.sh
unset MAKEFLAGS MFLAGS MAKELEVEL

cat >"$work/Makefile" <<'END'
include mk/settings.mk mk/platform.mk mk/common.mk mk/groups.mk
MAKE := $(MAKE) -f $(firstword $(MAKEFILE_LIST))
$(BUILD)/shared:
	@mkdir -p $(@D); echo built >>$@
$(BUILD)/broken:
	@echo 'no such header'; false
test-ours: $(BUILD)/shared
	@echo ran >>$(BUILD)/runs; echo 'chatter'; echo 'one: 3 passed, 0 failed'; echo '4 passed, 0 failed, 2 skipped'
test-checks: $(BUILD)/shared
	@echo '100%: Checks: 5, Failures: 0, Errors: 0'
test-fails:
	@echo 'the first line'; echo '50%: Checks: 6, Failures: 1, Errors: 2'; false
test-hides:
	@echo '1 passed, 1 failed'
test-dies:
	@echo '1 passed, 0 failed'; kill -9 $$$$
test-empty:
	@true
test-unbuilt: $(BUILD)/broken
	@echo '1 passed, 0 failed'
test-skips:
	@echo '0 passed, 0 failed, 3 skipped'
test-hangs:
	@suite=hangs work=$(BUILD)/hangs bash -c '. tb/harness/checks.sh; check "it ends" sh -c "echo \$$\$$ >$(BUILD)/pid; exec sleep 600"'
test-slow:
	@until grep -q 'still running: test-slow' $(BUILD)/../said || [ $$((tries += 1)) = 600 ]; do sleep 0.1; done
	@echo '1 passed, 0 failed'
END

# ends STATUS LAST_LINE GROUP...
ends() {
    wanted="$1 $2" status=0
    shift 2
    rm -rf "$work/build"
    make -f "$work/Makefile" BUILD="$work/build" TEST_TARGETS="$*" TEST_BUILDS="$work/build/${needed:-shared}" test >"$work/said" || status=$?
    cat "$work/said"
    prints "$wanted" echo "$status $(tail -n 1 "$work/said")"
}

check "the last line adds up both kinds of summary" ends 0 '12 passed, 0 failed, 2 skipped' test-ours test-checks
check "a group has a line with its place, time and counts" \
    grep -E '^\[ [23]/3\] ok +test-ours +[0-9]+ s +7 passed, 0 failed, 2 skipped$' "$work/said"
check "its output is not shown" lacks chatter "$work/said"
check "but kept" grep chatter "$work/build/logs/test-ours.log"
check "what groups share is built once, and each runs once" \
    prints "$(printf 'built\nran')" cat "$work/build/shared" "$work/build/runs"

check "a failure stops no other group" ends 2 '8 passed, 3 failed, 0 skipped' test-fails test-checks
check "its log is shown in full" grep 'the first line' "$work/said"
check "and it is named at the end" grep -x 'Failed: test-fails' "$work/said"
check "status 0 does not hide a failed check" ends 2 '1 passed, 1 failed, 0 skipped' test-hides
check "nor do passed checks hide a crash" ends 2 '1 passed, 1 failed, 0 skipped' test-dies
check "a group that checks nothing fails" ends 2 '0 passed, 1 failed, 0 skipped' test-empty
check "one that only skips is no failure" ends 0 '0 passed, 0 failed, 3 skipped' test-skips
check "but is not called ok" grep -E '\] skipped +test-skips' "$work/said"
GROUP_SECONDS=2 check "one that hangs fails" ends 2 '0 passed, 1 failed, 0 skipped' test-hangs
check "and is named" grep 'test-hangs was stopped after 2 seconds' "$work/said"
check "with its check" grep 'stopped in or just after the check: it ends' "$work/said"
check "and what it started has ended" test ! -e "/proc/$(cat "$work/build/pid")/cwd"
needed=broken check "a group that cannot be built fails" ends 2 '5 passed, 2 failed, 0 skipped' test-unbuilt test-checks
check "with the compiler's words" grep 'no such header' "$work/said"

# unlisted PREFIX: the files that a real group needs and that are not built beforehand. Two groups
# might build such a file at the same time.
unlisted() {
    make --print-data-base --eval "lists: ; @echo groups \$(${1}TEST_TARGETS); echo files \$(${1}TEST_BUILDS)" BUILD=b lists |
        awk 'function visit(target,    n, i, needs) {
                 n = split(prerequisites[target], needs)
                 for (i = 1; i <= n; i++) if (needs[i] ~ /^b\//) { found++; if (!(needs[i] in listed)) print needs[i] } else visit(needs[i])
             }
             $1 == "groups" { prerequisites["all"] = $0 }
             $1 == "files" { for (i = 2; i <= NF; i++) listed[$i] }
             /^test-[a-z0-9-]*:[^=]*$/ { target = substr($1, 1, length($1) - 1); $1 = ""; prerequisites[target] = $0 }
             END { visit("all"); if (!found) print "no group needs anything" }'
}
check "TEST_BUILDS has all that the groups need" prints '' unlisted ''
check "so has LONG_TEST_BUILDS" prints '' unlisted LONG_

export HEARTBEAT_SECONDS=1
check "a slow group passes" ends 0 '1 passed, 0 failed, 0 skipped' test-slow
check "and is named meanwhile" grep 'still running: test-slow' "$work/said"

cat >"$work/suite.sh" <<'END'
suite=small work=$1
. tb/harness/checks.sh
check "it is so" false
set -e
test -e nothing
END
bash "$work/suite.sh" "$work/small" >"$work/said" 2>&1 || true
check "a shell suite's failure gives its file and line" grep -F "suite.sh:3: FAILED: it is so" "$work/said"
check "so does a step that ends it" grep -F "suite.sh:5: stopped at: test -e nothing" "$work/said"
finish
