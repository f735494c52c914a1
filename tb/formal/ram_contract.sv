// What the key's proofs need to know about its RAM, seen from the port: IDs and passwords read
// back as written, and so do the selector codes while no constant has been written. Any other read
// may give anything. ram_proof asserts `kept` of the shipped RAM; the others rely on it.
module ram_contract #(
    parameter [2047:0] CONTENTS = {2048{1'bx}}  // x: any
) (
    input  wire         clk,
    input  wire [8:0]   ram_address,
    input  wire         ram_write,
    input  wire [7:0]   write_data,
    input  wire [7:0]   read_data,
    output reg  [383:0] credentials,  // bytes 00-0Fh of each subkey, the lowest in bits 7:0
    output reg          constants_intact,
    output wire         kept
);
    `include "tb/formal/protocol.svh"

    wire [5:0]  credential = {ram_address[7:6], ram_address[3:0]};
    wire        is_credential = ram_address[8] && ram_address[5:4] == 0 && credential < 48;
    wire        is_code = ram_address[8:6] == 3'b011 || ram_address[8:3] == 'h80 / 8;
    wire [63:0] code = selector_code(ram_address[6] ? ram_address[5:3] : WHOLE_SUBKEY);

    for (genvar i = 0; i < 48; i = i + 1) begin : bytes
        initial credentials[8 * i +: 8] = CONTENTS[8 * (255 - i / 16 * 64 - i % 16) +: 8];
        always @(posedge clk)
            if (ram_write && is_credential && credential == i)
                credentials[8 * i +: 8] <= write_data;
    end

    reg       known = 0;
    reg [7:0] expected;

    initial constants_intact = 1;
    always @(posedge clk) begin
        if (ram_write && !ram_address[8]) constants_intact <= 0;
        known <= !ram_write && (is_credential || (is_code && constants_intact));
        expected <= code >> {ram_address[2:0], 3'd0};
        for (integer i = 0; i < 48; i = i + 1)
            if (is_credential && credential == i) expected <= credentials[8 * i +: 8];
    end

    assign kept = !known || read_data == expected;
endmodule
