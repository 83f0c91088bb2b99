package dev.slackline.engines.format.sdc;

import static dev.slackline.engines.design.Netlist.NONE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.constraints.Toggling;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.tcl.Value;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Switching activity for power, in OpenSTA's spelling and in Synopsys's. No slack depends on it. */
final class ActivityCommands {
    private static final ObjectKind[] SIGNALS = {ObjectKind.PORT, ObjectKind.PIN, ObjectKind.NET};
    private static final String TARGETS = "-global -input -input_ports= -pins= ";

    private ActivityCommands() {}

    static void register(CommandTable table) {
        table.add(
                "set_power_activity",
                TARGETS + "-activity= -density= -duty= -clock=",
                "",
                ActivityCommands::powerActivity);
        table.addUnset("power_activity", TARGETS, "", arguments -> setTargets(arguments, null));
        table.add(
                "set_switching_activity",
                "-toggle_rate= -toggle_count= -static_probability= -period= -base_clock= -clock= -type= -select="
                        + " -state_condition= -path_sources= -state_dep= -path_dep= -clock_domains= -clock_derate="
                        + " ~-hierarchy ~-rise_ratio= ~-glitch_rate= ~-glitch_count= ~-verbose ~-quiet",
                "?objects?",
                ActivityCommands::switchingActivity);
    }

    private static void powerActivity(Arguments arguments) {
        String rate = Objects.requireNonNullElse(arguments.oneOf("-activity", "-density"), "-activity");
        double span = rate.equals("-density") ? timeUnit(arguments) : period(arguments, "-clock", Toggling.CYCLE);
        if (!Double.isNaN(span)) {
            setTargets(arguments, toggling(arguments, rate, span, "-duty"));
        }
    }

    /** Its many other options choose objects or states in ways that have no meaning here. */
    private static void switchingActivity(Arguments arguments) {
        boolean narrowed = arguments.given().stream()
                .anyMatch(given -> given.option().matches("-(type|select|state_.*|path_.*|clock_.*)"));
        if (narrowed || arguments.positional().isEmpty()) {
            arguments.drop("only whole ports, pins and nets that are listed can have an activity");
            return;
        }
        String rate = Objects.requireNonNullElse(arguments.oneOf("-toggle_rate", "-toggle_count"), "-toggle_rate");
        String clock = Objects.requireNonNullElse(arguments.oneOf("-base_clock", "-clock"), "-clock");
        Value period = arguments.value("-period");
        double span = period == null
                ? period(arguments, clock, timeUnit(arguments))
                : arguments.notNegative(period, Quantity.TIME, "-period");
        if (period != null && span == 0) {
            throw arguments.error("-period must be above 0");
        }
        boolean states = arguments.has(rate) || arguments.has("-static_probability");
        if (!Double.isNaN(span)) {
            setDrivers(
                    arguments,
                    arguments.get(0),
                    states ? toggling(arguments, rate, span, "-static_probability") : null);
        }
    }

    private static double timeUnit(Arguments arguments) {
        return arguments.context.unit(Quantity.TIME).doubleValue();
    }

    /** NaN, with a warning, if there is no such clock. */
    private static double period(Arguments arguments, String option, double otherwise) {
        if (!arguments.has(option) || "*".equals(arguments.text(option))) {
            return arguments.has(option) ? Toggling.CYCLE : otherwise;
        }
        int clock = arguments.clock(option);
        return clock == NONE
                ? Double.NaN
                : requireNonNull(arguments.constraints.clocks.get(clock)).period();
    }

    /** A rate in time is kept for one of the library's units, so that it is written back exactly. */
    private static Toggling toggling(Arguments arguments, String rate, double span, String share) {
        double probability = arguments.has(share)
                ? arguments.notNegative(arguments.required(share), Quantity.PLAIN, share)
                : Toggling.DEFAULT.probability();
        if (probability > 1) {
            throw arguments.error(share + " must be from 0 to 1");
        }
        if (!arguments.has(rate)) {
            return new Toggling(probability % 1 == 0 ? 0 : Toggling.DEFAULT.toggles(), Toggling.CYCLE, probability);
        }
        double toggles = arguments.notNegative(arguments.required(rate), Quantity.PLAIN, rate);
        double unit = Quantity.TIME.unitOf(arguments.context.design.library()).doubleValue();
        Toggling toggling = span == Toggling.CYCLE
                ? new Toggling(toggles, span, probability)
                : new Toggling(toggles * (unit / span), unit, probability);
        if (!(toggling.toggles() < 1e9)) {
            throw arguments.error(rate + " is too large. Check its period.");
        }
        return toggling;
    }

    private static void setTargets(Arguments arguments, @Nullable Toggling toggling) {
        if (Stream.of("-global", "-input", "-input_ports", "-pins").noneMatch(arguments::has)) {
            throw arguments.error("it names nothing. Add -global, -input, -input_ports or -pins.");
        }
        for (Arguments.Given given : arguments.given()) {
            switch (given.option()) {
                case "-global" -> arguments.constraints.setGlobalActivity(toggling);
                case "-input" -> arguments.constraints.setInputActivity(toggling);
                case "-input_ports", "-pins" -> setDrivers(arguments, given.value(), toggling);
                default -> {}
            }
        }
    }

    /** A net has one activity, which is kept on its drivers. */
    private static void setDrivers(Arguments arguments, Value objects, @Nullable Toggling toggling) {
        Netlist netlist = arguments.context.netlist;
        for (DesignObject object : arguments.objects(objects, SIGNALS)) {
            int pin = object.is(ObjectKind.NET) ? NONE : object.id();
            pin = pin == NONE ? NONE : Math.max(pin, netlist.twin(pin));
            if (pin != NONE && netlist.isDriver(pin)) {
                arguments.constraints.pinActivity.set(pin, toggling);
                continue;
            }
            int net = pin == NONE ? arguments.context.design.hierarchy().findNet(object.name()) : netlist.net(pin);
            int driver = net == NONE ? NONE : netlist.firstDriver(net);
            if (driver == NONE) {
                arguments.drop("nothing drives the " + object);
            }
            for (; driver != NONE; driver = netlist.next(driver)) {
                arguments.constraints.pinActivity.set(driver, toggling);
            }
        }
    }

    static void write(SdcText text, Constraints constraints, Netlist netlist) {
        line(text, "-input", constraints.inputActivity());
        line(text, "-global", constraints.globalActivity());
        SdcText.each(
                constraints.pinActivity,
                (pin, toggling) -> line(
                        text,
                        (netlist.isPort(netlist.instance(pin)) ? "-input_ports " : "-pins ") + text.pin(pin),
                        toggling));
    }

    private static void line(SdcText text, String target, @Nullable Toggling toggling) {
        if (toggling == null) {
            return;
        }
        text.line(
                "set_power_activity",
                target,
                toggling.span() == Toggling.CYCLE ? "-activity" : "-density",
                text.number(toggling.toggles(), Quantity.PLAIN),
                "-duty",
                text.number(toggling.probability(), Quantity.PLAIN));
    }
}
