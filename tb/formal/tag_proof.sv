// From the cycle after rst, the transponder sends its frame over and over.
module tag_proof #(
    parameter CLOCKS_PER_BIT = 64,
    parameter INVERT = 0
) (
    input wire        clk,
    input wire        rst,
    input wire [39:0] id
);
    wire [$clog2(CLOCKS_PER_BIT)+5:0] position, other_position;
    wire                              load_on, other_load_on;

    iz2804 #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT), .INVERT(INVERT)) tag (
        .field_clk(clk), .rst, .id, .load_on, .position(position)
    );

    // A second one starts in any state, as in an integrated circuit.
    iz2804 #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT), .INVERT(INVERT)) any_start (
        .field_clk(clk), .rst, .id, .load_on(other_load_on), .position(other_position)
    );

    // The frame in the order of sending, with each parity bit from a count of ones.
    reg [63:0] frame;
    reg [3:0]  ones;
    integer    n, row, column;

    always @* begin
        for (n = 0; n < 9; n = n + 1) frame[n] = 1;
        for (row = 0; row < 10; row = row + 1) begin
            ones = 0;
            for (column = 0; column < 4; column = column + 1) begin
                frame[9 + 5 * row + column] = id[39 - 4 * row - column];
                ones = ones + id[39 - 4 * row - column];
            end
            frame[9 + 5 * row + 4] = ones[0];
        end
        for (column = 0; column < 4; column = column + 1) begin
            ones = 0;
            for (row = 0; row < 10; row = row + 1) ones = ones + id[39 - 4 * row - column];
            frame[59 + column] = ones[0];
        end
        frame[63] = 0;
    end

    reg [5:0] bits_sent = 0, cycle = 0;
    reg       expected = 0, was_reset = 0;

    // A 1 is load on, then off.
    wire manchester = cycle < CLOCKS_PER_BIT / 2 ? frame[bits_sent] : !frame[bits_sent];

    always @(posedge clk) begin
        expected <= INVERT ? !manchester : manchester;
        cycle <= cycle + 1;
        if (cycle == CLOCKS_PER_BIT - 1) {bits_sent, cycle} <= {bits_sent + 6'd1, 6'd0};
        if (rst) {bits_sent, cycle, expected} <= 0;
        if (rst) was_reset <= 1;
    end

    always @* begin
        sends_the_frame: assert (load_on == expected);
        if (was_reset) needs_no_initial_value: assert (other_load_on == expected);

        // Invariants.
        cycle_in_range: assert (cycle < CLOCKS_PER_BIT);
        same_place: assert (position == bits_sent * CLOCKS_PER_BIT + cycle);
        if (was_reset) other_in_step: assert (other_position == position);
    end
endmodule
