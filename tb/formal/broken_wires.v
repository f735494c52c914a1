// A techmap rule that replaces each assertion or assumption NAME with a wire, NAME.broken, which is
// high while it fails. A trace then shows the verdict, and no script has to read Yosys's messages.
(* techmap_celltype = "$assert $assume" *)
module broken_wire (input wire A, EN);
    (* keep *) wire \_TECHMAP_REPLACE_.broken = EN && !A;
endmodule
