package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.synthetic.SyntheticDatapath;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.DefReferee;
import dev.slackline.server.testing.Sessions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GlobalPlacementTest {
    private static Channel datapath(int seed, UnaryOperator<String> changeDef) {
        return Sessions.open(
                Map.of(),
                new SyntheticDatapath(16, 10, seed)
                        .files().stream()
                                .map(file -> file.extension().equals("def")
                                        ? SourceFile.of(file.name(), changeDef.apply(TextFiles.read(file)))
                                        : file)
                                .toList());
    }

    private static Result.Proposal place(Channel session, Map<String, Object> options) {
        return (Result.Proposal) session.apply(new Op.Optimize("global_placement", true, options))
                .results()
                .get(0);
    }

    private static DefReferee referee(Channel session) {
        return new DefReferee(Sessions.design(session, "def"));
    }

    private static List<Op.Edit> proposed(Channel session) {
        return Sessions.ask(session, new Op.ProposeGroups(null), Result.ProposedGroups.class)
                .edits();
    }

    private static List<Result.Group> groups(Channel session) {
        return Sessions.ask(session, new Op.GetGroups(null), Result.Groups.class)
                .groups();
    }

    @Test
    void cellsWithNoPositionsEndLegalAroundWhatIsFixed() {
        Channel session = datapath(
                1,
                def -> def.replace("- c3[5] ", "- tap INV_X1 + FIXED ( 2000 2800 ) N ;\n- c3[5] ")
                        .replace(
                                "END PINS",
                                "END PINS\nBLOCKAGES 1 ;\n- PLACEMENT RECT ( 8000 7000 ) ( 12000 14000 ) ;\nEND BLOCKAGES"));
        Result.Proposal proposal = place(session, Map.of());
        DefReferee referee = referee(session);
        assertThat(referee.components)
                .hasSize(proposal.edits().size() + 1)
                .containsEntry("tap", new DefReferee.Spot("INV_X1", 2000, 2800, "N"));
        assertThat(referee.usedSites())
                .noneMatch(site -> site.get(0) >= 40 && site.get(0) < 60 && site.get(1) >= 5 && site.get(1) < 10);
        assertThat(referee.halfPerimeter() / 1000)
                .isCloseTo(proposal.after().halfPerimeter(), within(0.1))
                .isLessThan(proposal.figures().get("half_perimeter_before_swaps"));
        assertThat(Sessions.ask(session, new Op.GetPlacement(null), Result.Placement.class)
                        .illegal())
                .isEmpty();
    }

    @Test
    void theResultOwesNothingToEarlierPositionsOrEdits() {
        Channel plain = datapath(2, def -> def);
        Channel edited = datapath(2, def -> def);
        place(edited, Map.of("seed", 9, "rounds", 5));
        edited.apply(
                new Op.MakeInstance("extra", "INV_X1"),
                new Op.DisconnectPin("c0[0]/Y"),
                new Op.DeleteInstance("extra"));
        edited.apply(new Op.ConnectPin(
                "c0[0]/Y",
                Sessions.design(plain, "def")
                        .replace("\\", "")
                        .replaceFirst("(?s).*- (\\S+)[^;]*\\( c0\\[0] Y \\).*", "$1")));
        Map<String, Object> options = Map.of("timing_driven", true, "find_groups", true, "rounds", 30);
        assertThat(place(edited, options).after())
                .isEqualTo(place(plain, options).after());
        assertThat(referee(edited).components).isEqualTo(referee(plain).components);
        assertThat(groups(plain)).isEmpty();
    }

    @Test
    void aLowerDensitySpreadsTheCells() {
        UnaryOperator<String> wider = def -> def.replaceAll(" DO \\d+ BY", " DO 600 BY");
        ToDoubleFunction<Double> reach = density -> {
            Channel session = datapath(3, wider);
            place(session, Map.of("density_percent", 100 * density, "rounds", 40));
            return referee(session).usedSites().stream()
                    .map(site -> List.of(site.get(0) / 21, site.get(1) / 3))
                    .distinct()
                    .count();
        };
        assertThat(reach.applyAsDouble(0.3) / reach.applyAsDouble(0.9)).isGreaterThan(1.8);
    }

    @Test
    void timingWeightsShortenTheWorstPath() {
        Channel session = Sessions.open(Map.of("wire_c", "1"), new SyntheticDesign(16, 1, 10, 1).files());
        double plain = place(session, Map.of()).after().setup().worstSlack();
        assertThat(place(session, Map.of("timing_driven", true)).after().setup().worstSlack())
                .isGreaterThan(plain + 5);
    }

    @Test
    void groupsShortenTheTreesOfDatapathsAndKeepTheirHalfPerimeters() {
        double[][] ratios = new double[3][5];
        for (int seed = 0; seed < 5; seed++) {
            Channel session = datapath(10 + seed, def -> def);
            List<Op> declarations = List.copyOf(proposed(session));
            place(session, Map.of());
            DefReferee plain = referee(session);
            session.apply(Request.of(declarations));
            ToDoubleFunction<Channel> spread = each ->
                    groups(each).stream().mapToDouble(Result.Group::spread).sum();
            double before = spread.applyAsDouble(session);
            Result.Proposal proposal = place(session, Map.of());
            DefReferee aligned = referee(session);
            assertThat(aligned.usedSites()).hasSameSizeAs(plain.usedSites());
            assertThat(proposal.after().halfPerimeter())
                    .isLessThanOrEqualTo(proposal.figures().get("half_perimeter_before_swaps") + 0.01);
            ratios[0][seed] = aligned.spanningLength() / plain.spanningLength();
            ratios[1][seed] = aligned.halfPerimeter() / plain.halfPerimeter();
            ratios[2][seed] = spread.applyAsDouble(session) / before;
        }
        Arrays.stream(ratios).forEach(Arrays::sort);
        assertThat(ratios[0][2]).isLessThan(0.9);
        assertThat(ratios[1][2]).isLessThan(1.05);
        assertThat(ratios[2][2]).isLessThan(0.5);
    }

    @Test
    void busesAndControlNetsAreProposedButNotTheClockOrRandomLogic() {
        List<Op.SetGroup> named = proposed(datapath(4, def -> def)).stream()
                .map(Op.SetGroup.class::cast)
                .toList();
        assertThat(named)
                .filteredOn(group -> group.direction().equals("horizontal"))
                .hasSize(16)
                .allMatch(group -> group.instances().stream()
                                .map(name -> name.substring(name.indexOf('[')))
                                .distinct()
                                .count()
                        == 1);
        List<Op.Edit> nameless = proposed(datapath(4, def -> def.replaceAll("\\[(\\d+)]", "_$1")));
        assertThat(nameless.stream().map(Op.SetGroup.class::cast))
                .hasSize(10)
                .allMatch(group -> group.instances().size() == 16
                        && group.instances().stream()
                                        .map(name -> name.split("_", -1)[0])
                                        .distinct()
                                        .count()
                                == 1);
    }

    @Test
    void nineCellsInASquareHaveHalfTheHalfPerimeterOfARowAndTheSameTree() {
        String gates =
                IntStream.range(0, 9).mapToObj("INV_X1 g%s (.A(n));"::formatted).collect(Collectors.joining());
        Channel session = Sessions.open(Map.of(), "top.v", "module top; " + gates + " endmodule");
        session.apply(new Op.SetGroup("all", List.of("g*"), "horizontal"));
        assertThat(groups(session)).containsExactly(new Result.Group("all", "horizontal", 9, null, null, null, null));
        for (int width : new int[] {9, 3}) {
            IntStream.range(0, 9)
                    .forEach(cell -> session.apply(new Op.Move("g" + cell, cell % width, Math.floorDiv(cell, width))));
            Result.Group group = groups(session).get(0);
            assertThat(new double[] {group.halfPerimeter(), group.steiner(), group.spread()})
                    .containsExactly(
                            width == 9 ? new double[] {8, 8, 0} : new double[] {4, 8, Math.sqrt(2 / 3.0)},
                            within(1e-6));
        }
    }

    @Test
    void aGroupFollowsDeletionsAndRollsBack() {
        Channel session = datapath(1, def -> def);
        session.apply(new Op.SetGroup("a", List.of("c1[*"), "vertical"), new Op.Checkpoint("mark"));
        session.apply(new Op.DeleteInstance("c1[0]"), new Op.SetGroup("b", List.of("c*[3]"), "horizontal"));
        assertThat(groups(session).get(0).instanceCount()).isEqualTo(15);
        session.apply(new Op.DropGroup("a"), new Op.SetGroup("b", List.of("c1[1]", "c1[2]"), "vertical"));
        assertThat(groups(session)).extracting(Result.Group::instanceCount).containsExactly(2);
        session.apply(new Op.Rollback("mark"));
        assertThat(groups(session)).extracting(Result.Group::instanceCount).containsExactly(16);
    }

    @Test
    void whatCannotBeDoneIsRefusedWithItsField() {
        Channel session = datapath(1, def -> def);
        session.apply(new Op.SetGroup("a", List.of("c1[*"), "vertical"));
        Map.<Op, String>of(
                        new Op.SetGroup("b", List.of("c1[0]", "c2[0]"), "vertical"), "c1[0], which is in the group a",
                        new Op.SetGroup("b", List.of("c2[0]"), "vertical"), "fewer than two",
                        new Op.SetGroup("b", List.of("c2*"), "diagonal"), "direction",
                        new Op.SetGroup(" ", List.of("c2*"), "vertical"), "name is empty",
                        new Op.SetGroup("b", List.of("z*"), "vertical"), "No instance matches",
                        new Op.DropGroup("b"), "No group b",
                        new Op.ProposeGroups(1), "min_instances",
                        new Op.Optimize("global_placement", true, Map.of("density_percent", 50)),
                                "Give a density_percent of at least")
                .forEach((op, message) ->
                        assertThat(Sessions.refusal(session, op).message()).contains(message));
        Op place = new Op.Optimize("global_placement", false);
        assertThat(Sessions.refusal(datapath(1, def -> def.replaceAll(" DO \\d+ BY", " DO 20 BY")), place)
                        .code())
                .isEqualTo("overfull");
        assertThat(Sessions.refusal(datapath(1, def -> def.replaceAll("ROW .*\n", "")), place)
                        .code())
                .isEqualTo("no_rows");
    }
}
