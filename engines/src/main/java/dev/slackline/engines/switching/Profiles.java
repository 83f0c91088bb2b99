package dev.slackline.engines.switching;

import java.util.Map;

/** What has been characterised of a library's simultaneous switching. */
public record Profiles(Map<Key, Profile> byArc) {
    public static final Profiles EMPTY = new Profiles(Map.of());

    /** An input of a cell, and the output's edge. */
    public record Key(String cell, String input, String output, int edge) {}
}
