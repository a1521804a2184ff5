// A model of each part, with a port for each pin but the supply's.
//
// MAX chooses the data sheet's maximum delays over its typical ones, and no delay is shorter
// than SLOW. The sources of the delays are in the Rust models.

`timescale 1ps / 1ps
`define NS(typ, max) ((MAX ? max : typ) * 1000 > SLOW ? (MAX ? max : typ) * 1000 : SLOW)

module part_74LS00 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p4, p5, p9, p10, p12, p13,
     output p3, p6, p8, p11);
  tri1 [3:0] a = {p1, p4, p9, p12}, b = {p2, p5, p10, p13};
  gate #(`NS(9, 15), `NS(10, 15)) gates [3:0] ({p3, p6, p8, p11}, ~(a & b));
endmodule

module part_74LS02 #(parameter MAX = 1, SLOW = 0)
    (input p2, p3, p5, p6, p8, p9, p11, p12,
     output p1, p4, p10, p13);
  tri1 [3:0] a = {p2, p5, p8, p11}, b = {p3, p6, p9, p12};
  gate #(`NS(10, 15), `NS(10, 15)) gates [3:0] ({p1, p4, p10, p13}, ~(a | b));
endmodule

module part_74LS04 #(parameter MAX = 1, SLOW = 0)
    (input p1, p3, p5, p9, p11, p13,
     output p2, p4, p6, p8, p10, p12);
  tri1 [5:0] a = {p1, p3, p5, p9, p11, p13};
  gate #(`NS(9, 15), `NS(10, 15)) gates [5:0] ({p2, p4, p6, p8, p10, p12}, ~a);
endmodule

module part_74LS08 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p4, p5, p9, p10, p12, p13,
     output p3, p6, p8, p11);
  tri1 [3:0] a = {p1, p4, p9, p12}, b = {p2, p5, p10, p13};
  gate #(`NS(8, 15), `NS(10, 20)) gates [3:0] ({p3, p6, p8, p11}, a & b);
endmodule

module part_74LS09 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p4, p5, p9, p10, p12, p13,
     output p3, p6, p8, p11);
  tri1 [3:0] a = {p1, p4, p9, p12}, b = {p2, p5, p10, p13};
  gate #(`NS(20, 35), `NS(17, 35), 1) gates [3:0] ({p3, p6, p8, p11}, a & b);
endmodule

module part_74LS32 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p4, p5, p9, p10, p12, p13,
     output p3, p6, p8, p11);
  tri1 [3:0] a = {p1, p4, p9, p12}, b = {p2, p5, p10, p13};
  gate #(`NS(14, 22), `NS(14, 22)) gates [3:0] ({p3, p6, p8, p11}, a | b);
endmodule

module part_7475 #(parameter MAX = 1, SLOW = 0)
    (input p2, p3, p4, p6, p7, p13,
     output p1, p8, p9, p10, p11, p14, p15, p16);
  tri1 [3:0] d = {p2, p3, p6, p7}, c = {p13, p13, p4, p4};
  latch_output #(0, `NS(16, 30), `NS(14, 25), `NS(16, 30), `NS(7, 15))
      q [3:0] ({p16, p15, p10, p9}, d, c);
  latch_output #(1, `NS(24, 40), `NS(7, 15), `NS(16, 30), `NS(7, 15))
      q_n [3:0] ({p1, p14, p11, p8}, d, c);
endmodule

module part_74LS138 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p3, p4, p5, p6,
     output p7, p9, p10, p11, p12, p13, p14, p15);
  tri1 a = p1, b = p2, c = p3, g2a_n = p4, g2b_n = p5, g1 = p6;
  wire [7:0] chosen = {8{g1 & ~g2a_n & ~g2b_n}} & {4{a, ~a}} & {2{b, b, ~b, ~b}} & {{4{c}}, {4{~c}}};
  gate #(`NS(21, 27), `NS(21, 41)) gates [7:0] ({p7, p9, p10, p11, p12, p13, p14, p15}, ~chosen);
endmodule

module part_74LS155 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p3, p13, p14, p15,
     output p4, p5, p6, p7, p9, p10, p11, p12);
  tri1 c1 = p1, g1_n = p2, b = p3, a = p13, g2_n = p14, c2_n = p15;
  localparam [31:0] TWO = `NS(10, 15), THREE = `NS(17, 26), FALL = `NS(19, 30), C1 = `NS(18, 27);
  wire [7:0] y;
  assign {p4, p5, p6, p7, p12, p11, p10, p9} = y;
  genvar n;
  for (n = 0; n < 8; n = n + 1) begin : outputs
    decoder_output #({TWO, n[2] ? C1 : TWO, n[1] ? THREE : TWO, n[0] ? THREE : TWO},
                     {FALL, n[2] ? C1 : FALL, FALL, FALL}, TWO, FALL)
        decode (y[n], {n[2] ? {~g1_n, c1} : ~{g2_n, c2_n}, n[1] ? b : ~b, n[0] ? a : ~a});
  end
