package dev.slackline.engines.timing.delay;

/**
 * Tables as a {@link Warp} makes them, which take no memory of their own. They are straight between the library's input slews,
 * as any table is, so refinement's bounds over a window of slews stay bounds.
 */
final class WarpedTables extends ArcTables {
    private final ArcTables nominal;
    private final Warp warp;

    WarpedTables(ArcTables nominal, Warp warp) {
        super(nominal);
        this.nominal = nominal;
        this.warp = warp;
    }

    @Override
    void lookup(int row, double fraction, double load, Response out) {
        warp.lookup(nominal, slewAxis()[row], load, out);
        double delay = out.delay;
        double slew = out.slew;
        warp.lookup(nominal, slewAxis()[row + 1], load, out);
        out.load = load;
        out.delay = delay + fraction * (out.delay - delay);
        out.slew = slew + fraction * (out.slew - slew);
    }
}
