package dev.slackline.engines.motions;

/** The way that a group moves. Only cells that move in parallel can gain together, so a group has one. */
public enum Heading {
    LEFT(-1, 0),
    RIGHT(1, 0),
    DOWN(0, -1),
    UP(0, 1);

    public final int x;
    public final int y;

    Heading(int x, int y) {
        this.x = x;
        this.y = y;
    }
}
