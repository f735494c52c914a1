#!/bin/sh
# Succeeds if Yosys and nextpnr are the versions for which our counts of cells hold, and otherwise says why not.
yosys -V | grep -q '^Yosys 0\.23 ' && nextpnr-ice40 --version 2>&1 | grep -q 'Version 0\.4[-)]' && exit
echo "the recorded sizes hold only for Yosys 0.23 and nextpnr 0.4"
exit 1
