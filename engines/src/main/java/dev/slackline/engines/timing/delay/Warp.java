package dev.slackline.engines.timing.delay;

/** Turns an arc's delay and slew under its library's conditions into those under others. Nothing may be allocated. */
@FunctionalInterface
public interface Warp {
    void lookup(ArcTables nominal, double inputSlew, double load, Response out);
}
