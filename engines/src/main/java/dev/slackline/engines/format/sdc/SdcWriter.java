package dev.slackline.engines.format.sdc;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.PathException;
import dev.slackline.engines.design.Design;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes constraints as SDC in the library's units, on leaf pins. {@link SdcReader} reads the text back to the same
 * constraints, and so does OpenSTA, with the netlist in its hierarchy or flattened. Where the written
 * Verilog has to rename an instance or a net, so do they.
 */
public final class SdcWriter {
    private SdcWriter() {}

    public static void write(Design design, Constraints constraints, Appendable out) throws IOException {
        SdcText text = new SdcText(design, constraints, out);
        try {
            text.line("set sdc_version 2.1");
            new ClockWriter(text, constraints).write();
            new EnvironmentWriter(text, constraints).write();
            new CheckWriter(text, constraints).write();
            ActivityCommands.write(text, constraints, design.netlist());
            constraints.exceptions.all().values().forEach(exception -> exception(text, exception));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private static void exception(SdcText text, PathException exception) {
        List<String> words = new ArrayList<>();
        String check = exception.setup() == exception.hold() ? "" : exception.setup() ? "-setup" : "-hold";
        switch (exception.kind()) {
            case FALSE_PATH -> Collections.addAll(words, "set_false_path", check);
            case PATH_DELAY ->
                Collections.addAll(
                        words,
                        exception.setup() ? "set_max_delay" : "set_min_delay",
                        text.time(exception.value()),
                        exception.ignoresClockLatency() ? "-ignore_clock_latency" : "");
            case MULTICYCLE ->
                Collections.addAll(
                        words,
                        "set_multicycle_path",
                        text.number(exception.value(), Quantity.PLAIN),
                        check,
                        // Left unsaid where it is the default, which differs between setup and hold.
                        exception.countsLaunchCycles() == !exception.setup()
                                ? ""
                                : exception.countsLaunchCycles() ? "-start" : "-end");
        }
        words.add(SdcText.either(exception.endEdges(), "-rise", "-fall"));
        words.add(points(text, "from", exception.from()));
        exception.through().forEach(points -> words.add(points(text, "through", points)));
        words.add(points(text, "to", exception.to()));
        text.line(words.toArray(String[]::new));
    }

    private static String points(SdcText text, String option, PathException.@Nullable Points points) {
        if (points == null) {
            return "";
        }
        return "-" + SdcText.either(points.edges(), "rise_", "fall_") + option + " "
                + text.objects(points.clocks(), points.pins(), points.nets());
    }
}
