package dev.slackline.engines.format.sdc;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Seeded constraints for the test design. In a template, {@code <a|b>} is a choice and a word in capitals a kind of value. */
final class RandomSdc {
    /**
     * What OpenSTA 2.0 takes too, and means the same by. It crashes on an exception from a pin through a cell or net,
     * and ranks a pin's limit on borrowing above its cell's whatever their order.
     */
    static final List<String> PORTABLE = """
            set_input_delay TIME -clock CLOCK <|-clock_fall> LANE <|-add_delay> INPUT
            set_output_delay TIME -clock CLOCK <|-clock_fall> LANE <|-add_delay> OUTPUT
            set_input_transition TIME LANE INPUT
            set_drive <1|2.5> LANE INPUT
            set_driving_cell -lib_cell <BUF|INV|AND2 -from_pin B> -input_transition_rise TIME INPUT
            set_load <|-pin_load|-wire_load> LOAD LANE OUTPUT
            set_load LOAD [get_nets <q0|s0/both|{a[1]}>]
            set_propagated_clock CLOCK
            set_clock_latency TIME LANE CLOCK
            set_clock_latency -source <|-early|-late> TIME CLOCK
            set_clock_transition TIME LANE CLOCK
            set_clock_uncertainty <|-setup|-hold> TIME CLOCK
            set_clock_uncertainty <|-setup|-hold> TIME <-from|-rise_from|-fall_from> CLOCK <-to|-rise_to|-fall_to> CLOCK
            set_clock_groups <-asynchronous|-physically_exclusive> -group slow <|-group half|-group {clk half}>
            set_clock_gating_check <-setup|-hold> TIME <|[get_clocks clk]|[get_cells gate]>
            set_max_time_borrow TIME <[get_clocks slow]|[get_cells keep]>
            set_case_analysis <0|1> <[get_ports en]|[get_pins mix/B]>
            set_disable_timing <[get_pins s1/g/A]|-from B -to Z [get_cells s0/g]|[get_cells mix]|-from B -to Z [get_lib_cells cells/AND2]>
            set_timing_derate <-early 0.9|-late 1.15> <|-clock|-data> <|-cell_delay|-cell_check> <|[get_cells s0/g]|[get_lib_cells cells/BUF]>
            set_false_path <|-setup|-hold> PATH
            set_multicycle_path <2|3> <|-setup|-hold> <|-start|-end> PATH
            set_<max|min>_delay TIME PATH
            """.lines().toList();

    static final List<String> OTHERS = """
            set_input_delay [expr {TIME / 7}] <|-clock slow> <|-source_latency_included> <|-network_latency_included> -add <pad|mix/A>
            set_output_delay -1e-7 LANE <pad|mix/Z>
            set_driving_cell -lib_cell BUF LANE <pad|en>
            set_load -subtract_pin_load LOAD LANE q0
            set_clock_latency TIME LANE <ckbuf/Z|s0/ck|pad>
            set_clock_uncertainty <|-rise|-fall> TIME <gate/Z|pad|clk>
            set_sense <-positive|-negative|-stop_propagation> <|-clocks clk> gate/Z
            set_clock_groups -name <x|y> -logically_exclusive -group clk -group slow
            set_clock_gating_check -setup TIME -hold TIME <-rise|-fall> <|gate/B>
            set_disable_clock_gating_check <gate|gate/B>
            set_max_<transition|capacitance|fanout> TIME <|[current_design]|[get_clocks clk]|pad|s0|mix/Z>
            set_max_time_borrow TIME <keep/D|keep/G>
            set_false_path -rise_through <mix|[get_nets <q0|s1/d[0]>]>
            set_wire_load_model -name small
            set_power_activity <-global|-input|-input_ports INPUT|-pins mix/A> <-activity|-density|-clock slow -activity> 0.3 <|-duty 0.1>
            set_switching_activity <|-toggle_rate 0.7 <|-period 3|-base_clock clk>> <|-static_probability 1> <pad|mix/Z|s0/q|[get_nets q0]>
            set_dont_touch <[get_cells mix]|[get_nets q0]> <|false>
            set_logic_<zero|one> pad
            set_disable_timing <s0|pad|s1/d[0]|[get_lib_pins AND2/A]|-from A flat/out>
            set_timing_derate 1.01 <|-rise|-fall> <|-net_delay|s1>
            set_max_delay TIME <|-reset_path> <|-rise|-fall> <|-ignore_clock_latency> <PATH|-through pad>
            unset_path_exceptions <|-setup|-hold> PATH
            unset_input_delay <|-clock clk> LANE INPUT
            remove_<output_delay|load> OUTPUT
            remove_<driving_cell|input_transition|drive|case_analysis> INPUT
            unset_<clock_latency|clock_transition|clock_uncertainty|propagated_clock|max_time_borrow> CLOCK
            unset_<clock_groups -all|timing_derate|clock_gating_check|disable_timing s0|sense gate/Z>
            """.lines().toList();

