package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.DieEdits;
import dev.slackline.server.testing.Sessions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What jobs do about the features that are not their own: the last table of {@code docs/combinations.md}. */
class CaveatsTest {
    /** A weak inverter, and its sink 2 mm away. */
    private static final String LONG_WIRE = """
            VERSION 5.8 ;
            DESIGN top ;
            UNITS DISTANCE MICRONS 1000 ;
            DIEAREA ( 0 0 ) ( 2020000 2800 ) ;
            ROW low core 0 0 N DO 10100 BY 1 STEP 200 0 ;
            ROW high core 0 1400 N DO 10100 BY 1 STEP 200 0 ;
            COMPONENTS 2 ;
            - near INV_X1 + PLACED ( 1000 0 ) N ;
            - far INV_X1 + PLACED ( 2000000 0 ) N ;
            END COMPONENTS
            PINS 2 ;
            - a + NET a + DIRECTION INPUT + FIXED ( 0 0 ) N ;
            - z + NET z + DIRECTION OUTPUT + FIXED ( 2010000 0 ) N ;
            END PINS
            NETS 3 ;
            - a ( PIN a ) ( near A ) ;
            - w ( near Y ) ( far A ) ;
            - z ( PIN z ) ( far Y ) ;
            END NETS
            END DESIGN
            """;

    private static final String SDC = """
            create_clock -name v -period 100
            set_input_delay 0 -clock v a
            set_output_delay 0 -clock v z
            """;
    private static final Op SLOW_WIRE = new Op.Sdf("""
            (DELAYFILE (DIVIDER /) (TIMESCALE 1ps)
             (CELL (CELLTYPE "top") (INSTANCE) (DELAY (ABSOLUTE (INTERCONNECT near/Y far/A (5000))))))
            """);

    private final Channel session = Sessions.open(Map.of("analysis", "itr"), "top.def", LONG_WIRE, "top.sdc", SDC);

    private Result.Proposal propose(String method) {
        return (Result.Proposal)
                session.apply(new Op.Optimize(method, false)).results().get(0);
    }

    private void assertNoteComesWith(String method, String note, Op... edits) {
        assertThat(propose(method).notes()).noneMatch(each -> each.contains(note));
        session.apply(edits);
        assertThat(propose(method).notes()).anyMatch(each -> each.contains(note));
    }

    @Test
    void aNetWithSdfDelaysIsNotBuffered() {
        Op offTheWire = new Op.DisconnectPin("far/A");
        assertThat(propose("pyramids_cp").edits()).anyMatch(offTheWire::equals);

        session.apply(SLOW_WIRE);

        Result.Proposal proposal = propose("pyramids_cp");
        assertThat(proposal.edits()).noneMatch(offTheWire::equals);
        assertThat(proposal.after().setup().worstSlack()).isLessThan(100 - 5000);
    }

    @Test
    void theBufferedModelHasOnlyTheCellsThatTheSdcAllows() {
        Op.Query region = new Op.GetOptimalRegion("far", "cp");
        session.apply(region);
        session.apply(new Op.Sdc("set_dont_use [get_lib_cells {*/BUF* */INV*}]"));

        assertThat(Sessions.refusal(session, region).code()).isEqualTo("no_buffer");
    }

    @Test
    void sizingPastADiesCapacityIsNoted() {
        session.apply(DieEdits.row(100), DieEdits.on("a", "near"), DieEdits.on("b", "far"));
        double area = Sessions.ask(session, new Op.GetPartition(null, null, null, null), Result.Partition.class)
                .dies()
                .get(0)
                .area();

        assertNoteComesWith("sizing", "past their capacity", DieEdits.row(area));
    }

    @Test
    void aGroupThatLeavesItsLineIsNoted() {
        // On one spot, so legalising must part them in one direction or the other.
        session.apply(new Op.Move("far", 1, 0));

        assertNoteComesWith(
                "legalize",
                "out of line: 1,",
                new Op.SetGroup("row", List.of("*"), "horizontal"),
                new Op.SetGroup("column", List.of("*"), "vertical"));
    }

    @Test
    void aMoveUnderSdfIsNoted() {
        session.apply(new Op.Move("far", 2000.05, 0.3));

        assertNoteComesWith("legalize", "SDF delays: 1, such as far", SLOW_WIRE);
    }

    @Test
    void assignedValuesAreNoted() {
        assertNoteComesWith("sizing", "Values are assigned", new Op.Assign("a", "01"));
    }
}
