// The RAM's side of ram_contract and ram_pair_contract, from any contents, and the last step of
// property 1: a byte changes only when it is written. It follows one address, which may be any.
module ram_proof #(
    parameter [2047:0] CONTENTS = {2048{1'bx}},  // x: any
    parameter [1:0]    SUBKEY = 2'bx,
    parameter [8:0]    WATCHED = 9'bx
) (
    input wire        clk,
    input wire [17:0] ram_address,  // each of these holds both RAMs' ports
    input wire [1:0]  ram_write,
    input wire [15:0] write_data
);
    `include "tb/formal/protocol.svh"

    wire [15:0] read_data;
    reg  [8:0]  watched = WATCHED;
    reg  [1:0]  subkey = SUBKEY;

    for (genvar k = 0; k < 2; k = k + 1) begin : ram
        wire [4095:0] words;

        iz1991_ram #(.CONTENTS(CONTENTS)) shipped (
            `include "ram_ports.svh"  // made by formal.mk: each word of the RAM, into `words`
            .clk(clk), .address(ram_address[9 * k +: 9]), .write(ram_write[k]),
            .write_data(write_data[8 * k +: 8]), .read_data(read_data[8 * k +: 8])
        );

        // A tree of multiplexers: nodes 512 and up are the words, and node 1 is the watched one.
        for (genvar n = 1023; n > 0; n = n - 1) begin : node
            wire [7:0] value;
            if (n >= 512) assign value = words[8 * (n - 512) +: 8];
            else assign value = watched[9 - $clog2(n + 1)] ? node[2 * n + 1].value
                                                           : node[2 * n].value;
        end
    end

    wire [383:0] credentials;
    wire [63:0]  secret;
    wire         constants_intact, written_alike, one_kept, pair_kept;

    ram_contract #(.CONTENTS(CONTENTS)) one (
        .ram_address(ram_address[8:0]), .ram_write(ram_write[0]), .write_data(write_data[7:0]),
        .read_data(read_data[7:0]), .kept(one_kept), .*
    );
    ram_pair_contract pair (.kept(pair_kept), .*);

    wire [7:0]  word = ram[0].node[1].value, other_word = ram[1].node[1].value;
    wire [63:0] code = selector_code(watched[6] ? watched[5:3] : WHOLE_SUBKEY);

    wire tracked = !watched[8] || watched[7:6] == SCRATCHPAD || watched[5:4] != 0 ||
                   word == credentials[{watched[7:6], watched[3:0], 3'd0} +: 8];
    wire alike = word == other_word || (watched[8:6] == {1'b1, subkey} && secret[watched[5:0]]);

    reg       started = 0, was_addressed = 0, wrote;
    reg [7:0] old_word;
    always @(posedge clk)
        {started, watched, subkey, was_addressed, wrote, old_word} <=
            {1'b1, watched, subkey, ram_address[8:0] == watched, ram_write[0], word};

    always @* begin
        // What the contracts say of the start. The constants are as shipped.
        if (!started && watched[8]) assume (tracked && alike);

        only_writes_change_it: assert (!started || word == old_word || (was_addressed && wrote));
        if (was_addressed) contracts_kept: assert (one_kept && pair_kept);

        // Invariants.
        credentials_tracked: assert (tracked);
        stay_alike: assert (!written_alike || alike);
        if (constants_intact && (watched[8:6] == 3'b011 || watched[8:3] == 'h80 / 8))
            codes_stay: assert (word == code[{watched[2:0], 3'd0} +: 8]);
    end
endmodule
