// The contract between the link and the layers above it: `bit_done` and `restart` never come
// together, nor within 260 cycles of the last of either. link_proof asserts it; key_proof and
// secrecy_proof rely on it.
module event_spacing (
    input  wire       clk,
    input  wire       bit_done,
    input  wire       restart,
    output reg  [8:0] age,  // cycles since the last event, up to GAP
    output wire       kept
);
    localparam GAP = 260;

    initial age = GAP;
    always @(posedge clk) age <= bit_done || restart ? 1 : age < GAP ? age + 1 : GAP;

    assign kept = !(bit_done && restart) && (age >= GAP || !(bit_done || restart));
endmodule
