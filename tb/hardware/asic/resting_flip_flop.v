// Stands in for the library's DFFPOSX1 in the hosted key's netlist. Like that cell, it starts unknown
// and takes D at each rising edge. It ignores the clock while D equals Q, which makes the simulation
// much faster, since nearly all of the memory's flip-flops are idle in any cycle.
module resting_flip_flop (
    input  wire CLK,
    input  wire D,
    output reg  Q
);
    always wait (D !== Q) @(posedge CLK) Q <= D;
endmodule
