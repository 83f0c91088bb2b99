package dev.slackline.server.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.DieEdits;
import dev.slackline.server.testing.Platforms;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The states that a session can be in, and how to put a small placed pipeline in any set of them. */
enum Feature {
    CORNERS(Sessions.TWO_CORNERS),
    MIN_MAX(Map.of("min_lib", "synthetic.lib", "max_lib", "slow.lib")),
    CEFF(Map.of("delay_calc", "ceff")),
    ELMORE(Map.of("delay_calc", "elmore")),
    SWA_STATIC(Map.of("delay_calc", "swa_static")),
    SWA_DYNAMIC(Map.of("delay_calc", "swa_dynamic")),
    ITR(Map.of("analysis", "itr"), new Op.Assign("r0_2/Q", "x1")),
    SIMULTANEOUS(Map.of("switching", "simultaneous")),
    SPEF(new Op.Spef("""
            *SPEF "IEEE 1481-1998"
            *DELIMITER :
            *C_UNIT 1 FF
            *R_UNIT 1 KOHM
            *T_UNIT 1 PS
            *D_NET n3_1 3
            *CONN
            *I g3_1:Y O
            *I r4_1:D I
            *CAP
            1 r4_1:D 3
            *RES
            1 g3_1:Y r4_1:D 0.5
            *END
            """)),
    SDF(new Op.Sdf("""
            (DELAYFILE (DIVIDER /) (TIMESCALE 1ps)
             (CELL (CELLTYPE "pipeline") (INSTANCE) (DELAY (ABSOLUTE (INTERCONNECT g2_1/Y g3_1/A (20::40)))))
             (CELL (CELLTYPE "BUF_X4") (INSTANCE ck0_buf) (DELAY (ABSOLUTE (IOPATH A Y (15::25))))))
            """)),
    ACTIVITY,
    PROPAGATED(new Op.Sdc("foreach clock [all_clocks] {set_propagated_clock $clock}")),
    OPERATING_POINTS(
            new Op.SetOperatingPoint(1.0, 85.0),
            new Op.SetOperatingPoint(0.95, null, null, null, null, null, List.of("g2_*"), null, null),
            new Op.SetOperatingPoint(null, 0.02, null, null, null, null, null, new Op.Region(0, 0, 10, 9), null)),
    AGE(new Op.SetAge(5, 30.0)),
    DIES(DieEdits.row(40), DieEdits.on("a", "g1_*", "g2_*"), DieEdits.on("b", "g3_*")),
    GROUPS(new Op.SetGroup("column", List.of("g2_*"), "vertical")),
    PLATFORM(new Op.Platform(Platforms.covering(1))),
    LATCHES,
    BLACK_BOXES,
    LOOP,
    UNPLACED,
    UNCONSTRAINED;

    private static final List<SourceFile> PIPELINE = new SyntheticDesign(3, 1, 3, 1).files();

    @SuppressWarnings("ImmutableEnumChecker") // Both are unmodifiable.
    private final Map<String, String> settings;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Op> edits;

    Feature(Op... edits) {
        this(Map.of(), edits);
    }

    Feature(Map<String, String> settings, Op... edits) {
        this.settings = settings;
        this.edits = List.of(edits);
    }

    /** As the manual writes it. */
    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean goesWith(Feature other) {
        return this == other
                || (Collections.disjoint(settings.keySet(), other.settings.keySet())
                        && !EnumSet.of(this, other).equals(EnumSet.of(CORNERS, MIN_MAX)));
    }

    static Channel open(Set<Feature> features) throws IOException {
        List<SourceFile> files = new ArrayList<>(List.of(RandomCircuit.LIBRARY.liberty(), RandomCircuit.LIBRARY.lef()));
        String def = text(PIPELINE.get(2));
        if (features.contains(LATCHES)) {
            def = def.replace("r4_0 DFF_X1", "r4_0 LATCH_X1").replace("( r4_0 CK )", "( r4_0 G )");
        }
        if (features.contains(BLACK_BOXES)) {
            def = withCell(def, "box BOX", 25_000).replace("( PIN out2 )", "( PIN out2 ) ( box D )");
            String lef = text(PIPELINE.get(1));
            String macro = lef.substring(lef.indexOf("MACRO DFF_X1"), lef.indexOf("END DFF_X1"));
            files.add(SourceFile.of("box.lef", macro.replace("DFF_X1", "BOX") + "END BOX\n"));
        }
        if (features.contains(LOOP)) {
            def = withCell(def, "ring NAND2_X1", 1000)
                    .replace("( r0_2 D ) ;", "( ring A ) ;\n- round ( ring Y ) ( ring B ) ( r0_2 D ) ;");
        }
        files.add(SourceFile.of("top.def", def));
        if (features.contains(UNPLACED)) {
            files.set(files.size() - 1, SourceFile.of("top.v", Sessions.design(Sessions.open(Map.of(), files), "v")));
        }
        if (!features.contains(UNCONSTRAINED)) {
            files.add(SourceFile.of(
                    "top.sdc",
                    text(PIPELINE.get(3))
                            .replaceFirst("-period \\d+", "-period 170")
                            .replace("delay 200", "delay 60")));
        }
        if (features.contains(CORNERS) || features.contains(MIN_MAX)) {
            files.add(Sessions.SLOW_LIBRARY);
        }
        if (features.contains(ACTIVITY)) {
            files.add(SourceFile.of(
                    "run.saif",
                    "(SAIFILE (TIMESCALE 1 ns) (DURATION 100) (NET (n0_1 (T1 9) (TC 40)) (n2_1 (T1 70) (TC 6))))"));
        }
        Map<String, String> settings = new HashMap<>();
        features.forEach(feature -> settings.putAll(feature.settings));
        Channel session = Sessions.open(settings, files);
        features.forEach(feature -> session.apply(Request.of(feature.edits)));
        if (features.contains(PLATFORM) && !features.contains(UNPLACED)) {
            session.apply(new Op.Optimize("platform_placement", true));
        }
        return session;
    }

    /** At an end of the top row, so that retiming has registers left that nothing holds. */
    private static String withCell(String def, String nameAndCell, int x) {
        return def.replace("END COMPONENTS", "- %s + PLACED ( %s 2800 ) N ;\nEND COMPONENTS".formatted(nameAndCell, x));
    }

    private static String text(SourceFile file) throws IOException {
        try (InputStream in = file.content().open()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
