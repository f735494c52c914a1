// SPDX-License-Identifier: MIT
// The password comparator. It also checks the ID in Write Password and the selector in Copy
// Scratchpad. If the received and stored bytes differ while `judge` is high, `wrong` is set until
// the next transaction. Nothing on the line shows which byte differed.
`default_nettype none

module iz1991_password (
    input  wire       clk,
    input  wire       ce,
    input  wire       init,
    input  wire       restart,
    input  wire [7:0] offered,
    input  wire [7:0] stored,
    output wire       differs,
    input  wire       judge,
    output reg        wrong
);
    assign differs = offered != stored;

    initial wrong = 0;
    always @(posedge clk) if (ce) wrong <= !init && !restart && (wrong || (judge && differs));
endmodule

`default_nettype wire
