package dev.slackline.engines.format.sdc;

import dev.slackline.engines.format.tcl.Value;

/** Commands of SDC and of the common flows that have no effect here. Each use is a warning. */
final class IgnoredCommands {
    private static final String NO_BEARING = """
            group_path set_max_area set_max_dynamic_power set_max_leakage_power set_level_shifter_strategy
            set_level_shifter_threshold create_voltage_area set_dont_touch_network
            set_size_only set_fix_hold set_fix_multiple_port_nets set_critical_range set_cost_priority
            set_app_var set_attribute set_property set_message_info
            suppress_message unsuppress_message update_timing check_timing report_checks report_timing report_clock
            report_clocks report_units link uniquify set_min_porosity
            """;

    private static final String NOT_MODELLED = """
            set_operating_conditions set_voltage set_pvt set_data_check set_min_capacitance
            set_fanout_load set_port_fanout_number set_resistance set_ideal_network set_ideal_net set_ideal_latency
            set_ideal_transition set_wire_load_min_block_size set_wire_load_selection_group set_logic_dc
            set_assigned_delay set_assigned_check set_assigned_transition set_annotated_delay set_annotated_check
            set_annotated_transition set_clock_jitter set_input_jitter set_max_skew set_bus_skew set_path_margin
            set_clock_exclusivity set_disable_inferred_clock_gating unset_disable_inferred_clock_gating
            unset_data_check remove_data_check remove_ideal_network derive_pll_clocks derive_clock_uncertainty
            all_fanin all_fanout get_timing_arcs get_timing_edges get_timing_paths get_path_groups
            """;

    private IgnoredCommands() {}

    static void register(CommandTable table) {
        ignore(table, NO_BEARING, " has no bearing on slacks and is ignored.");
        ignore(table, NOT_MODELLED, " is not supported and is ignored.");
    }

    private static void ignore(CommandTable table, String names, String message) {
        table.raw(names, (context, call) -> {
            // Each is a kind of its own, so that a flood of one does not hide another.
            context.warn("uses of " + call.name(), call.name() + message);
            return Value.EMPTY;
        });
    }
}