    /** These may change the clocks' ids, or the order in which they must be defined. */
    static final List<String> CLOCK_CHANGES = """
            create_clock -name <clk|slow|extra> -period <1|2.5> <|-add> <|clk|clk2|{clk clk2}|pad|en>
            create_generated_clock -name <half|extra> -source <clk|div/CK|back/Z> <-divide_by 3|-edges {1 2 5} <|-edge_shift {0.7 0 0.7}>> <|-add> <div/Q|gate/Z>
            remove_clock CLOCK
            """.lines().toList();

    private static final String[][] VALUES = {
        {"PATH", "<FROM|THROUGH|TO|FROM TO|FROM THROUGH|THROUGH TO|-through [get_nets held] <|TO>>"},
        {"FROM", "-<||rise_|fall_>from <CLOCK|INPUT|[get_cells a_reg*]|[get_pins s0/r/CK]>"},
        {"THROUGH", "-<||rise_|fall_>through [get_pins <*/g/Z|s0/q|{s1/d[0]}>]"},
        {"TO", "-<||rise_|fall_>to <CLOCK|OUTPUT|[get_cells sync]|[get_pins -hierarchical r/D]>"},
        {"CLOCK", "[get_clocks <clk|slow|half>]"},
        {"INPUT", "[get_ports <en|din|{din[0]}|{din[1] din[2]}>]"},
        {"OUTPUT", "[get_ports <dout*|{dout[0]}|{dout[1]}>]"},
        {"LANE", "<||-min|-max> <||-rise|-fall>"},
        {"TIME", "0.<0|1|2><1|3|7><|5|25>"},
        {"LOAD", "0.0<0|1|2><1|3|7>"}
    };
    private static final Pattern CHOICE = Pattern.compile("<([^<>]*)>");

    private final Random random;

    RandomSdc(long seed) {
        random = new Random(seed);
    }

    /** Clocks, and delays on all ports. */
    String start() {
        return Bench.CLOCKS + "create_generated_clock -name half -source div/CK " + derivation() + " div/Q\n"
                + "set_input_delay 0.1 -clock clk {din en}; set_output_delay 0.2 -clock clk dout\n";
    }

    String derivation() {
        return expand("<-divide_by <1|2|3|4|6> <|-invert>|-multiply_by <2|4> <|-duty_cycle 25> <|-invert>"
                + "|-edges {<1 3 5|2 3 6|1 2 5>} <|-edge_shift {0.01 0.1 0.01}>>");
    }

    String commands(List<String> templates, int count) {
        return Stream.generate(() -> expand(templates.get(random.nextInt(templates.size()))) + "\n")
                .limit(count)
                .collect(Collectors.joining());
    }

    private String expand(String template) {
        String text = template;
        for (String[] value : VALUES) {
            text = text.replace(value[0], value[1]);
        }
        while (text.contains("<")) {
            text = CHOICE.matcher(text).replaceAll(match -> {
                String[] choices = match.group(1).split("\\|", -1);
                return Matcher.quoteReplacement(choices[random.nextInt(choices.length)]);
            });
        }
        return text;
    }
}
