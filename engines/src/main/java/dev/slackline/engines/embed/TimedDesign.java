package dev.slackline.engines.embed;

import static dev.slackline.engines.embed.RefusedException.translating;

import dev.slackline.engines.aging.Age;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.DieLayout;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.job.JobRunner;
import dev.slackline.engines.job.Monitor;
import dev.slackline.engines.job.Proposal;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.optimize.Methods;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.variation.OperatingPoint;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A design that is kept timed as it is edited. It gives the numbers that a session gives.
 *
 * <pre>{@code
 * TimedDesign design = TimedDesign.open(files, Map.of());
 * design.replaceCell("u12", "NAND2_X4");
 * double slack = design.timing().worstSlack(Check.SETUP);
 * }</pre>
 *
 * <p>An edit is made whole, or throws {@link RefusedException} and changes nothing. Edits only note what they touch, and
 * the next query re-times that much, so many edits before one query cost less than a query after each.
 *
 * <p>One thread at a time may use a design and its views, even for queries. Designs share nothing, and hold nothing that
 * needs closing.
 */
public final class TimedDesign {
    private static final JobRunner JOBS = new JobRunner(Methods.ALL);
    private static final Monitor UNTIL_INTERRUPTED =
            (stage, done, total) -> !Thread.currentThread().isInterrupted();

    private final Analysis analysis;
    private final Editor editor;
    private final History history;
    private final KeptWarnings warnings;
    private final Timing timing;
    private final Circuit circuit;
    private final Layout layout;

    TimedDesign(Analysis analysis) {
        this.analysis = analysis;
        editor = analysis.editor();
        history = new History(analysis.design().journal());
        warnings = new KeptWarnings(analysis);
        timing = new Timing(analysis);
        circuit = new Circuit(analysis);
        layout = new Layout(analysis);
    }

    /**
     * Reads the files and times the design. Look at {@link #takeWarnings} next.
     *
     * @param files Liberty, Verilog, SDC, SPEF, SDF, LEF, DEF, VCD and SAIF, told apart by extension, in any order, plain or gzipped
     * @param settings a session's, such as {@code analysis=itr}. One that names a file holds the path of one of {@code
     *     files}. {@code watch} has no effect, since changes are reported only when asked for.
     * @throws RefusedException if a setting is wrong, or a file is wrong or cannot be read
     */
    public static TimedDesign open(List<Path> files, Map<String, String> settings) {
        List<SourceFile> sources = files.stream().map(SourceFile::of).toList();
        return translating(() -> new TimedDesign(Analysis.open(sources, Settings.parse(settings), LibraryCache.NONE)));
    }

    /** Slacks, windows and paths. Like the other views, it follows the edits. */
    public Timing timing() {
        return timing;
    }

    /** Instances, nets and the library's cells. */
    public Circuit circuit() {
        return circuit;
    }

    /** Positions, rows and wire length. */
    public Layout layout() {
        return layout;
    }

    /**
     * The power as the design stands, in the corner that draws the most.
     *
     * @throws RefusedException as {@code unconstrained}, if there is no clock
     */
    public PowerReport power() {
        return translating(() -> new PowerReport(analysis.power(analysis.hungriest(null))));
    }

    /** Gives an instance another cell with the same pins. Parasitics stay. */
    public void replaceCell(String instance, String cell) {
        edit(() -> editor.replaceCell(instance, cell));
    }

    /** Adds an instance, unconnected and unplaced. */
    public void makeInstance(String instance, String cell) {
        edit(() -> editor.makeInstance(instance, cell));
    }

    /** Disconnects and removes an instance. Constraints and assignments on it go with it. */
    public void deleteInstance(String instance) {
        edit(() -> editor.deleteInstance(instance));
    }

    /** Adds a net with no pins. */
    public void makeNet(String net) {
        edit(() -> editor.makeNet(net));
    }

    /** Disconnects a net's pins and removes it. */
    public void deleteNet(String net) {
        edit(() -> editor.deleteNet(net));
    }

    /** Connects a pin or a port that is free, or on that net already. */
    public void connectPin(String pin, String net) {
        edit(() -> editor.connect(pin, net));
    }

    /** Takes a pin or a port off its net, if it has one. */
    public void disconnectPin(String pin) {
        edit(() -> editor.disconnect(pin));
    }

    /** Puts an instance's lower left corner there, rounded to the DEF's units. Overlaps are not checked. */
    public void move(String instance, double x, double y) {
        edit(() -> editor.move(instance, x, y, null));
    }

    /** Moves an instance, and gives it one of DEF's orientations, such as {@code N} or {@code FS}. */
    public void move(String instance, double x, double y, String orientation) {
        edit(() -> editor.move(instance, x, y, orientation));
    }

    /** Runs SDC commands, which are in the library's units as in a file. */
    public void sdc(String text) {
        edit(() -> analysis.readSdc(text));
    }

    /** Takes new parasitics for the nets that the text names. */
    public void spef(String text) {
        edit(() -> analysis.readSpef(text));
    }

    /** Takes delays and checks in place of the library's, for the instances and wires that the text names. */
    public void sdf(String text) {
        edit(() -> analysis.readSdf(text));
    }

    /**
     * Sets the conditions of the whole design. One that is left out keeps its value.
     *
     * @param fields any of {@code vdd}, {@code vss}, {@code temperature}, {@code vtn_mv}, {@code vtp_mv} and {@code length}
     */
    public void setOperatingPoint(Map<String, Double> fields) {
        edit(() -> analysis.operatingEditor().setEverywhere(point(fields), false));
    }

    /** The same for some instances, each a name, a module or a pattern. */
    public void setOperatingPoint(Map<String, Double> fields, List<String> instances) {
        edit(() -> analysis.operatingEditor().setInstances(editor.instances(instances), point(fields), false));
    }

