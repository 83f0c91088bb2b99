package dev.slackline.engines.layout;

/** DEF's eight ways to turn and flip a cell. W is a quarter turn anticlockwise; F mirrors left and right afterwards. */
public enum Orientation {
    N,
    S,
    W,
    E,
    FN,
    FS,
    FW,
    FE;

    /** Where a point of a {@code width} by {@code height} macro lies, right of the placed cell's lower left corner. */
    public double x(double x, double y, double width, double height) {
        return switch (this) {
            case N, FS -> x;
            case S, FN -> width - x;
            case W, FE -> height - y;
            case E, FW -> y;
        };
    }

    /** As {@link #x}, above the corner. */
    public double y(double x, double y, double width, double height) {
        return switch (this) {
            case N, FN -> y;
            case S, FS -> height - y;
            case W, FW -> x;
            case E, FE -> width - x;
        };
    }

    /** How a cell stands in a row: the right way up or not, and with left and right as drawn or not. */
    public static Orientation inRow(boolean upright, boolean mirrored) {
        if (upright) {
            return mirrored ? FN : N;
        }
        return mirrored ? S : FS;
    }

    public boolean isUpright() {
        return this == N || this == FN;
    }

    public boolean isMirrored() {
        return this == FN || this == S;
    }

    /** Whether width and height change places. */
    public boolean isSideways() {
        return this == W || this == E || this == FW || this == FE;
    }
}
