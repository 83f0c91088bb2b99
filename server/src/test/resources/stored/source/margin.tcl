set_clock_uncertainty 0.003 clk
