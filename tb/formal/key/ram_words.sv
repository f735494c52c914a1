// A model of the RAM's array, for the eight words at one `place` (an offset within 64 bytes). The
// real array is left out of the proof, so a read at any other place may return anything.
module ram_words (
    input  wire          clk,
    input  wire [5:0]    place,
    input  wire [4095:0] first,  // see array_ports.v
    input  wire [41:0]   array_ports,
    output wire [63:0]   words   // four of the constants, then a byte of each bank
);
    wire [8:0] read_address, write_address;
    wire [7:0] read_data, write_enable, write_data;
    assign {read_address, read_data, write_address, write_enable, write_data} = array_ports;

    // The memory may start with anything, except in a trace.
`ifdef trace
    localparam KNOWN_ROWS = 8;
`else
    localparam KNOWN_ROWS = 4;
`endif

    reg        powered = 0;
    reg [63:0] held;

    always @(posedge clk) powered <= 1;

    for (genvar row = 0; row < 8; row++) begin
        wire [255:0] half = place[5] ? first[512 * row + 256 +: 256] : first[512 * row +: 256];
        wire [127:0] quarter = place[4] ? half[255:128] : half[127:0];
        wire [63:0]  block = place[3] ? quarter[127:64] : quarter[63:0];
        wire [7:0]   word = powered || row >= KNOWN_ROWS ? held[8 * row +: 8]
                                                         : block >> {place[2:0], 3'd0};
        wire [7:0]   written = write_address == {row[2:0], place} ? write_enable : 8'h00;

        assign words[8 * row +: 8] = word;
        always @(posedge clk) held[8 * row +: 8] <= (word & ~written) | (write_data & written);
        always @* if (read_address == {row[2:0], place}) assume (read_data == word);
    end
endmodule
