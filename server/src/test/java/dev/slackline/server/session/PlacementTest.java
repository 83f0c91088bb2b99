package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Sessions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The placement jobs and queries, on a register between two long wires. */
class PlacementTest {
    private static final String ROWS = "ROW r core 0 0 N DO 10000 BY 20 STEP 200 1400 ;\n";
    private static final String DEF = """
            DESIGN top ; UNITS DISTANCE MICRONS 1000 ;
            """ + ROWS + """
            COMPONENTS 3 ;
            - b BUF_X2 + PLACED ( 20000 14000 ) N ;
            - r DFF_X2 + PLACED ( 40000 14000 ) N ;
            - o BUF_X2 + PLACED ( 60000 14000 ) N ;
            END COMPONENTS
            PINS 3 ;
            - clk + NET clk + DIRECTION INPUT ;
            - in + NET in + DIRECTION INPUT + FIXED ( 0 700 ) N ;
            - out + NET out + DIRECTION OUTPUT + FIXED ( 1000000 700 ) N ;
            END PINS
            NETS 5 ;
            - clk ( PIN clk ) ( r CK ) ;
            - in ( PIN in ) ( b A ) + ROUTED m1 ( 0 700 ) ( 20000 * ) ;
            - d ( b Y ) ( r D ) ;
            - q ( r Q ) ( o A ) ;
            - out ( o Y ) ( PIN out ) ;
            END NETS
            END DESIGN
            """;
    private static final String SDC = """
            create_clock -name clk -period 180 clk
            set_input_delay 0 -clock clk in
            set_output_delay 0 -clock clk out
            set_driving_cell -lib_cell BUF_X2 in
            """;

    private static Channel open(String def, String sdc) {
        return Sessions.open(Map.of(), "top.def", def, "top.sdc", sdc);
    }

