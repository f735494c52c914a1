// For secrecy_proof: two memories that get the same changes stay alike, but for their secrets.
module secret_memory (
    input  wire        holds,
    input  wire [3:0]  hidden,  // each bank whose bytes from 08h may differ
    input  wire [5:0]  place,
    input  wire [63:0] bytes,   // each of these holds both keys' values
    input  wire [17:0] wanted,  // {decoy, at}
    input  wire [15:0] stored,
    output reg         alike
);
    always @* begin
        alike = 1;
        for (integer bank = 0; bank < 4; bank++)
            if (!(hidden[bank] && place >= 8) && bytes[8 * bank +: 8] != bytes[32 + 8 * bank +: 8])
                alike = 0;
    end

    // The solver picks `place` freely, so what is proved for it holds for every offset.
`ifdef secret_memory
    wire here = wanted[5:0] == place;
`else
    wire here = 1;
`endif
    wire secret = !wanted[8] && hidden[wanted[7:6]] && wanted[5:0] >= 8;

    always @* if (holds) begin
        stay_alike: assert (alike);
        if (here && wanted[8:0] == wanted[17:9] && !secret)
            read_alike: assert (stored[7:0] == stored[15:8]);
    end
endmodule
