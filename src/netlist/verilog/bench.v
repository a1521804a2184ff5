// Replays the processor's pins and the outside world from replay.txt, and compares every net
// with the level that nibbler recorded for it.
//
//     iverilog -o bench *.v && vvp bench          (add +vcd to write bench.vcd)
//
// Each line of replay.txt is the picoseconds since the line before, a letter, a number and a level:
//   p  the processor drives that pin        d  that net is driven from outside
//   e  that net is expected to change       c  the crystal's nets are compared no further
//   q  the end

`timescale 1ps / 1ps

module bench;
  localparam NETS = @NETS@, MOST_SHOWN = 20;

  nibbler board ();

  wire [NETS-1:0] actual;
  reg [NETS-1:0] expected = {NETS{1'bz}}, outside = {NETS{1'bz}};
  reg [8*64:1] names [0:NETS-1];
  reg clock_compared = 1;
@WIRING@
  // A difference counts if it is still there when the instant is over.
  integer edges = 0, differences = 0, net;
  wire #(1, 0) differs = actual !== expected;
  always @(posedge differs)
    for (net = 0; net < NETS; net = net + 1)
      if (actual[net] !== expected[net]) begin
        differences = differences + 1;
        if (differences <= MOST_SHOWN)
          $display("at %0d ps: %0s is %b, but nibbler has %b", $time - 1, names[net], actual[net], expected[net]);
      end

  integer file, number;
  time gap;
  reg [7:0] letter;
  reg level;
  initial begin
    if ($test$plusargs("vcd")) begin
      $dumpfile("bench.vcd");
      $dumpvars(1, board);
    end
    file = $fopen("replay.txt", "r");
    while (file && differences <= MOST_SHOWN
           && $fscanf(file, "%d %c %d %b\n", gap, letter, number, level) == 4) begin
      if (gap) #(gap);
      case (letter)
        "p": @PROCESSOR@.pins[number] <= level;
        "d": outside[number] <= level;
        "e": begin
          expected[number] <= level;
          edges = edges + 1;
        end
        "c": clock_compared <= 0;
        "q": begin
          #2 if (differences) $fatal(1, "the nets differ");
          $display("%0d edges on %0d nets agree, over %0d us", edges, NETS, $time / 1000000);
          $finish(0);
        end
      endcase
    end
    if (differences) $fatal(1, "the nets differ");
    else $fatal(1, "replay.txt is missing or cut short");
  end
endmodule
