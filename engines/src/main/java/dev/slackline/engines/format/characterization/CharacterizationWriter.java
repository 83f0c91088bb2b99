package dev.slackline.engines.format.characterization;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.switching.Ratios;
import dev.slackline.engines.variation.Currents;
import dev.slackline.engines.variation.Drive;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes a {@code .char} file. */
public final class CharacterizationWriter {
    private static final Comparator<Profiles.Key> ORDER = Comparator.comparing(Profiles.Key::cell)
            .thenComparing(Profiles.Key::output)
            .thenComparingInt(Profiles.Key::edge)
            .thenComparing(Profiles.Key::input);

    private CharacterizationWriter() {}

    private static StringBuilder head(String comment) {
        StringBuilder text =
                new StringBuilder(CharacterizationReader.MAGIC + " " + CharacterizationReader.VERSION + "\n");
        comment.lines().forEach(line -> text.append("# " + line + "\n"));
        return text;
    }

    public static String writeCurrents(Map<Currents.Key, Drive> drives, String comment) {
        StringBuilder text = head(comment);
        for (Currents.Key key : drives.keySet().stream().sorted(Currents.ORDER).toList()) {
            text.append(String.join(
                    " ",
                    "current",
                    key.cell(),
                    key.input(),
                    key.output(),
                    CharacterizationReader.EDGES.get(key.edge())));
            double[] values = requireNonNull(drives.get(key)).values();
            for (int index = 0; index < values.length; index++) {
                text.append(String.format(Locale.ROOT, "  %s %.4f", Drive.NAMES.get(index), values[index]));
            }
            text.append('\n');
        }
        return text.append("end\n").toString();
    }

    /** Takes a comment for the file's head. */
    public static String write(Profiles profiles, String comment) {
        StringBuilder text = head(comment);
        for (Profiles.Key key : profiles.byArc().keySet().stream().sorted(ORDER).toList()) {
            text.append(String.join(
                    " ",
                    "switching",
                    key.cell(),
                    key.input(),
                    key.output(),
                    CharacterizationReader.EDGES.get(key.edge())));
            List<Ratios> parts = requireNonNull(profiles.byArc().get(key)).parts();
            for (int part = 0; part < parts.size(); part++) {
                Ratios ratios = parts.get(part);
                text.append(String.format(
                        Locale.ROOT,
                        "  %s %.4f %.4f %.4f",
                        CharacterizationReader.PARTS.get(part),
                        ratios.delay(),
                        ratios.inputSwing(),
                        ratios.outputSwing()));
            }
            text.append('\n');
        }
        return text.append("end\n").toString();
    }
}