    private static OperatingPoint point(Map<String, Double> fields) {
        if (!OperatingPoint.FIELDS.containsAll(fields.keySet())) {
            throw new InputException(
                    Refusal.BAD_FIELD,
                    "Not all of " + new TreeSet<>(fields.keySet()) + " are fields. Use "
                            + String.join(", ", OperatingPoint.FIELDS) + ".");
        }
        return OperatingPoint.of(fields::get);
    }

    /** Sets the operating points that a CSV text gives, by instance or by tile. */
    public void csv(String text) {
        edit(() -> analysis.operatingEditor().readCsv(text));
    }

    /**
     * Times the design as it will be after years of NBTI.
     *
     * @param shiftMv a pMOS threshold's growth in 10 years under stress for half the time
     */
    public void setAge(double years, double shiftMv) {
        edit(() -> analysis.operatingEditor().setAge(new Age(years, shiftMv)));
    }

    /**
     * Defines the dies, in place of any earlier ones. Instances stay on the dies whose names remain.
     *
     * @param capacities one for each name, in the library's unit of area
     * @param distances in steps, with a row and a column for each name
     * @param crossingDelay the ps that any wire between two dies takes, to which each step adds {@code stepDelay}
     */
    public void setDies(
            List<String> names,
            List<Double> capacities,
            List<List<Integer>> distances,
            double crossingDelay,
            double stepDelay) {
        edit(() -> {
            if (names.size() != capacities.size()) {
                throw new InputException(
                        Refusal.BAD_FIELD, "names and capacities differ in length. Give each die one of each.");
            }
            List<DieLayout.Die> dies = IntStream.range(0, names.size())
                    .mapToObj(die -> new DieLayout.Die(names.get(die), capacities.get(die), null, null))
                    .toList();
            analysis.design()
                    .dies()
                    .setLayout(DieLayout.of(dies, distances, crossingDelay, stepDelay), analysis.warnings());
        });
    }

    /** Puts instances, modules and ports on a die, each by name or pattern. A null die unassigns them. */
    public void assignDie(@Nullable String die, List<String> instances, List<String> ports) {
        edit(() -> editor.assignDie(die, instances, ports));
    }

    /**
     * Asks {@code global_placement} to line some cells up. An older group of that name is replaced.
     *
     * @param instances names, modules or patterns
     * @param direction {@code horizontal} or {@code vertical}
     */
    public void setGroup(String name, List<String> instances, String direction) {
        edit(() -> editor.setGroup(name, instances, direction));
    }

    /** Forgets a group. */
    public void dropGroup(String name) {
        edit(() -> analysis.design().groups().drop(name));
    }

    /** Takes the text of a structured ASIC's platform file, in place of any earlier one. An empty text takes it away. */
    public void platform(String text) {
        edit(() -> analysis.readPlatform(text));
    }

    /**
     * Adds to what is known of a pin's logic value, which narrows the windows. It needs {@code analysis=itr}.
     *
     * @param value two of {@code 0}, {@code 1} and {@code x}, first frame first
     * @throws RefusedException as {@code logic_conflict}, if it contradicts the values so far
     */
    public void assign(String pin, String value) {
        edit(() -> analysis.corners().refinement().assign(editor.pin(pin), TwoFrames.parse(value)));
    }

    /** Withdraws a pin's assignment and all that it implied. */
    public void unassign(String pin) {
        edit(() -> analysis.corners().refinement().unassign(editor.pin(pin)));
    }

    /**
     * Makes several edits as one. If {@code edits} throws anything, they are all undone, with their warnings and the
     * checkpoints made among them, and it is thrown on. Queries inside see the edits so far. Groups may nest.
     */
    public void atomically(Runnable edits) {
        // Timing warns too, and what it has to say of earlier edits must not go down with these.
        analysis.corners().update();
        long mark = warnings.mark();
        history.group(edits, () -> {
            analysis.corners().update();
            warnings.discardSince(mark);
        });
    }

    /** Marks the present state. With no checkpoint open, the design keeps no history. */
    public Checkpoint checkpoint() {
        return history.checkpoint();
    }

    /**
     * Runs one of the {@code optimize} methods, such as {@code legalize} or {@code pyramids}, and makes its edits. To
     * look before keeping them, make a checkpoint first.
     *
     * @param options by their names on the wire, as booleans, numbers, strings and lists of strings
     * @throws RefusedException if the method or an option is wrong, or the design does not suit it; and as {@code
     *     cancelled} if the thread is interrupted, which it stays
     */
    public JobReport optimize(String method, Map<String, ?> options) {
        Proposal proposal = translating(() -> JOBS.run(analysis, method, options, UNTIL_INTERRUPTED));
        atomically(() -> proposal.edits().forEach(step -> edit(() -> step.applyTo(editor))));
        return new JobReport(proposal);
    }

    /** The design as it stands, as the text of a {@code v}, {@code def}, {@code spef}, {@code sdc} or {@code sdf} file. */
    public String export(String format) {
        return translating(() -> analysis.write(format));
    }

    /**
     * The warnings since the last call, or since loading began. They are kept until taken, and printed nowhere. Past a
     * thousand, and in a flood of one kind, a line counts those left out.
     */
    public List<String> takeWarnings() {
        analysis.corners().update();
        return warnings.take();
    }

    private void edit(Runnable edit) {
        long mark = warnings.mark();
        try {
            history.group(
                    () -> {
                        edit.run();
                        analysis.corners().checkLogic();
                    },
                    () -> warnings.discardSince(mark));
        } catch (InputException refusal) {
            throw new RefusedException(refusal);
        }
    }
}
