// Two registers that can fall together, a NAND, and a register whose clock comes late.
module race (input clk, input a, input b, output y);
  wire qa, qb, both;
  DFF_X1 first (.CK(clk), .D(a), .Q(qa));
  DFF_X1 second (.CK(clk), .D(b), .Q(qb));
  NAND2_X1 gate (.A(qa), .B(qb), .Y(both));
  DFF_X1 capture (.CK(clk), .D(both), .Q(y));
endmodule
