package dev.slackline.engines.embed;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A pin where paths are checked, with its slacks at one moment. */
public final class Endpoint {
    private final String pin;
    private final double setup;
    private final double hold;

    Endpoint(String pin, double setup, double hold) {
        this.pin = pin;
        this.setup = setup;
        this.hold = hold;
    }

    /** Such as {@code r3/D}, or an output port. */
    public String pin() {
        return pin;
    }

    /** The worse of rise and fall over all its checks of this kind, in ps. NaN if it has none. */
    public double slack(Check check) {
        return check == Check.SETUP ? setup : hold;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Endpoint that
                && pin.equals(that.pin)
                && Double.compare(setup, that.setup) == 0
                && Double.compare(hold, that.hold) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(pin, setup, hold);
    }

    @Override
    public String toString() {
        return pin + ": setup " + setup + ", hold " + hold;
    }
}
