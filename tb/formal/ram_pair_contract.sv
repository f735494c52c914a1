// The same for two RAMs that start alike but for bytes 08-3Fh of one subkey: while both get the
// same writes, they read alike at every address that is not `secret`.
module ram_pair_contract (
    input  wire        clk,
    input  wire [1:0]  subkey,
    input  wire [17:0] ram_address,  // each of these holds both RAMs' ports
    input  wire [1:0]  ram_write,
    input  wire [15:0] write_data,
    input  wire [15:0] read_data,
    output reg  [63:0] secret,  // the subkey's bytes that may still differ
    output reg         written_alike,
    output wire        kept
);
    wire same_address = ram_address[8:0] == ram_address[17:9];
    wire in_subkey = ram_address[8:6] == {1'b1, subkey};
    reg  read_alike = 0;

    initial {secret, written_alike} = {~64'hFF, 1'b1};
    always @(posedge clk) begin
        if (ram_write != 0 && !(&ram_write && same_address && write_data[7:0] == write_data[15:8]))
            written_alike <= 0;
        secret <= secret & ~({63'd0, ram_write[0] && in_subkey} << ram_address[5:0]);
        read_alike <= written_alike && ram_write == 0 && same_address &&
                      !(in_subkey && secret[ram_address[5:0]]);
    end

    assign kept = !read_alike || read_data[7:0] == read_data[15:8];
endmodule
