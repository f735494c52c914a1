#!/bin/sh
# Usage: check.sh RECORDED REPORT...
# Holds each measured "name value" to its recorded limit, on the reference tools only.
set -eu
if ! reason=$(tb/hardware/size/reference_tools.sh); then
    echo "size: skipped: $reason"
    echo "size: 0 passed, 0 failed, $(grep -vc '^#' "$1") skipped"
    exit 0
fi
awk '
    /^#/ { next }
    NR == FNR { rule[$1] = $2; limit[$1] = $3; next }
    { measured[$1] = $2 }
    END {
        for (name in rule) {
            value = measured[name]
            if (value != "" && (rule[name] == "at_most" ? value <= limit[name] : value >= limit[name])) {
                passed++
            } else {
                failed++
                print "FAIL " name " is " value ", not " rule[name] " " limit[name]
            }
        }
        printf "size: %d passed, %d failed\n", passed, failed
        exit failed > 0
    }' "$@"
