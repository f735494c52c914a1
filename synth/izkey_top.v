// SPDX-License-Identifier: MIT
// The hardware key, for every board: both chips, their pads, power-on reset and the LEDs.
// See docs/boards.md. bitstream.sh sets the parameters from the key file. It also defines these
// macros to suit the board:
//
//   OWN_OSCILLATOR             there is no clk pin
//   ONE_LED                    there is no led_activity pin
//   LEDS_LIT_LOW               a low pin lights its LED
//   ACTIVITY_RGB, UNSAVED_RGB  the LEDs are on these channels of the RGB driver
`default_nettype none

module izkey_top #(
    parameter [2047:0] CONTENTS = {256{8'h55}},
    parameter [55:0]   ROM_ID = 56'h02,
    parameter [175:0]  STAMP = 176'd0,
    parameter [39:0]   TAG_ID = 40'd0,
    parameter integer  CLOCKS_PER_BIT = 64,
    parameter integer  INVERT = 0
) (
`ifndef OWN_OSCILLATOR
    input  wire clk,  // 12 MHz
`endif
    inout  wire dq,       // open-drain, so a level shifter needs no other pin
    output wire dq_pull,  // high while dq pulls, for a front end with a transistor of its own
    input  wire field_clk,
    output wire load_on,

`ifndef ONE_LED
    output wire led_activity,
`endif
    output wire led_unsaved,

    output wire flash_cs_n,
    output wire flash_sck,
    output wire flash_mosi,
    input  wire flash_miso
);
`ifdef OWN_OSCILLATOR
    // The fast oscillator's output must stay off for its first 100 us. We time that with the 10 kHz
    // oscillator, three of whose edges span at least 160 us.
    wire      clk, slow_clk;
    reg [2:0] settled = 3'b000;

    always @(posedge slow_clk) settled <= {settled[1:0], 1'b1};

    SB_LFOSC timer (.CLKLFPU(1'b1), .CLKLFEN(1'b1), .CLKLF(slow_clk));
    // verilator lint_off PINMISSING
    SB_HFOSC #(.CLKHF_DIV("0b10")) oscillator (.CLKHFPU(1'b1), .CLKHFEN(settled[2]), .CLKHF(clk));
    // verilator lint_on PINMISSING
`endif

    // Power-on reset. Flip-flops start at 0, but block RAM needs 15 us to be ready, and a clock that
    // has just started needs 100 us. The reset lasts 171 us, or 142 us if the clock is 20% fast.
    reg [21:0] uptime = 22'd0;
    reg        started = 1'b0;

    always @(posedge clk) begin
        uptime <= uptime + 22'd1;
        if (uptime[11]) started <= 1'b1;
    end

    wire active, unsaved, fault;

    iz1991_stored #(.CLK_HZ(12_000_000), .CONTENTS(CONTENTS), .STAMP(STAMP)) key (
        .clk(clk), .rst(!started), .rom_id(ROM_ID), .dq_in(dq), .dq_pull(dq_pull),
        .active(active), .unsaved(unsaved), .fault(fault),
        .flash_cs_n(flash_cs_n), .flash_sck(flash_sck), .flash_mosi(flash_mosi),
        .flash_miso(flash_miso)
    );

    assign dq = dq_pull ? 1'b0 : 1'bz;

    wire in_field, tag_load;

    field_detector detector (.clk(clk), .field_clk(field_clk), .in_field(in_field));

    iz2804 #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT), .INVERT(INVERT)) tag (
        .field_clk(field_clk), .rst(!in_field), .id(TAG_ID), .load_on(tag_load)
    );

    // With no field the tag has no clock, so it cannot turn its own load off.
    assign load_on = tag_load && in_field;

    // After a transaction the LED stays lit until uptime[19] has been high, low and high again,
    // which takes 44 to 131 ms. A fault makes the unsaved LED blink at 3 Hz.
    reg [1:0] recent = 2'd0;  // how many of those levels are still to come

    always @(posedge clk)
        recent <= {2{active}} | (uptime[19] ? {recent[1], 1'b0} : {&recent, |recent});

    wire shows_activity = |recent;
`ifdef ONE_LED
    wire lit_steadily = unsaved || shows_activity;
`else
    wire lit_steadily = unsaved;
`endif
    wire shows_unsaved = fault ? uptime[21] : lit_steadily;

`ifdef UNSAVED_RGB
    // A board may have no series resistors on these LEDs, so the driver limits the current to 4 mA.
    localparam CURRENT = "0b000001";

    wire [2:0] lit = {2'b00, shows_activity} << `ACTIVITY_RGB | {2'b00, shows_unsaved} << `UNSAVED_RGB;
    wire [2:0] pads;
    wire       unused_third = &pads;

    SB_RGBA_DRV #(.RGB0_CURRENT(CURRENT), .RGB1_CURRENT(CURRENT), .RGB2_CURRENT(CURRENT)) driver (
        .CURREN(1'b1), .RGBLEDEN(1'b1), .RGB0PWM(lit[0]), .RGB1PWM(lit[1]), .RGB2PWM(lit[2]),
        .RGB0(pads[0]), .RGB1(pads[1]), .RGB2(pads[2])
    );

    assign {led_activity, led_unsaved} = {pads[`ACTIVITY_RGB], pads[`UNSAVED_RGB]};
`else
`ifdef LEDS_LIT_LOW
    localparam DARK = 1'b1;
`else
    localparam DARK = 1'b0;
`endif
    assign led_unsaved = shows_unsaved ^ DARK;
`ifndef ONE_LED
    assign led_activity = shows_activity ^ DARK;
`endif
`endif
endmodule

`default_nettype wire
