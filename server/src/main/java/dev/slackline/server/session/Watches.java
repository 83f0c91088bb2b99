package dev.slackline.server.session;

import static dev.slackline.engines.design.Netlist.NONE;
import static dev.slackline.engines.library.Lane.EARLY;
import static dev.slackline.engines.library.Lane.LATE;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.timing.graph.IdSet;
import dev.slackline.engines.timing.report.PinTiming;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.server.answers.Fields;
import dev.slackline.server.answers.PinAnswers;
import dev.slackline.server.answers.SlackAnswers;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a session reports in {@code changes}, and what it last said of each pin. A watch belongs to its pin: it lapses
 * when the pin is deleted, returns if that is undone, and does not pass to another pin of the same name.
 */
final class Watches {
    /** Slacks are whole femtoseconds, so their difference is this close to exact. */
    private static final double ROUNDING = 1e-6;

    /** A pin, told from others of its name and id by its instance's serial number, and its slacks as last reported. */
    private record Reported(long serial, PinSlack slack) {}

    private final Analysis analysis;
    private final Netlist netlist;
    /** By pin; {@code null} when endpoints are not watched. */
    private final @Nullable Int2ObjectMap<Reported> endpoints;

    private final Map<String, Reported> named;
    private final double threshold;
    private boolean mayHoldBackLess;
    private boolean windows;
    private PinAnswers.Extras extras = PinAnswers.Extras.NO_EXTRAS;

    private Watches(
            Analysis analysis,
            @Nullable Int2ObjectMap<Reported> endpoints,
            Map<String, Reported> named,
            double threshold) {
        this.analysis = analysis;
        this.netlist = analysis.design().netlist();
        this.endpoints = endpoints;
        this.named = named;
        this.threshold = threshold;
    }

    static Watches starting(Analysis analysis, boolean watchesEndpoints) {
        analysis.corners().slacks().changed().clear();
        return new Watches(analysis, null, Map.of(), 0).with(new Op.Watch(watchesEndpoints, null, null));
    }

    /** Changes are counted from this moment for the pins that were not watched before. */
    Watches with(Op.Watch watch) {
        double least = Objects.requireNonNullElse(watch.threshold(), threshold);
        if (least < 0) {
            throw new InputException(Refusal.BAD_FIELD, "threshold is " + least + ". Give 0 or more, in ps.");
        }
        Map<String, Reported> pins = new HashMap<>();
        for (String name : Objects.requireNonNullElse(watch.pins(), List.<String>of())) {
            Reported now = observe(analysis.editor().pin(name), name, true);
            Reported before = named.get(name);
            pins.put(name, before != null && before.serial() == now.serial() ? before : now);
        }
        boolean all = Objects.requireNonNullElse(watch.endpoints(), endpoints != null);
        Watches next = new Watches(
                analysis,
                !all ? null : endpoints != null ? endpoints : allEndpoints(),
                watch.pins() == null ? named : pins,
                least);
        next.mayHoldBackLess = mayHoldBackLess || least < threshold;
        next.windows = Objects.requireNonNullElse(watch.windows(), windows);
        next.extras = watch.extras() == null ? extras : PinAnswers.Extras.parse(analysis.corners(), watch.extras());
        return next;
    }

    /** The pins whose windows are watched, sorted by name, with {@link Netlist#NONE} for one that is gone. */
    Map<String, Integer> windowPins() {
        if (!windows) {
            return Map.of();
        }
        Map<String, Integer> pins = new TreeMap<>();
        named.forEach((name, reported) -> pins.put(name, find(name, reported.serial())));
        return pins;
    }

    Set<String> namedPins() {
        return Collections.unmodifiableSet(named.keySet());
    }

    PinAnswers.Extras extras() {
        return extras;
    }

    private int find(String name, long serial) {
        int pin = netlist.findPin(name);
        return pin != NONE && serial(pin) == serial ? pin : NONE;
    }

    private Int2ObjectMap<Reported> allEndpoints() {
        Int2ObjectMap<Reported> all = new Int2ObjectOpenHashMap<>();
        for (int pin : analysis.corners().slacks().pins()) {
            all.put(pin, observe(pin, netlist.pinName(pin), false));
        }
        return all;
    }

    boolean hasThreshold() {
        return threshold > 0;
    }

