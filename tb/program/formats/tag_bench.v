// Prints the frame that the manual's design sends, and the shortest time that its load holds still.
`default_nettype none

module tag_bench;
    reg     field_clk = 0, no_field = 1;
    wire    load_on;
    integer cycle, since = 0, shortest = 1000;
    reg     sent[0:4095];
    reg [63:0] frame;

    my_design dut (.clk(1'b0), .rst(1'b1), .field_clk(field_clk), .no_field(no_field), .dq(), .load_on(load_on));

    initial begin
        for (cycle = -1; cycle < 4096; cycle = cycle + 1) begin
            #1 field_clk = 1;
            #1 field_clk = 0;
            no_field = 0;
            if (cycle >= 0) sent[cycle] = load_on;
        end
        for (cycle = 1; cycle < 4096; cycle = cycle + 1)
            if (sent[cycle] != sent[cycle - 1]) begin
                if (cycle - since < shortest) shortest = cycle - since;
                since = cycle;
            end
        // The shortest time is half a bit, and a bit's first half is its value.
        for (cycle = 0; cycle < 64; cycle = cycle + 1) frame[63 - cycle] = sent[2 * shortest * cycle];
        $display("frame %h at %0d clocks a bit", frame, 2 * shortest);
    end
endmodule

`default_nettype wire
