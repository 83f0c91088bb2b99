// A four-bit ripple-carry adder, on the cells of ../pipeline/synthetic.lib.
module adder (input [3:0] a, input [3:0] b, input cin, output [3:0] sum, output cout);
  wire [3:0] p, gn, tn;
  wire [3:1] c;

  XOR2_X1 propagate0 (.A(a[0]), .B(b[0]), .Y(p[0]));
  XOR2_X1 add0 (.A(p[0]), .B(cin), .Y(sum[0]));
  NAND2_X1 generate0 (.A(a[0]), .B(b[0]), .Y(gn[0]));
  NAND2_X1 transmit0 (.A(p[0]), .B(cin), .Y(tn[0]));
  NAND2_X1 carry0 (.A(gn[0]), .B(tn[0]), .Y(c[1]));

  XOR2_X1 propagate1 (.A(a[1]), .B(b[1]), .Y(p[1]));
  XOR2_X1 add1 (.A(p[1]), .B(c[1]), .Y(sum[1]));
  NAND2_X1 generate1 (.A(a[1]), .B(b[1]), .Y(gn[1]));
  NAND2_X1 transmit1 (.A(p[1]), .B(c[1]), .Y(tn[1]));
  NAND2_X1 carry1 (.A(gn[1]), .B(tn[1]), .Y(c[2]));

  XOR2_X1 propagate2 (.A(a[2]), .B(b[2]), .Y(p[2]));
  XOR2_X1 add2 (.A(p[2]), .B(c[2]), .Y(sum[2]));
  NAND2_X1 generate2 (.A(a[2]), .B(b[2]), .Y(gn[2]));
  NAND2_X1 transmit2 (.A(p[2]), .B(c[2]), .Y(tn[2]));
  NAND2_X1 carry2 (.A(gn[2]), .B(tn[2]), .Y(c[3]));

  XOR2_X1 propagate3 (.A(a[3]), .B(b[3]), .Y(p[3]));
  XOR2_X1 add3 (.A(p[3]), .B(c[3]), .Y(sum[3]));
  NAND2_X1 generate3 (.A(a[3]), .B(b[3]), .Y(gn[3]));
  NAND2_X1 transmit3 (.A(p[3]), .B(c[3]), .Y(tn[3]));
  NAND2_X1 carry3 (.A(gn[3]), .B(tn[3]), .Y(cout));
endmodule
