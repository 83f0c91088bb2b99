create_clock -name clk -period 200
set_input_delay 0 -clock clk [all_inputs]
set_output_delay 0 -clock clk [all_outputs]
set_input_transition 15 [all_inputs]
set_load 2 [all_outputs]
