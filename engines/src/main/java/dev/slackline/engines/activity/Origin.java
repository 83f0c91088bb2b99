package dev.slackline.engines.activity;

/** Where a net's activity comes from. */
public enum Origin {
    /** A VCD or SAIF file. */
    MEASURED,
    /** The SDC or the netlist: a stated activity, a clock or a constant. */
    STATED,
    /** Nothing tells, and there is no logic to simulate: an input, or an output of a black box or a memory. */
    ASSUMED,
    SIMULATED
}
