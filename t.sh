for p in logic-iz1991-12000000 header-short/tag-64-0 verdict-outlives-rst/recovery-iz1991_hosted-12000000-as_just_reset; do
for c in "bmc3 -F 18" "ind -F 7" "ind -x -F 2"; do echo "== $p $c";  rm -f s; yosys-abc -c "read b/$p/model.aig; fold; strash; orpos; $c; write_status s" | tail -n2; cut -c1-60 s; done; done
