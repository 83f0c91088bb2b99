package dev.slackline.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.protocol.PinSlack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Debian's OpenSTA, as the referee. Tests skip without it, except where the variable CI is set. */
public final class OpenSta {
    private static final int TIME_LIMIT_S = 30;

    private static final String LOAD = """
            read_liberty cells.lib
            read_verilog top.v
            link_design top
            set_operating_conditions -analysis_type on_chip_variation
            """;

    /** This version holds a signal with no clock against an output delay. Since 2022 OpenSTA does not. */
    private static final String ENDPOINTS = """
            foreach {check delay} {setup max hold min} {
              set again {}
              foreach end [find_timing_paths -path_delay $delay -group_count 100000] {
                if {[$end is_output_delay]} {
                  lappend again [get_full_name [[$end vertex] pin]]
                } else {
                  puts "= [get_full_name [[$end vertex] pin]] $check [$end slack]"
                }
              }
              foreach port $again {
                foreach end [find_timing_paths -path_delay $delay -from [all_clocks] -to [get_ports $port]] {
                  puts "= $port $check [$end slack]"
                }
              }
            }
            """;

    private OpenSta() {}

    /**
     * Loads the synthetic library and the files, {@code top.v} among them, and runs some Tcl. A {@code cells.lib}
     * takes the library's place.
     *
     * @return the words of each line of output that starts with {@code =}
     */
    public static List<List<String>> run(Path folder, Map<String, String> files, String tcl)
            throws IOException, InterruptedException {
        Programs.require("sta");
        StringBuilder reads = new StringBuilder();
        for (Map.Entry<String, String> file : new TreeMap<>(files).entrySet()) {
            Files.writeString(folder.resolve(file.getKey()), file.getValue());
            String format = file.getKey().substring(file.getKey().indexOf('.') + 1);
            reads.append(
                    format.equals("v") || format.equals("lib") ? "" : "read_" + format + " " + file.getKey() + "\n");
        }
        if (!files.containsKey("cells.lib")) {
            Files.writeString(folder.resolve("cells.lib"), TextFiles.read(RandomCircuit.LIBRARY.liberty()));
        }
        Files.writeString(folder.resolve("run.tcl"), LOAD + reads + tcl + "\nputs done\n");
        Process sta = new ProcessBuilder("sta", "-no_init", "-no_splash", "-exit", "run.tcl")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        sta.getOutputStream().close();
        sta.waitFor(TIME_LIMIT_S, TimeUnit.SECONDS);
        sta.destroyForcibly();
        List<String> log = Files.readAllLines(folder.resolve("log"));
        assertThat(log).contains("done").noneMatch(line -> line.startsWith("Error"));
        return log.stream()
                .filter(line -> line.startsWith("= "))
                .map(line -> List.of(line.substring(2).split(" ", -1)))
                .toList();
    }

    /** Each endpoint's slacks in ps. */
    public static Map<String, PinSlack> endpoints(Path folder, Map<String, String> files)
            throws IOException, InterruptedException {
        Map<String, PinSlack> slacks = new TreeMap<>();
        for (List<String> words : run(folder, files, ENDPOINTS)) {
            Double ps = Double.parseDouble(words.get(2)) * 1e12;
            boolean setup = words.get(1).equals("setup");
            slacks.merge(
                    words.get(0),
                    new PinSlack(words.get(0), setup ? ps : null, setup ? null : ps),
                    (a, b) -> new PinSlack(a.pin(), least(a.setup(), b.setup()), least(a.hold(), b.hold())));
        }
        return slacks;
    }

    /** The endpoints at which two tables are further apart than a tolerance, as lines to show. */
    public static List<String> differences(Map<String, PinSlack> ours, Map<String, PinSlack> theirs, double tolerance) {
        List<String> lines = new ArrayList<>();
        for (String pin : new TreeSet<>(
                Stream.concat(ours.keySet().stream(), theirs.keySet().stream()).toList())) {
            PinSlack a = ours.getOrDefault(pin, new PinSlack(pin, null, null));
            PinSlack b = theirs.getOrDefault(pin, new PinSlack(pin, null, null));
            if (apart(a.setup(), b.setup(), tolerance) || apart(a.hold(), b.hold(), tolerance)) {
                lines.add(String.format(
                        Locale.ROOT, "%s: %.2f/%.2f against %.2f/%.2f", pin, a.setup(), a.hold(), b.setup(), b.hold()));
            }
        }
        return lines;
    }

    private static boolean apart(@Nullable Double a, @Nullable Double b, double tolerance) {
        return (a == null || b == null) ? (a == null) != (b == null) : Math.abs(a - b) > tolerance;
    }

    private static @Nullable Double least(@Nullable Double a, @Nullable Double b) {
        return Stream.of(a, b).filter(Objects::nonNull).min(Double::compare).orElse(null);
    }
}
