// The tag's probe: wraps an iz2804 of each rate and polarity, and brings out the chosen one's state.
`include "probe.svh"

module tag_probe (
    input  logic                clk,
    output bit [`TAG_BITS+31:0] state,
    input  longint unsigned     identity,
    input  longint unsigned     pins  // {log2(clocks per bit / 16), invert, 6'd0, rst, 1'b0}
);
    wire [`TAG_BITS+31:0] states[6];
    wire chip_clk;
    wire unused = &{identity[63:40], pins[63:11], pins[7:2], pins[0]};

    probe_clock clock (.*);

    for (genvar i = 0; i < 6; i++) begin : variant
        wire load_on;
        iz2804 #(.CLOCKS_PER_BIT(16 << (i / 2)), .INVERT(i % 2)) chip (
            .field_clk(chip_clk), .rst(pins[1]), .id(identity[39:0]), .load_on
        );
        assign states[i] = {`TAG_REGISTERS(chip), 32'(load_on)};
    end

    assign state = states[pins[10:8]];
endmodule
