package dev.slackline.engines.format.liberty;

import java.util.HashMap;
import java.util.Map;

/** What becomes of each Liberty statement. One that is not listed has no bearing on timing or power and is passed over. */
final class Vocabulary {
    /** The treatment of an attribute or group. */
    enum Use {
        /** An attribute that is kept. */
        WORDS,
        /** An attribute that is kept as a list of numbers. */
        NUMBERS,
        /** A group that is kept with its contents. */
        GROUP,

        /** Current-source data, which the NLDM tables stand in for. */
        CURRENT_SOURCE,
        /** Would affect timing, so it is named in a warning. */
        UNSUPPORTED,
        NONE
    }

    private static final Map<String, Use> USES = new HashMap<>();

    static {
        list(Use.NUMBERS, "index_1 index_2 index_3 values");
        list(Use.WORDS, """
                time_unit capacitive_load_unit pulling_resistance_unit bus_naming_style slew_derate_from_library
                input_threshold_pct_rise input_threshold_pct_fall output_threshold_pct_rise output_threshold_pct_fall
                slew_lower_threshold_pct_rise slew_lower_threshold_pct_fall
                slew_upper_threshold_pct_rise slew_upper_threshold_pct_fall
                default_input_pin_cap default_output_pin_cap default_inout_pin_cap
                default_max_transition default_max_capacitance default_max_fanout default_fanout_load
                variable_1 variable_2 variable_3 resistance slope fanout_length bit_from bit_to bit_width downto
                area dont_use clock_gating_integrated_cell bus_type members direction
                capacitance rise_capacitance fall_capacitance rise_capacitance_range fall_capacitance_range
                function state_function three_state max_transition max_capacitance max_fanout fanout_load
                min_pulse_width_high min_pulse_width_low constraint_high constraint_low
                related_pin related_bus_pins timing_type timing_sense when sdf_cond
                intrinsic_rise intrinsic_fall rise_resistance fall_resistance
                nom_voltage nom_temperature voltage_unit voltage_map voltage voltage_name default_operating_conditions
                leakage_power_unit default_cell_leakage_power cell_leakage_power value related_pg_pin related_power_pin
                clocked_on next_state enable data_in clear preset clear_preset_var1 table internal_node
                """);
        list(Use.GROUP, """
                library lu_table_template wire_load type cell pin bus bundle timing min_pulse_width
                cell_rise cell_fall rise_transition fall_transition rise_constraint fall_constraint
                pg_pin ff ff_bank latch latch_bank statetable operating_conditions
                power_lut_template leakage_power internal_power rise_power fall_power power
                """);
        list(Use.CURRENT_SOURCE, """
                output_current_rise output_current_fall compact_ccs_rise compact_ccs_fall receiver_capacitance
                receiver_capacitance1_rise receiver_capacitance1_fall receiver_capacitance2_rise
                receiver_capacitance2_fall ecsm_waveform ecsm_waveform_set ecsm_capacitance
                """);
        list(Use.UNSUPPORTED, """
                include_file scaled_cell generated_clock mode min_period minimum_period wire_load_table
                poly_template rise_propagation fall_propagation retaining_rise retaining_fall cell_degradation
                rise_transition_degradation fall_transition_degradation ocv_derate ocv_sigma_cell_rise
                ocv_sigma_cell_fall ocv_sigma_rise_constraint ocv_sigma_fall_constraint slope_rise slope_fall
                """);
    }

    private Vocabulary() {}

    static Use of(String name) {
        return USES.getOrDefault(name, Use.NONE);
    }

    private static void list(Use use, String names) {
        for (String name : LibertyGroup.split(names)) {
            USES.put(name, use);
        }
    }
}
