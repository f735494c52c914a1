// Halves the cost of a simulated cycle. A plain clock needs two evaluations by Verilator, one for each
// edge, though the chips use only the rising one. So here every change of `clk` makes a whole pulse
// of `chip_clk` within one evaluation. A build for traces keeps the plain clock.
module probe_clock (
    input  logic clk,
    output logic chip_clk
);
`ifdef TRACED
    assign chip_clk = clk;
`else
    bit seen;

    assign chip_clk = clk != seen;
    always @(posedge chip_clk) seen <= clk;

    // An input goes to set_clock only if some block uses its edge, so this block uses that of `clk`.
    // It costs nothing, because Verilator later removes it.
    bit unused;
    always @(posedge clk) unused <= !unused;
`endif
endmodule
