#!/usr/bin/env bash
# Usage: vhdl_test.sh IZKEY WORK
# The VHDL package declares the cores as their Verilog does, and carries a key's constants into them.
set -eu
suite=vhdl work=$2 root=$PWD izkey=$(realpath "$1")
. tb/harness/checks.sh
package=$root/rtl/izkey_cores.vhd design=$root/tb/project/example/vhdl_design.vhd
cd "$work"

# The package that the Verilog calls for, from Yosys's reading of it.
package_for_verilog() {
    echo 'library ieee; use ieee.std_logic_1164.all; package izkey_cores is'
    for core in iz1991 iz1991_hosted iz2804; do
        yosys -q -p "read_verilog -lib $root/rtl/$core.v; write_rtlil" | awk '
            function vector(width) { return "std_logic_vector(" width - 1 " downto 0)" }
            function hex(bits,    text, i, j, digit) {
                for (i = 1; i <= length(bits); i += 4) {
                    for (digit = j = 0; j < 4; j++) digit = 2 * digit + substr(bits, i + j, 1)
                    text = text sprintf("%X", digit)
                }
                return "x\"" text "\""
            }
            { gsub(/\\/, "") }
            $1 == "module" { name = $2 }
            $1 == "parameter" {
                typed = split($3, sized, "\047") == 2 ? vector(sized[1]) ":=" hex(sized[2]) : "integer :=" $3
                generics = generics (generics ? ";" : "") $2 ":" typed
            }
            $1 == "wire" {
                direction = $(NF - 2)
                sub(/put$/, "", direction)
                ports[$(NF - 1)] = $NF ":" direction " " ($2 == "width" ? vector($3) : "std_logic")
            }
            END {
                printf "component %s is generic (%s); port (", name, generics
                for (n = 1; n in ports; n++) printf "%s%s", (n > 1 ? ";" : ""), ports[n]
                print "); end component;"
            }'
    done
    echo 'end package;'
}

# One declaration to a line, with no comment or space, and with each literal in one piece.
declarations() {
    sed 's/--.*//' | tr -d ' \n' | sed 's/"&x"//g; s/_\([0-9]\)/\1/g' | tr ';' '\n'
}
package_for_verilog | declarations >wanted
# matches SED-SCRIPT: the package, with that change, is the wanted one.
matches() { sed "$1" "$package" | declarations | diff wanted -; }
differs() { ! matches "$1"; }

check "the components have the Verilog's ports and parameters" matches ''
check "another name would be noticed" differs 's/load_on /load_en /'
check "another direction" differs '/changed/s/out/in/'
check "another width" differs 's/39 downto/38 downto/'
check "another default" differs 's/:= 64/:= 32/'
check "another default memory" differs 's/55"$/54"/'
check "a missing port" differs '/^ *ce /d'

sed 's/^clocks_per_bit = 64/clocks_per_bit = 32/' "$root/examples/example.key" >my.key
"$izkey" convert my.key my_key.vhd --to vhdl >/dev/null
for standard in 93 08; do
    check "a design with both packages is VHDL-$standard" ghdl -a --std=$standard -Werror "$package" my_key.vhd "$design"
done

# GHDL cannot simulate Verilog, so it turns the design into Verilog, and Icarus joins that to the cores.
# sed drops GHDL's empty modules for the components, and mends GHDL 2's wide constants, which are in quotes.
cat >show.v <<'VERILOG'
module show;
    vhdl_design top ();
    initial #1 $display("%0d %0d %h %h %h %0d %h", top.key.CLK_HZ, top.hosted.CLK_HZ, top.key.rom_id,
                        top.hosted.rom_id, top.tag.id, top.tag.CLOCKS_PER_BIT, top.key.CONTENTS);
endmodule
VERILOG
values_in_cores() {
    ghdl --synth --std=08 -Wno-binding --out=verilog vhdl_design >netlist.v &&
        sed "/^module iz/,/^endmodule/d; s/\"\([01]*\)\"/'b\1/" netlist.v >design.v &&
        iverilog -s show -y "$root/rtl" -o show.vvp show.v design.v && vvp -n show.vvp
}
memory=$(sed -n '/^\[subkey0\]/,$s/.*= //p' my.key | tr -d ' \n' | tr A-F a-f)
check "the key file's values reach the Verilog cores" \
    prints "8000000 12000000 000000fbc52b02 000000fbc52b02 010872e77c 32 $memory" values_in_cores
finish
