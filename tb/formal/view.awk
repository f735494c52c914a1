# Usage: STEM=/some/path awk -f view.awk broken.txt flat.vcd >$STEM.vcd
# Prepares a trace of a failed proof for GTKWave. broken.txt has "TIME ASSERTION" for each failure.
#
# Yosys writes a flattened design, with dots in the signals' names, so this puts each signal back in
# its module. It also writes $STEM.gtkw, which shows the assertions that fail above the signals of
# the first one's module, with the marker on the first failure.
function module_of(signal) {
    sub(/[^.]*$/, "", signal)
    return signal
}

FNR == NR {
    if (NR == 1) { marker = $1; module = module_of($2) }
    failing = failing "top." $2 "_broken\n"
    next
}

$1 == "$scope" || $1 == "$upscope" { next }

$1 == "$var" {
    name = $5
    gsub(/\\/, "", name)
    is_assertion = sub(/\.broken$/, "_broken", name)
    range = $3 > 1 ? "[" $3 - 1 ":0]" : ""
    if (module_of(name) == module && !is_assertion && name !~ /[$]/)
        signals = signals "top." name range "\n"

    depth = split("top." name, path, ".")
    for (n = 1; n < depth; n++) print "$scope module", path[n], "$end"
    print "$var wire", $3, $4, path[depth], range, "$end"
    for (n = 1; n < depth; n++) print "$upscope $end"
    next
}

{ print }

END {
    stem = ENVIRON["STEM"]
    saved = stem ".gtkw"
    print "[dumpfile] \"" stem ".vcd\"\n[size] 1400 900" >saved
    print "[timestart] " (marker > 150 ? marker - 150 : 0) >saved
    # The line with * holds the zoom and the marker, and @22 asks for hexadecimal.
    printf "*%s %d\n@22\n%s%s", (marker < 70 ? "-4.5" : "-6.2"), marker, failing, signals >saved
}
