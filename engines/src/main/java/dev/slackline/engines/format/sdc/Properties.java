package dev.slackline.engines.format.sdc;

import static java.util.Objects.requireNonNull;

import dev.slackline.engines.constraints.Clock;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.format.tcl.TclException;
import dev.slackline.engines.format.tcl.Value;
import dev.slackline.engines.library.Arc;
import dev.slackline.engines.library.Cell;
import dev.slackline.engines.library.Direction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The properties that {@code get_property} and {@code -filter} read, under the names that the common timers use. */
final class Properties {
    private final Context context;
    private final Netlist netlist;

    Properties(Context context) {
        this.context = context;
        netlist = context.netlist;
    }

    Value get(DesignObject object, String property) {
        context.budget().spend(4);
        Object value = switch (property) {
            case "full_name" -> fullName(object);
            case "name", "base_name" -> name(object);
            case "object_class", "object_type" -> object.kind().word;
            default ->
                switch (object.kind()) {
                    case PORT, PIN, LIB_PIN -> ofPin(object, property);
                    case CELL, LIB_CELL -> ofCell(object, property);
                    case CLOCK -> ofClock(context.clocks.get(object.id()), property);
                    default -> null;
                };
        };
        if (value == null) {
            throw new TclException("a " + object.kind().word + " has no property " + TclException.quote(property)
                    + ". docs/constraints.md lists those that it has.");
        }
        return value instanceof Value given
                ? given
                : value instanceof Boolean truth ? Value.of(truth) : Value.of(value.toString());
    }

    String fullName(DesignObject object) {
        boolean inLibrary = object.is(ObjectKind.LIB_CELL) || object.is(ObjectKind.LIB_PIN);
        return inLibrary ? context.design.library().name() + "/" + object.name() : object.name();
    }

    String name(DesignObject object) {
        return switch (object.kind()) {
            case CELL, NET -> context.blocks.localName(object.name());
            case PIN, LIB_PIN -> object.tail();
            default -> object.name();
        };
    }

    private @Nullable Object ofPin(DesignObject pin, String property) {
        Cell cell = pin.is(ObjectKind.LIB_PIN)
                ? context.design.findCell(pin.owner())
                : pin.isHierarchical() ? null : netlist.cell(netlist.instance(pin.id()));
        return switch (property) {
            case "direction", "pin_direction", "port_direction" ->
                switch (direction(pin, cell)) {
                    case INPUT -> "input";
                    case OUTPUT -> "output";
                    case INOUT -> "bidirect";
                    case UNKNOWN -> "unknown";
                };
            case "lib_pin_name", "ref_pin_name" -> pin.tail();
            case "is_hierarchical" -> pin.isHierarchical();
            case "is_leaf" -> !pin.isHierarchical();
            case "is_port" -> pin.is(ObjectKind.PORT);
            case "is_register_clock", "is_clock_pin" -> cell != null && PinRoles.isClock(cell, pin.tail());
            case "is_data_pin" -> cell != null && PinRoles.isData(cell, pin.tail());
            case "is_async_pin" -> cell != null && PinRoles.isAsync(cell, pin.tail());
            case "is_clock" -> !pin.is(ObjectKind.LIB_PIN) && !clocksAt(pin).isEmpty();
            case "clocks" -> pin.is(ObjectKind.LIB_PIN) ? null : Handle.collection(clocksAt(pin), context.budget());
            default -> null;
        };
    }

    private List<DesignObject> clocksAt(DesignObject pin) {
        List<DesignObject> clocks = new ArrayList<>();
        new Relations(context).follow(pin, ObjectKind.CLOCK, clocks::add);
        return clocks;
    }

    private Direction direction(DesignObject pin, @Nullable Cell cell) {
        if (cell == null) {
            return context.blocks.pins(pin.owner()).getOrDefault(pin.tail(), Direction.UNKNOWN);
        }
        return pin.is(ObjectKind.PORT)
                ? netlist.portDirection(netlist.instance(pin.id()))
                : cell.pin(cell.slot(pin.tail())).direction();
    }

    private @Nullable Object ofCell(DesignObject object, String property) {
        Cell cell = object.is(ObjectKind.LIB_CELL)
                ? context.design.findCell(object.name())
                : object.isHierarchical() ? null : netlist.cell(object.id());
        Cell.Kind kind = cell == null ? null : cell.kind();
        return switch (property) {
            case "ref_name", "cell", "liberty_cell" ->
                cell != null
                        ? cell.name()
                        : requireNonNull(context.design.hierarchy().blocks().get(object.name()))
                                .module();
            case "is_hierarchical" -> cell == null;
            case "is_leaf" -> cell != null;
            case "is_sequential" -> cell != null && PinRoles.isRegister(cell);
            case "is_combinational" -> kind == Cell.Kind.COMBINATIONAL;
            case "is_clock_gate", "is_integrated_clock_gating_cell" -> kind == Cell.Kind.CLOCK_GATE;
            case "is_black_box" -> kind == Cell.Kind.BLACK_BOX;
            case "is_buffer" -> cell != null && isRepeater(cell, Arc.Sense.POSITIVE);
            case "is_inverter" -> cell != null && isRepeater(cell, Arc.Sense.NEGATIVE);
            case "dont_use" -> cell != null && !context.constraints.mayUse(cell);
            case "area" -> Value.ofNumber(cell == null ? 0.0 : cell.traits().area());
            default -> null;
        };
    }

    private static boolean isRepeater(Cell cell, Arc.Sense sense) {
        return cell.slotCount() == 2
                && !cell.arcs().isEmpty()
                && cell.arcs().stream().allMatch(arc -> arc.type() == Arc.Type.COMBINATIONAL && arc.sense() == sense);
    }

    private @Nullable Object ofClock(Clock clock, String property) {
        return switch (property) {
            case "period" -> time(clock.period());
            case "waveform" -> Value.of(List.of(time(clock.rise()), time(clock.fall())));
            case "sources" ->
                Handle.collection(
                        clock.sources()
                                .intStream()
                                .mapToObj(pin -> DesignObject.ofPin(netlist, pin))
                                .toList(),
                        context.budget());
            case "is_generated" -> clock.generation() != null;
            case "is_virtual" -> clock.sources().isEmpty();
            case "is_propagated", "propagated", "propagated_clock" ->
                context.constraints.propagatedClocks.has(clock.id());
            default -> null;
        };
    }

    /** Always a double, so that a script's {@code $period / 2} does not round. */
    private Value time(double ps) {
        return Value.ofNumber(Double.valueOf(Quantity.write(ps, context.unit(Quantity.TIME))));
    }
}
