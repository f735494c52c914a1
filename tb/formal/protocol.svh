// The datasheet's codes, and the fields of a transaction.
localparam [7:0] READ_ROM = 8'h33, MATCH_ROM = 8'h55, SKIP_ROM = 8'hCC, SEARCH_ROM = 8'hF0;
localparam [7:0] WRITE_SCRATCHPAD = 8'h96, READ_SCRATCHPAD = 8'h69, COPY_SCRATCHPAD = 8'h3C,
                 WRITE_SUBKEY = 8'h99, READ_SUBKEY = 8'h66, WRITE_PASSWORD = 8'h5A;
localparam [1:0] SCRATCHPAD = 3;
localparam [3:0] WHOLE_SUBKEY = 8;  // the selector after those of blocks 0 to 7

localparam [3:0] SILENT = 0, ROM_COMMAND = 1, ROM_CODE = 2, FUNCTION = 3, ADDRESS = 4,
                 COMPLEMENT = 5, ID = 6, SELECTOR = 7, OFFER = 8, DATA = 9,
                 FINISHED = 10;  // the command's last bit has counted, and none since

// A selector code, with the first bit on the wire in bit 0.
function automatic [63:0] selector_code(input [3:0] selector);
    reg [63:0] printed;
    integer i;
    begin
        case (selector)
            0: printed = 64'h9A9AB39D646E694C;
            1: printed = 64'h9A9A4C629B91694C;
            2: printed = 64'h9A65B3629B6E964C;
            3: printed = 64'h6A6A436D6B616643;
            4: printed = 64'h9595BC92949E99BC;
            5: printed = 64'h659A4C9D649169B3;
            6: printed = 64'h6565B39D646E96B3;
            7: printed = 64'h65654C629B9196B3;
            default: printed = 64'h56567F51575D5A7F;
        endcase
        for (i = 0; i < 8; i = i + 1) selector_code[8 * i +: 8] = printed[8 * (7 - i) +: 8];
    end
endfunction
