// What the layers above the link may rely on: the link reports the same resets and bits as
// link_monitor does, and at least GAP cycles pass between them.
module link_events (
    input  wire       clk,
    input  wire       started,
    input  wire       reset, slot_ends, line_bit,    // link_monitor
    input  wire       restart, bit_done, bit_value,  // the design
    input  wire       idle,                          // it has finished with the last event
    output reg  [8:0] age                            // cycles since then, up to GAP
);
    localparam GAP = 260;

    // The other parts let the next event come as soon as the design is idle. That assumes less than
    // is proved here, and keeps their traces short.
`ifdef link_events
    wire hurried = 0;
`else
    wire hurried = idle;
`endif
    wire happens = reset || slot_ends;

    initial age = GAP;
    always @(posedge clk) age <= happens ? 1 : age < GAP ? age + 1 : GAP;

    always @* begin
        same_events: assert (restart == reset && bit_done == slot_ends &&
                             (!slot_ends || bit_value == line_bit));
        if (happens)
            well_spaced: assert (started && !(reset && slot_ends) && (age >= GAP || hurried));
    end
endmodule
