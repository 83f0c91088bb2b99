create_clock -name clk -period 0.5 [get_ports clk]
set_clock_latency 0.065 [get_pins capture/CK]
