package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TrialMethods;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sizing queries and the curve, as a client sees them. */
class SizingQueriesTest {
    private final Channel session = Sessions.open(Map.of(), "top.v", """
            module top (a, y, z, idle); input a; output y, z, idle;
            INV_X1 trunk (.A(a), .Y(split));
            INV_X1 left (.A(split), .Y(y)); NAND2_X1 right (.A(split), .B(a), .Y(z));
            INV_X1 spare (.A(a), .Y(idle));
            endmodule
            """, "top.sdc", """
            create_clock -name clk -period 75
            set_input_delay 0 -clock clk a
            set_output_delay 0 -clock clk [all_outputs]
            set_driving_cell -lib_cell INV_X2 a
            set_load 40 {y z}
            set_dont_use */NAND2_X2
            """);

    @Test
    void noQueryChangesAnything() {
        String before = Sessions.design(session, "v");
        Event.Applied event = session.apply(
                new Op.GetFamilies(null, null),
                new Op.GetEffort(null, null, null, null),
                new Op.GetBalance("split", null),
                new Op.GetEnergyPrices(null, null),
                new Op.GetSizingProgram(null, null, null, null, null));

        assertThat(event.revision()).isZero();
        assertThat(session.apply(new Op.MakeNet("new")).changes()).isEmpty();
        session.apply(new Op.DeleteNet("new"));
        assertThat(Sessions.design(session, "v")).isEqualTo(before);
    }

    @Test
    void aFamilyHasItsDrivesAndSaysWhichNotToUse() {
        Result.Family family = Sessions.ask(session, new Op.GetFamilies("NAND2_X4", null), Result.Families.class)
                .families()
                .get(0);

        assertThat(family.cells().stream()
                        .map(cell -> cell.cell() + " " + Math.round(cell.size()) + " " + cell.dontUse()))
                .containsExactly("NAND2_X1 1 false", "NAND2_X2 2 true", "NAND2_X4 4 false");
        assertThat(family.residualsPercent().delay()).isBetween(0.0, 10.0);
        assertThat(Sessions.refusal(session, new Op.GetFamilies("NAND2_X3", null))
                        .code())
                .isEqualTo("unknown_cell");
    }

    @Test
    void effortsAddUpToThePathAndABalanceKeepsItsWord() {
        Result.Effort path = Sessions.ask(session, new Op.GetEffort(null, null, "y", null), Result.Effort.class);
        assertThat(path.stages().stream().map(Result.EffortStage::instance)).containsExactly("trunk", "left");
        assertThat(path.stages().stream()
                        .mapToDouble(stage -> path.tau() * (stage.logical() * stage.electrical() + stage.parasitic())
                                + stage.slewDelay())
                        .sum())
                .isCloseTo(path.timedDelay(), within(0.1 * path.timedDelay()));
        assertThat(path.bestDelay()).isLessThan(path.delay());

        Result.Balance fork = Sessions.ask(session, new Op.GetBalance("split", null), Result.Balance.class);
        assertThat(fork.slack()).isEqualTo(session.apply().setup().worstSlack());
        assertThat(session.apply(Request.of(fork.edits())).setup().worstSlack())
                .isEqualTo(fork.slackAfter())
                .isGreaterThan(fork.slack());
    }

    @Test
    void onlyEndpointsThatBindHaveAPrice() {
        session.apply(new Op.Optimize("sizing", true, Map.of("objective", "energy", "effort", 1)));

        assertThat(Sessions.ask(session, new Op.GetEnergyPrices(null, null), Result.Prices.class).prices().stream()
                        .map(Result.Price::pin))
                .containsExactlyInAnyOrder("y", "z");
        assertThat(Sessions.ask(session, new Op.GetEnergyPrices(-500.0, null), Result.Prices.class)
                        .prices())
                .isEmpty();
    }

    @Test
    void eachPointOfACurveIsHeardAndCanBeApplied() {
        List<Event.Progress> heard = new ArrayList<>();
        Session direct = new TimingSessionFactory(LibraryCache.NONE).open("s", TrialMethods.files(), Map.of());
        Request curve = Request.of(new Op.Optimize("tradeoff", false, Map.of("point_count", 4, "effort", 0)));
        direct.apply(Request.of(new Op.Sdc("set_driving_cell -lib_cell INV_X1 a"), new Op.Checkpoint("start")));
        Event first = direct.answer(curve, new Cancels().supervise(0, curve, new Reporter("s", null, heard::add)))
                .event();
        List<Result.CurvePoint> points =
                ((Result.Proposal) ((Event.Applied) first).results().get(0)).points();

        assertThat(points).hasSizeGreaterThan(2);
        assertThat(heard.stream().map(progress -> progress.points().size()).distinct())
                .startsWith(0, 1, 2)
                .endsWith(points.size());
        for (int point = 0; point < points.size(); point++) {
            String name = ((Result.Proposal)
                            ((Event.Applied) direct.apply(curve)).results().get(0))
                    .proposal();
            assertThat(((Event.Rejected) direct.apply(Request.of(new Op.Apply(name, points.size()))))
                            .error()
                            .code())
                    .isEqualTo("bad_field");

            Event.Applied applied =
                    (Event.Applied) direct.apply(Request.of(new Op.Apply(name, point), new Op.GetPower(null, null)));
            assertThat(applied.setup().worstSlack()).isEqualTo(points.get(point).slack());
            assertThat(((Result.Power) applied.results().get(1)).energy())
                    .isCloseTo(points.get(point).energy(), within(1e-9));
            direct.apply(Request.of(new Op.Rollback("start")));
        }
    }

    @Test
    void theCommandLineTakesBoundsAsJsonAndPrintsACurve(@TempDir Path folder) throws Exception {
        List<String> words = new ArrayList<>(List.of(
                "optimize",
                "tradeoff",
                "--option",
                "effort=0",
                "--option",
                "bounds={\"u2\": [4, 4]}",
                "--write",
                folder.resolve("out.v").toString()));
        for (SourceFile file : TrialMethods.files()) {
            try (InputStream in = file.content().open()) {
                words.add(Files.write(folder.resolve(file.name()), in.readAllBytes())
                        .toString());
            }
        }
        Invocation run = Invocation.timed("", words.toArray(String[]::new));

        assertThat(run.out()).anyMatch(line -> line.startsWith("  point 0"));
        assertThat(Files.readString(folder.resolve("out.v"))).contains("INV_X4 u2");
    }
}
