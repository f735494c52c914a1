// A techmap rule for the iz1991 that the hosted key is compared with. Its clock input is wired to
// `ce`, and this makes its flip-flops step only in those cycles of the proof in which `ce` is high.
module \$dff #(
    parameter WIDTH = 0, CLK_POLARITY = 1
) (
    input  wire             CLK,
    input  wire [WIDTH-1:0] D,
    output wire [WIDTH-1:0] Q
);
    \$ff #(.WIDTH(WIDTH)) _TECHMAP_REPLACE_ (.D(CLK ? D : Q), .Q(Q));
endmodule
