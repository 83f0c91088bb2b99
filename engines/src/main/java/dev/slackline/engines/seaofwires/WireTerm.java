package dev.slackline.engines.seaofwires;

/**
 * The delay that a wire adds, (3) and (4): one slope, and a constant more from a critical length on.
 *
 * @param slope the paper's S
 * @param offset its K
 * @param critical its N or M
 */
public record WireTerm(double slope, double offset, double critical) {
    static final WireTerm NONE = new WireTerm(0, 0, 0);

    double at(double length) {
        return slope * length + (length < critical ? 0 : offset);
    }

    /**
     * The lowest line with the longest wires' slope that no sample lies above. It takes over where the samples are half
     * way up to it.
     *
     * @param lengths strictly rising from 0, where no delay is added
     */
    static WireTerm fit(double[] lengths, double[] added) {
        int last = lengths.length - 1;
        if (last == 0) {
            return NONE;
        }
        double slope = (added[last] - added[last - 1]) / (lengths[last] - lengths[last - 1]);
        double[] excess = new double[lengths.length];
        double offset = 0;
        for (int index = 1; index <= last; index++) {
            excess[index] = added[index] - slope * lengths[index];
            offset = Math.max(offset, excess[index]);
        }
        if (offset == 0) {
            return new WireTerm(slope, 0, 0);
        }
        int above = 1;
        while (excess[above] < offset / 2) {
            above++;
        }
        double share = (offset / 2 - excess[above - 1]) / (excess[above] - excess[above - 1]);
        return new WireTerm(slope, offset, lengths[above - 1] + share * (lengths[above] - lengths[above - 1]));
    }
}