endmodule

module part_74LS164 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p8, p9,
     output p3, p4, p5, p6, p10, p11, p12, p13);
  tri1 a = p1, b = p2, clock = p8, clear_n = p9;
  wire [7:0] held;
  flip_flop #(`NS(17, 27), `NS(21, 32), `NS(24, 36))
      stages [7:0] ({p13, p12, p11, p10, p6, p5, p4, p3}, held, {held[6:0], a & b}, clock, clear_n);
endmodule

module part_74LS174 #(parameter MAX = 1, SLOW = 0)
    (input p1, p3, p4, p6, p9, p11, p13, p14,
     output p2, p5, p7, p10, p12, p15);
  tri1 [5:0] d = {p3, p4, p6, p11, p13, p14};
  tri1 clear_n = p1, clock = p9;
  flip_flop #(`NS(20, 30), `NS(21, 30), `NS(23, 35))
      bits [5:0] ({p2, p5, p7, p10, p12, p15}, , d, clock, clear_n);
endmodule

module part_74LS244 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p4, p6, p8, p11, p13, p15, p17, p19,
     output p3, p5, p7, p9, p12, p14, p16, p18);
  tri1 [7:0] a = {p2, p4, p6, p8, p11, p13, p15, p17}, g_n = {{4{p1}}, {4{p19}}};
  three_state #(`NS(12, 18), `NS(12, 18), `NS(15, 23), `NS(20, 30), `NS(10, 18), `NS(15, 25))
      buffers [7:0] ({p18, p16, p14, p12, p9, p7, p5, p3}, a, g_n);
endmodule