    /** What was last reported of the named pins, or else of the endpoints, where that is not the present slack. */
    List<PinSlack> heldBack(boolean ofNamed) {
        if (!hasThreshold()) {
            return List.of();
        }
        Collection<Reported> all = ofNamed ? named.values() : endpoints == null ? List.of() : endpoints.values();
        return all.stream()
                .map(Reported::slack)
                .filter(slack -> !slack.equals(gone(slack.pin())))
                .filter(slack -> !slack.equals(observe(netlist.findPin(slack.pin()), slack.pin(), ofNamed)
                        .slack()))
                .sorted(Comparator.comparing(PinSlack::pin))
                .toList();
    }

    /** Takes back what {@link #heldBack} gave, once every other change has been reported. */
    void holdBack(List<PinSlack> ofEndpoints, List<PinSlack> ofNamed) {
        for (PinSlack slack : ofEndpoints) {
            int pin = analysis.editor().pin(slack.pin());
            requireNonNull(endpoints).put(pin, new Reported(serial(pin), slack));
        }
        ofNamed.forEach(slack ->
                named.put(slack.pin(), new Reported(serial(analysis.editor().pin(slack.pin())), slack)));
    }

    /** The changes since the last report, sorted by name. */
    List<PinSlack> report() {
        IdSet changed = analysis.corners().slacks().changed();
        if (endpoints == null && named.isEmpty()) {
            changed.clear();
            return List.of();
        }
        Map<String, PinSlack> changes = new TreeMap<>();
        for (Map.Entry<String, Reported> watch : named.entrySet()) {
            reportNamed(watch, changes);
        }
        if (endpoints != null && mayHoldBackLess) {
            endpoints.keySet().forEach(changed::add);
        }
        mayHoldBackLess = false;
        for (int index = 0; endpoints != null && index < changed.size(); index++) {
            reportEndpoint(changed.get(index), endpoints, changes);
        }
        changed.clear();
        return List.copyOf(changes.values());
    }

    private void reportNamed(Map.Entry<String, Reported> watch, Map<String, PinSlack> changes) {
        String name = watch.getKey();
        long serial = watch.getValue().serial();
        int pin = find(name, serial);
        Reported now = pin != NONE ? observe(pin, name, true) : new Reported(serial, gone(name));
        if (differs(watch.getValue().slack(), now.slack())) {
            watch.setValue(now);
            changes.put(name, now.slack());
        }
    }

    private void reportEndpoint(int pin, Int2ObjectMap<Reported> reported, Map<String, PinSlack> changes) {
        Reported before = reported.get(pin);
        if (before != null && !(netlist.hasPin(pin) && serial(pin) == before.serial())) {
            // A new pin of the same name may have been reported already.
            changes.putIfAbsent(before.slack().pin(), gone(before.slack().pin()));
            reported.remove(pin);
            before = null;
        }
        if (!netlist.hasPin(pin)) {
            return;
        }
        String name = before == null ? netlist.pinName(pin) : before.slack().pin();
        Reported now = observe(pin, name, false);
        if (differs(before == null ? gone(name) : before.slack(), now.slack())) {
            changes.put(name, now.slack());
            if (now.slack().equals(gone(name))) {
                reported.remove(pin);
            } else {
                reported.put(pin, now);
            }
        }
    }

    /** An endpoint has the slacks of its own checks. With {@code anywhere}, another pin has those of its paths. */
    private Reported observe(int pin, String name, boolean anywhere) {
        PinSlack slack = SlackAnswers.endpoint(analysis.corners().slacks(), pin, name);
        if (anywhere && slack.equals(gone(name))) {
            PinTiming timing = PinTiming.of(analysis.corners().timers(null), pin);
            slack = new PinSlack(name, Fields.orNull(timing.worstSlack(LATE)), Fields.orNull(timing.worstSlack(EARLY)));
        }
        return new Reported(serial(pin), slack);
    }

    private long serial(int pin) {
        return netlist.instanceSerial(netlist.instance(pin));
    }

    private static PinSlack gone(String name) {
        return new PinSlack(name, null, null);
    }

    private boolean differs(PinSlack before, PinSlack now) {
        return differs(before.setup(), now.setup()) || differs(before.hold(), now.hold());
    }

    private boolean differs(@Nullable Double before, @Nullable Double now) {
        if (before == null || now == null) {
            return (before == null) != (now == null);
        }
        return !before.equals(now) && Math.abs(now - before) >= threshold - ROUNDING;
    }
}
