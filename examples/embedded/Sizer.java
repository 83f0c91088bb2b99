import static dev.slackline.engines.embed.Check.SETUP;

import dev.slackline.engines.embed.Checkpoint;
import dev.slackline.engines.embed.RefusedException;
import dev.slackline.engines.embed.TimedDesign;
import dev.slackline.engines.embed.Timing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Sizes the cells of the worst paths, with the timer in this process and no server. Then it legalises, and writes a DEF.
 *
 * <pre>java -cp server/target/slackline.jar examples/embedded/Sizer.java OUT.def FILE...</pre>
 */
public final class Sizer {
    private static final int MOST_PASSES = 10;
    private static final int PATHS = 20;

    private final TimedDesign design;
    private final Timing timing;

    private Sizer(TimedDesign design) {
        this.design = design;
        timing = design.timing();
    }

    public static void main(String[] args) throws IOException {
        if (args.length < 2 || !args[0].endsWith(".def")) {
            System.err.println("Usage: Sizer.java OUT.def FILE...");
            System.exit(2);
        }
        try {
            TimedDesign design =
                    TimedDesign.open(Stream.of(args).skip(1).map(Path::of).toList(), Map.of());
            new Sizer(design).run();
            Files.writeString(Path.of(args[0]), design.export("def"));
            design.takeWarnings().forEach(System.err::println);
        } catch (RefusedException refusal) {
            System.err.println(refusal.code() + ": " + refusal.getMessage());
            System.exit(2);
        }
    }

    private void run() {
        show("opened");
        for (int pass = 1; pass <= MOST_PASSES && sizeWorstPaths(); pass++) {
            show("pass " + pass);
        }
        design.optimize("legalize", Map.of());
        show("legalised");
    }

    /** Returns whether it changed anything. */
    private boolean sizeWorstPaths() {
        List<String> instances = timing.worstPaths(SETUP, PATHS).stream()
                .flatMap(path -> path.stages().stream())
                .flatMap(stage -> stage.instance().stream())
                .distinct()
                .toList();
        List<String> cells = design.circuit().cells();
        boolean changed = false;
        for (String instance : instances) {
            String family = family(design.circuit().cellOf(instance));
            for (String cell : cells) {
                changed |= family(cell).equals(family) && keepIfBetter(instance, cell);
            }
        }
        return changed;
    }

    private boolean keepIfBetter(String instance, String cell) {
        double worst = timing.worstSlack(SETUP);
        double tns = timing.tns(SETUP);
        try (Checkpoint before = design.checkpoint()) {
            design.replaceCell(instance, cell);
            if (timing.tns(SETUP) > tns && timing.worstSlack(SETUP) >= worst) {
                return true;
            }
            before.rollback();
            return false;
        }
    }

    /** NAND2_X1 and NAND2_X4 are sizes of one gate. Only the pins must match for the timer, so the logic is ours to keep. */
    private static String family(String cell) {
        return cell.replaceFirst("_X?\\d+$", "");
    }

    private void show(String what) {
        System.out.printf(
                Locale.ROOT,
                "%-10s worst slack %8.3f ps, TNS %9.3f ps, %3d slacks changed%n",
                what,
                timing.worstSlack(SETUP),
                timing.tns(SETUP),
                timing.takeChanges().size());
        design.takeWarnings().forEach(System.err::println);
    }
}
