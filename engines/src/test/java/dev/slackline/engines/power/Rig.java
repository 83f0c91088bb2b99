package dev.slackline.engines.power;

import dev.slackline.engines.activity.SwitchingActivity;
import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Editor;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticLibrary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A small design, opened from text. */
public final class Rig {
    public static final String CLOCK = "create_clock -name clk -period 1000 [get_ports clk]\n";
    private static final SourceFile SYNTHETIC = new SyntheticLibrary(1).liberty();
    private static final LibraryCache LIBRARIES = new LibraryCache();

    public final Analysis analysis;
    public final Editor editor;

    /** Takes the files as name, text, name, text. The synthetic library comes last, so SDC is in the units of any other. */
    public Rig(Map<String, String> settings, String... namesAndTexts) {
        List<SourceFile> files = new ArrayList<>();
        for (int at = 0; at < namesAndTexts.length; at += 2) {
            files.add(SourceFile.of(namesAndTexts[at], namesAndTexts[at + 1]));
        }
        files.add(SYNTHETIC);
        analysis = Analysis.open(files, Settings.parse(settings), LIBRARIES);
        editor = analysis.editor();
    }

    public Rig(String verilog, String sdc) {
        this(Map.of(), "top.v", verilog, "top.sdc", sdc);
    }

    Power power() {
        return analysis.power(analysis.timer());
    }

    SwitchingActivity activity() {
        return power().activity();
    }

    double toggles(String pin) {
        return activity().toggles(editor.pin(pin));
    }

    double probability(String pin) {
        return activity().probability(editor.pin(pin));
    }

    int instance(String name) {
        return analysis.design().netlist().findInstance(name);
    }

    public Cell cell(String name) {
        return Objects.requireNonNull(analysis.design().findCell(name));
    }

    public void insertBuffer(String name, String sink, String net) {
        editor.makeInstance(name, "BUF_X1");
        editor.makeNet(name + "_out");
        editor.disconnect(sink);
        editor.connect(name + "/A", net);
        editor.connect(name + "/Y", name + "_out");
        editor.connect(sink, name + "_out");
    }
}