    private static Result.Proposal optimize(Channel session, String method, Map<String, Object> options) {
        return (Result.Proposal)
                session.apply(new Op.Optimize(method, true, options)).results().get(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pyramids", "pyramids_cp", "strong_motions"})
    void aDesignThatCannotBeImprovedIsRefusedWithTheReason(String method) {
        Op optimize = new Op.Optimize(method, true);
        assertThat(Sessions.refusal(open(DEF.replaceAll("PLACED \\(.*\\) N", "UNPLACED"), SDC), optimize)
                        .code())
                .isEqualTo("not_placed");
        assertThat(Sessions.refusal(open(DEF.replace(ROWS, ""), SDC), optimize).code())
                .isEqualTo("no_rows");
        assertThat(Sessions.refusal(open(DEF, "\n"), optimize).message()).contains("no clock");
        assertThat(Sessions.refusal(open(DEF.replace("o BUF_X2", "o MYSTERY"), SDC), optimize)
                        .message())
                .contains("No LEF has MYSTERY, the cell of o");
        assertThat(Sessions.refusal(open(DEF, SDC), new Op.Optimize(method, true, Map.of("dont_touch", "x*")))
                        .message())
                .contains("No instance matches x*");
    }

    @Test
    void pyramidsCpBalancesTheRegisterAndBuffersItsWires() {
        Channel session = open(DEF, SDC);
        Result.Proposal proposal = optimize(session, "pyramids_cp", Map.of("margin_percent", 100));
        Map<String, PinSlack> slacks = Sessions.endpoints(session);
        assertThat(proposal.before().setup().worstSlack()).isLessThan(-100);
        assertThat(proposal.after().setup().worstSlack()).isGreaterThan(-20);
        assertThat(slacks.get("out").setup()).isCloseTo(slacks.get("r/D").setup(), within(30.0));
        assertThat(proposal.edits()).contains(new Op.DeleteInstance("b")).anyMatch(Op.MakeInstance.class::isInstance);
        assertThat(session.apply(new Op.GetDesign("def")).warnings())
                .singleElement()
                .asString()
                .contains("drops the routes of 1 net");
    }

    @Test
    void aBufferThatAConstraintNamesStays() {
        Channel session = open(DEF, SDC + "set_max_delay 170 -through b/A\n");
        assertThat(optimize(session, "pyramids_cp", Map.of("buffers", "BUF_X4")).edits())
                .doesNotContain(new Op.DeleteInstance("b"))
                .filteredOn(Op.MakeInstance.class::isInstance)
                .isNotEmpty()
                .allMatch(edit -> ((Op.MakeInstance) edit).cell().equals("BUF_X4"));
        assertThat(Sessions.design(session, "sdc")).contains("b/A");
    }

    @Test
    void anIllegalDesignIsLegalisedFirst() {
        Channel session = open(
                DEF.replace("( 60000 14000 )", "( 40200 14000 )").replace("( 20000 14000 )", "( 20010 14000 )"), SDC);
        Result.Placement before = Sessions.ask(session, new Op.GetPlacement(2), Result.Placement.class);
        assertThat(before.illegalCount()).isEqualTo(3);
        assertThat(before.illegal())
                .containsExactly(new Result.Illegal("b", "off_site", null), new Result.Illegal("o", "overlap", "r"));
        assertThat(optimize(session, "pyramids", Map.of()).notes()).anyMatch(note -> note.contains("legalised first"));
        assertThat(Sessions.ask(session, new Op.GetPlacement(null), Result.Placement.class)
                        .illegal())
                .isEmpty();
    }

    @Test
    void losingSpefIsNeitherAGainNorAllowedToBeALoss() {
        Channel session = open(DEF, SDC);
        String spef = """
*SPEF "IEEE 1481-1998"
*DELIMITER : *C_UNIT 1 FF *R_UNIT 1 KOHM *T_UNIT 1 PS
*D_NET out 1 *CONN *I o:Y O *P out O
*CAP
1 out 1
*RES
1 o:Y out 0.01
*END
""";
        session.apply(new Op.Spef(spef));
        Result.Proposal proposal = optimize(session, "pyramids", Map.of());
        assertThat(proposal.edits()).isEmpty();
        assertThat(proposal.notes()).hasSize(2).last().asString().contains("time worse than their SPEF");
        assertThat(proposal.after()).isEqualTo(proposal.before());
    }

    @Test
    void theQueryFindsTheGroupAndTheTimerConfirmsItsGain() {
        // The register ends and starts the paths. As a buffer it is the top of a meander.
        Channel session = open(
                DEF.replace("r DFF_X2", "r BUF_X2")
                        .replace("( r CK )", "")
                        .replace("( r D )", "( r A )")
                        .replace("( r Q )", "( r Y )")
                        .replace("1000000", "80000"),
                SDC);
        Result.Motion motion = Sessions.ask(
                        session, new Op.GetStrongMotions(null, null, "out", null), Result.Motions.class)
                .motions()
                .get(0);
        assertThat(motion.instances()).containsExactly("b", "r", "o");
        assertThat(motion.direction()).isEqualTo("down");
        assertThat(motion.distance()).isEqualTo(14);
        double gain =
                session.apply(Request.of(List.copyOf(motion.moves()))).setup().worstSlack()
                        - session.opened().setup().worstSlack();
        assertThat(gain).isCloseTo(motion.predictedGain(), within(0.25 * gain));
    }

    @Test
    void aMovedRegistersIdealClockNetIsTimedWhenAskedOrWhenItMatters() {
        String def = DEF.replace("NET clk + DIRECTION INPUT", "NET clk + DIRECTION INPUT + FIXED ( 0 0 ) N");
        Channel moved = open(def, SDC);
        Channel fresh = open(def.replace("( 40000 14000 )", "( 900000 14000 )"), SDC);
        moved.apply(new Op.Move("r", 500, 14));
        moved.apply(new Op.Move("r", 900, 14));
        Op propagate = new Op.Sdc("set_propagated_clock clk");
        assertThat(moved.apply(propagate).setup())
                .isEqualTo(fresh.apply(propagate).setup());
        Channel asked = open(def, SDC);
        asked.apply(new Op.Move("r", 900, 14));
        Op.Query load = new Op.GetPaths(1, null, "out");
        assertThat(asked.apply(load).results())
                .isEqualTo(open(Sessions.design(asked, "def"), SDC).apply(load).results());
    }
}
