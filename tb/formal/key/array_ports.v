// A techmap rule that brings out the ports of a RAM's array as named wires, for a harness. The array
// must be 8 bits wide and fill its address space, with unclocked read ports and one clocked write
// port. Any other array is left unmapped, and Yosys then stops with an error.
module \$mem_v2 #(
    parameter MEMID = "", SIZE = 0, OFFSET = 0, ABITS = 0, WIDTH = 0, INIT = 0,
    parameter RD_PORTS = 0, RD_CLK_ENABLE = 0, RD_CLK_POLARITY = 0, RD_TRANSPARENCY_MASK = 0,
    parameter RD_COLLISION_X_MASK = 0, RD_WIDE_CONTINUATION = 0, RD_CE_OVER_SRST = 0,
    parameter RD_ARST_VALUE = 0, RD_SRST_VALUE = 0, RD_INIT_VALUE = 0,
    parameter WR_PORTS = 0, WR_CLK_ENABLE = 0, WR_CLK_POLARITY = 0, WR_PRIORITY_MASK = 0,
    parameter WR_WIDE_CONTINUATION = 0
) (
    input  wire [RD_PORTS-1:0]       RD_CLK, RD_EN, RD_ARST, RD_SRST,
    input  wire [RD_PORTS*ABITS-1:0] RD_ADDR,
    output wire [RD_PORTS*8-1:0]     RD_DATA,
    input  wire                      WR_CLK,
    input  wire [ABITS-1:0]          WR_ADDR,
    input  wire [7:0]                WR_EN, WR_DATA
);
    wire _TECHMAP_FAIL_ = SIZE != 1 << ABITS || OFFSET != 0 || WIDTH != 8 ||
                          RD_CLK_ENABLE || WR_PORTS != 1 || !WR_CLK_ENABLE;

    wire [SIZE*8-1:0] \_TECHMAP_REPLACE_.first = INIT;
    wire [(RD_PORTS+1)*(ABITS+8)+7:0] \_TECHMAP_REPLACE_.ports =
        {RD_ADDR, RD_DATA, WR_ADDR, WR_EN, WR_DATA};

    // A proof leaves RD_DATA free. A trace needs the array, which is then iz1991_ram's.
`ifdef trace
    reg [7:0] words [0:511];
    integer i;
    initial for (i = 0; i < 512; i = i + 1) words[i] = INIT[8 * i +: 8];
    always @(posedge WR_CLK) if (WR_EN) words[WR_ADDR] <= WR_DATA;
    assign RD_DATA = words[RD_ADDR];
`endif
endmodule
