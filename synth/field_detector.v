// SPDX-License-Identifier: MIT
// Tells whether a reader's field is present, by sampling field_clk with a 12 MHz `clk`.
// `in_field` falls after 43 us with no rising edge on field_clk.
//
// The tag is held in reset while `in_field` is low, and that reset needs a clock edge. The first
// edge might come just as `in_field` falls, so `in_field` rises again only after the second.
`default_nettype none

module field_detector (
    input  wire clk,
    input  wire field_clk,  // asynchronous; rests high
    output wire in_field    // straight from a flip-flop
);
    reg [2:0] low = 3'b000;  // two synchroniser stages, then the previous sample
    reg [9:0] quiet = 10'd0;
    reg [1:0] edges = 2'b00;

    wire rises = low[2] && !low[1];

    assign in_field = edges[1];

    always @(posedge clk) begin
        low <= {low[1:0], !field_clk};
        quiet <= rises ? 10'd0 : quiet + 10'd1;
        if (rises) edges <= {edges[0], 1'b1};
        else if (quiet[9]) edges <= 2'b00;
    end
endmodule

`default_nettype wire
