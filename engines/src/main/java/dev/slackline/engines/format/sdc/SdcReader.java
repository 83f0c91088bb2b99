package dev.slackline.engines.format.sdc;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.text.SourceFile;
import java.util.List;

/**
 * Applies SDC to a design's constraints. Variables and procedures last from one script to the next, and are undone with
 * the design's journal. {@code set_units} and {@code current_instance} last to the end of the call.
 *
 * <p>A script that fails throws {@link InputException} and leaves its earlier commands applied, for the caller to undo.
 */
public final class SdcReader {
    /** A query may look at every object, so a larger design earns a script more steps. */
    private static final int STEPS_PER_PIN = 1024;

    private final Context context;
    private final ScriptFiles sources;

    /** Takes the files that {@code source} may reach. */
    public SdcReader(Design design, Constraints constraints, Warnings warnings, List<SourceFile> sourceable) {
        context = new Context(design, constraints, warnings);
        sources = new ScriptFiles(context, sourceable);
        CommandTable.install(context, sources);
    }

    /** Reads files in order, but for those that another of them sources. */
    public void readAll(List<SourceFile> files) {
        asOneScript(() -> sources.runAll(files, this::run));
    }

    /** Takes the name to show in messages. */
    public void read(String name, String text) {
        asOneScript(() -> run(name, text));
    }

    private void run(String name, String text) {
        context.tcl.run(name, text, (long) STEPS_PER_PIN * context.netlist.pinLimit());
    }

    private void asOneScript(Runnable script) {
        context.reset();
        sources.reset();
        try {
            script.run();
            context.clocks.finish();
        } finally {
            context.tcl
                    .takeChange()
                    .ifPresent(change -> context.design.journal().perform(change.redo(), change.undo()));
        }
    }
}
