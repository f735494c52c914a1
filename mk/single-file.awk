# Usage: awk -f single-file.awk LICENSE FILE...
# Prints the licence as a comment, then the files as one. The first #include of each of our headers is
# replaced by that header's text, except for izkey.h. The script relies on clang-format's layout, in
# which only what is at file scope starts in the first column.

function print_licence(path,    line) {
    print "/* libizkey, put together by `make single-file`. Make changes in izkey's cmodel/ folder.\n *"
    while ((getline line < path) > 0) print line == "" ? " *" : " * " line
    print " */"
}

function copy(path,    line, status, part) {
    if (seen[path]++) return
    if (path ~ /^cmodel\/.*\.c$/) print "\n/* ---- " path " ---- */"
    while ((status = (getline line < path)) > 0) {
        if (line ~ /^#include "cmodel\//) {
            split(line, part, "\"")
            if (part[2] != "cmodel/izkey.h") copy(part[2])
        } else if (path ~ /^cmodel\// && path != "cmodel/izkey.h") {
            print_private(line)
        } else {
            print line
        }
    }
    if (status < 0) {
        print "single-file: cannot read " path > "/dev/stderr"
        exit 1
    }
}

# What the files share becomes private to the one. Data cannot be both static and declared ahead
# with no size, so its file must come before those that use it.
function print_private(line) {
    if (line ~ /^extern .*;$/ || line ~ /^#include <(stdbool|stddef|stdint|string)\.h>/) return
    sub(/^_Static_assert/, "IZKEY_ASSERT", line)
    if (line ~ /^[a-z]/ && line !~ /^(static|typedef|enum|struct|union) / && line !~ /[ *]izkey_[a-z_]*\(/)
        line = "IZKEY_PRIVATE " line
    if (line != "" || last != "") print line
    last = line
}

BEGIN {
    print_licence(ARGV[1])
    for (i = 2; i < ARGC; i++) copy(ARGV[i])
}
