package dev.slackline.engines.format.activity;

import dev.slackline.engines.constraints.Toggling;
import dev.slackline.engines.design.Columns;
import dev.slackline.engines.format.text.SourceFile;
import java.util.ArrayList;
import java.util.List;

/** Counts a VCD's value changes as they stream by, so its length costs no memory. */
final class VcdReader {
    private final Words words;
    private final VcdHeader header;
    private final Counters counters;
    private byte[] vector = new byte[0];
    private double time;
    private boolean started;
    private boolean paused;

    private VcdReader(Words words) {
        this.words = words;
        header = new VcdHeader(words);
        counters = new Counters(header.bits);
    }

    static List<RecordedBit> read(SourceFile file) {
        try (Words words = new Words(file, false)) {
            words.begin();
            return new VcdReader(words).count();
        }
    }

    private List<RecordedBit> count() {
        for (words.next(); !words.atEnd(); words.next()) {
            switch (words.at(0)) {
                case '#' -> advance(words.amount(1, "a time"));
                case '$' -> command();
                case 'b', 'B' -> changeVector();
                case 'r', 'R', 's', 'S' -> {
                    words.next();
                    bits(0);
                }
                default -> change(1, 1, value(0));
            }
        }
        if (counters.duration() == 0) {
            throw words.error("The dump covers no time. Simulate for longer, with dumping on.");
        }
        counters.forget();
        List<RecordedBit> signals = new ArrayList<>();
        for (VcdHeader.Name name : header.names) {
            Toggling toggling = counters.of(name.bit(), header.psPerUnit);
            if (toggling != null) {
                signals.add(new RecordedBit(name.scope(), name.name(), toggling));
            }
        }
        return signals;
    }

    private void advance(double later) {
        if (later < time) {
            throw words.error("Time goes back here. Give each run a file of its own.");
        }
        counters.advance(started && !paused ? later - time : 0);
        time = later;
    }

    private void command() {
        switch (words.text()) {
            case "$dumpoff" -> {
                paused = true;
                counters.forget();
            }
            case "$dumpon" -> paused = false;
            case "$dumpvars", "$dumpall", "$end" -> {}
            default -> VcdHeader.skipToEnd(words);
        }
    }

    private void changeVector() {
        int length = words.length() - 1;
        if (length == 0) {
            throw words.expected("a value such as b01x");
        }
        vector = Columns.fit(vector, length);
        for (int index = 0; index < length; index++) {
            vector[index] = value(index + 1);
        }
        words.next();
        change(0, length, vector[0]);
    }

    /** Takes where the word's code starts. A short value is filled on the left with 0, or with its own x or z. */
    private void change(int codeFrom, int length, byte leftmost) {
        VcdHeader.Bits bits = bits(codeFrom);
        int padding = bits.width() - length;
        if (padding < 0 && bits.width() > 0) {
            throw words.error("This value has more bits than its variable. Correct one of them.");
        }
        started = true;
        byte fill = leftmost == Counters.UNKNOWN ? leftmost : 0;
        for (int index = 0; index < bits.width(); index++) {
            counters.set(
                    bits.first() + index,
                    index < padding ? fill : index == padding ? leftmost : vector[index - padding]);
        }
    }

    private VcdHeader.Bits bits(int codeFrom) {
        VcdHeader.Bits bits = words.length() > codeFrom ? header.codes.get(words.code(codeFrom)) : null;
        if (bits == null) {
            throw words.expected("a change with the code of a $var");
        }
        return bits;
    }

    /** VHDL's simulators write its nine values. */
    private byte value(int index) {
        return switch (words.at(index)) {
            case '0', 'l', 'L' -> 0;
            case '1', 'h', 'H' -> 1;
            case 'x', 'X', 'z', 'Z', 'u', 'U', 'w', 'W', '-' -> Counters.UNKNOWN;
            default -> throw words.expected("a value of 0, 1, x or z");
        };
    }
}