module part_74LS374 #(parameter MAX = 1, SLOW = 0)
    (input p1, p3, p4, p7, p8, p11, p13, p14, p17, p18,
     output p2, p5, p6, p9, p12, p15, p16, p19);
  tri1 [7:0] d = {p3, p4, p7, p8, p13, p14, p17, p18};
  tri1 oc_n = p1, clock = p11;
  wire [7:0] held;
  flip_flop bits [7:0] (, held, d, clock, 1'b1);
  three_state #(`NS(15, 28), `NS(19, 28), `NS(20, 28), `NS(21, 28), `NS(15, 28), `NS(12, 20))
      buffers [7:0] ({p2, p5, p6, p9, p12, p15, p16, p19}, held, oc_n);
endmodule

module part_81LS97 #(parameter MAX = 1, SLOW = 0)
    (input p1, p2, p4, p6, p8, p12, p14, p16, p18, p19,
     output p3, p5, p7, p9, p11, p13, p15, p17);
  tri1 [7:0] a = {p2, p4, p6, p8, p12, p14, p16, p18}, g_n = {{4{p1}}, {4{p19}}};
  three_state #(`NS(9, 15), `NS(12, 18), `NS(25, 40), `NS(29, 45), `NS(25, 40), `NS(30, 45))
      buffers [7:0] ({p3, p5, p7, p9, p11, p13, p15, p17}, a, g_n);
endmodule

module part_2102 #(parameter MAX = 1, SLOW = 0, IMAGE = "")
    (input p1, p2, p3, p4, p5, p6, p7, p8, p11, p13, p14, p15, p16,
     output p12);
  tri1 [9:0] address = {p14, p15, p16, p1, p2, p7, p6, p5, p4, p8};
  tri1 ce_n = p13, we_n = p3;
  tri1 [0:0] d = {p11};
  wire [0:0] q;
  assign {p12} = q;
  memory #(10, 1, IMAGE, 0, `NS(450, 450), `NS(230, 230), `NS(0, 0), 40000, `NS(100, 100))
      array (q, d, address, ce_n, 1'b0, we_n);
endmodule

module part_MM2316A #(parameter MAX = 1, SLOW = 0, IMAGE = "")
    (input p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p13, p14, p15,
     output p16, p17, p18, p19, p20, p21, p22, p23);
  tri1 [10:0] address = {p4, p3, p2, p1, p11, p10, p9, p8, p7, p6, p5};
  tri1 [2:0] selects_n = {p13, p14, p15};
  wire [7:0] q;
  assign {p16, p17, p18, p19, p20, p21, p22, p23} = q;
  memory #(11, 8, IMAGE, 0, `NS(450, 450), `NS(300, 300), `NS(0, 0), 0, `NS(300, 300))
      array (q, 8'b0, address, |selects_n, 1'b0, 1'b1);
endmodule

module part_2716 #(parameter MAX = 1, SLOW = 0, IMAGE = "")
    (input p1, p2, p3, p4, p5, p6, p7, p8, p18, p19, p20, p21, p22, p23,
     output p9, p10, p11, p13, p14, p15, p16, p17);
  tri1 [10:0] address = {p19, p22, p23, p1, p2, p3, p4, p5, p6, p7, p8};
  tri1 ce_n = p18, oe_n = p20;
  wire [7:0] q;
  assign {p17, p16, p15, p14, p13, p11, p10, p9} = q;
  memory #(11, 8, IMAGE, 0, `NS(450, 450), `NS(450, 450), `NS(120, 120), 0, `NS(100, 100))
      array (q, 8'b0, address, ce_n, oe_n, 1'b1);
endmodule

module part_2732 #(parameter MAX = 1, SLOW = 0, IMAGE = "")
    (input p1, p2, p3, p4, p5, p6, p7, p8, p18, p19, p20, p21, p22, p23,
     output p9, p10, p11, p13, p14, p15, p16, p17);
  tri1 [11:0] address = {p21, p19, p22, p23, p1, p2, p3, p4, p5, p6, p7, p8};
  tri1 ce_n = p18, oe_n = p20;
  wire [7:0] q;
  assign {p17, p16, p15, p14, p13, p11, p10, p9} = q;
  memory #(12, 8, IMAGE, 0, `NS(450, 450), `NS(450, 450), `NS(120, 120), 0, `NS(100, 100))
      array (q, 8'b0, address, ce_n, oe_n, 1'b1);
endmodule

module part_6116 #(parameter MAX = 1, SLOW = 0, IMAGE = "")
    (input p1, p2, p3, p4, p5, p6, p7, p8, p18, p19, p20, p21, p22, p23,
     inout p9, p10, p11, p13, p14, p15, p16, p17);
  tri1 [10:0] address = {p19, p22, p23, p1, p2, p3, p4, p5, p6, p7, p8};
  tri1 ce_n = p18, oe_n = p20, we_n = p21;
  tri1 [7:0] d = {p17, p16, p15, p14, p13, p11, p10, p9};
  wire [7:0] q;
  assign {p17, p16, p15, p14, p13, p11, p10, p9} = q;
  memory #(11, 8, IMAGE, 1, `NS(150, 150), `NS(150, 150), `NS(100, 100), 15000, `NS(50, 50))
      array (q, d, address, ce_n, oe_n, we_n);
endmodule

module part_62256 #(parameter MAX = 1, SLOW = 0, IMAGE = "")
    (input p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p20, p21, p22, p23, p24, p25, p26, p27,
     inout p11, p12, p13, p15, p16, p17, p18, p19);
  tri1 [14:0] address = {p1, p26, p2, p23, p21, p24, p25, p3, p4, p5, p6, p7, p8, p9, p10};
  tri1 ce_n = p20, oe_n = p22, we_n = p27;
  tri1 [7:0] d = {p19, p18, p17, p16, p15, p13, p12, p11};
  wire [7:0] q;
  assign {p19, p18, p17, p16, p15, p13, p12, p11} = q;
  memory #(15, 8, IMAGE, 1, `NS(150, 150), `NS(150, 150), `NS(70, 70), 10000, `NS(50, 50))
      array (q, d, address, ce_n, oe_n, we_n);
endmodule

module part_INS8060 #(parameter MAX = 1, SLOW = 0)
    (input p3, p6, p7, p8, p17, p18, p24, p37,
     output p1, p2, p4, p19, p21, p22, p23, p25, p26, p27, p28, p29, p30, p31, p32, p33, p34, p35, p36, p38, p39,
     inout p5, p9, p10, p11, p12, p13, p14, p15, p16);
  // Not a processor: the test bench sets `pins` from its recording. Only the oscillator is real.
  reg [40:1] pins = {40{1'bz}};
  assign p1 = pins[1], p2 = pins[2], p4 = pins[4], p5 = pins[5], p9 = pins[9];
  assign p10 = pins[10], p11 = pins[11], p12 = pins[12], p13 = pins[13], p14 = pins[14];
  assign p15 = pins[15], p16 = pins[16], p19 = pins[19], p21 = pins[21], p22 = pins[22];
  assign p23 = pins[23], p25 = pins[25], p26 = pins[26], p27 = pins[27], p28 = pins[28];
  assign p29 = pins[29], p30 = pins[30], p31 = pins[31], p32 = pins[32], p33 = pins[33];
  assign p34 = pins[34], p35 = pins[35], p36 = pins[36], p39 = pins[39];
  tri1 xin = p37;
  gate amplifier (p38, xin !== 1'b1);
endmodule
