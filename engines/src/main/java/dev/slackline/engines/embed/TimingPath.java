package dev.slackline.engines.embed;

import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.report.TimedPath;
import java.util.List;
import java.util.Optional;

/** A path from a startpoint to an endpoint, at one moment. Times are in ps, with the launch in its clock's first period. */
public final class TimingPath {
    private final double slack;
    private final List<Stage> stages;

    TimingPath(TimedPath path, Netlist netlist) {
        slack = Slacks.rounded(path.check().slack());
        stages = path.steps().stream().map(step -> new Stage(step, netlist)).toList();
    }

    /** Negative if the path fails its check. */
    public double slack() {
        return slack;
    }

    /** Its pins, from the startpoint to the endpoint, without the clock tree. */
    public List<Stage> stages() {
        return stages;
    }

    /** One pin of a path. */
    public static final class Stage {
        private final TimedPath.Step step;
        private final String pin;
        private final Optional<String> instance;

        private Stage(TimedPath.Step step, Netlist netlist) {
            this.step = step;
            pin = netlist.pinName(step.pin());
            instance = Circuit.owner(netlist, step.pin());
        }

        /** The pin or port. */
        public String pin() {
            return pin;
        }

        /** The pin's instance; empty at a port. */
        public Optional<String> instance() {
            return instance;
        }

        /** How the signal switches here. */
        public Edge edge() {
            return step.edge() == Edge.RISE.index ? Edge.RISE : Edge.FALL;
        }

        /** From the stage before: a cell's delay at a driver, and a wire's at a sink. */
        public double delay() {
            return step.delay();
        }

        /** When this path's edge comes here. */
        public double arrival() {
            return step.arrival();
        }

        /** The transition time. */
        public double slew() {
            return step.slew();
        }

        /** What a driver drives, in fF. NaN at a sink. */
        public double load() {
            return step.load();
        }
    }
}
