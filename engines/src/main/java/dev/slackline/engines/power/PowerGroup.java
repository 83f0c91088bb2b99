package dev.slackline.engines.power;

/** What an instance's power is booked under. */
public enum PowerGroup {
    REGISTERS,
    COMBINATIONAL,
    /** Clock gates, and the gates that a clock passes. */
    CLOCK,
    /** Black boxes, and memories and other cells with an output whose function is not known. */
    OTHER
}
