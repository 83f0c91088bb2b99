package dev.slackline.engines.analysis;

import static dev.slackline.engines.library.Lane.LATE;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Annotation;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Journal;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Warnings;
import dev.slackline.engines.format.liberty.LibraryPair;
import dev.slackline.engines.format.sdf.StaleDelays;
import dev.slackline.engines.refinement.Refinement;
import dev.slackline.engines.refinement.TwoFrames;
import dev.slackline.engines.seaofwires.SeaOfWires;
import dev.slackline.engines.switching.Profiles;
import dev.slackline.engines.timing.Timer;
import dev.slackline.engines.timing.TimerOptions;
import dev.slackline.engines.timing.check.Slacks;
import dev.slackline.engines.timing.delay.ParallelDrivers;
import dev.slackline.engines.timing.graph.Variations;
import dev.slackline.engines.timing.wire.WireRc;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A timer for each corner. They listen to one design, so one edit re-times them all. */
public final class Corners {
    private final List<String> names;
    private final List<Timer> timers = new ArrayList<>();
    private final List<Refinement> refinements = new ArrayList<>();
    private final List<Slacks> ownSlacks = new ArrayList<>();
    private final Annotation<TwoFrames> assignments;
    /** Those that a static session has made for {@link #refined}. They sleep between uses. */
    private final IdentityHashMap<Timer, Refinement> borrowed = new IdentityHashMap<>();

    private final Slacks worst;
    private final StaleDelays staleDelays;

    Corners(
            Design design,
            Constraints constraints,
            Map<String, LibraryPair> libraries,
            Variations variations,
            @Nullable Profiles switching,
            Settings settings,
            Warnings warnings) {
        names = libraries.keySet().stream().filter(name -> !name.isEmpty()).toList();
        staleDelays = StaleDelays.watch(design, warnings);
        WireRc wireRc = settings.wireRc(design.placement().technology());
        assignments = design.onPins();
        if (settings.delayModel() instanceof SeaOfWires coarse) {
            warnings.add(
                    "screening notes",
                    "delay_calc=" + coarse.setting() + " is a coarse model, so this session's numbers are for screening"
                            + " only. calibrate_delay_model reports their error. Sign off with delay_calc=ceff.");
        }
        for (LibraryPair pair : libraries.values()) {
            TimerOptions options = new TimerOptions(
                    pair.early(),
                    pair.late(),
                    new ParallelDrivers(settings.delayModel()),
                    variations,
                    switching,
                    wireRc,
                    settings.countsDriverPin(),
                    settings.sharesCredit(),
                    settings.threads());
            // Loops and wires are the same in every corner, so one timer's word on them is enough.
            Timer timer = new Timer(design, constraints, options, timers.isEmpty() ? warnings : new Warnings());
            timers.add(timer);
            if (settings.refines()) {
                refinements.add(new Refinement(timer, assignments));
            }
            checkLogic();
            ownSlacks.add(timer.slacks());
        }
        worst = timers.size() == 1 ? ownSlacks.get(0) : new Slacks();
    }

    /** Sorted; empty if the one corner has no name. */
    public List<String> names() {
        return names;
    }

    /** Throws {@code logic_conflict} if the edits so far contradict the assigned values. Undoing them cures it. */
    public void checkLogic() {
        for (int index = 0; index < refinements.size(); index++) {
            refinements.get(index).settle();
        }
    }

    public void update() {
        checkLogic();
        staleDelays.report();
        for (int index = 0; index < timers.size(); index++) {
            timers.get(index).update();
        }
        if (timers.size() > 1) {
            worst.followWorstOf(ownSlacks);
        }
    }

    /** The named corner's timer, or with no name all of them; up to date. */
    public List<Timer> timers(@Nullable String corner) {
        checkLogic();
        timers.forEach(Timer::updateAll);
        return named(corner);
    }

    /** All of them, up to date but for the wires of ideal clocks, on which no slack depends. */
    public List<Timer> timersForSlacks() {
        return named(null);
    }

    private List<Timer> named(@Nullable String corner) {
        update();
        if (corner != null && !names.contains(corner)) {
            throw new InputException(
                    Refusal.UNKNOWN_CORNER,
                    "No corner " + corner + ". "
                            + (names.isEmpty()
                                    ? "Name corners with corner.NAME settings."
                                    : "The corners are " + String.join(", ", names) + "."));
        }
        return corner == null ? Collections.unmodifiableList(timers) : List.of(timers.get(names.indexOf(corner)));
    }

    /** The named corner's timer, or with no name the {@link #slowest}; up to date. */
    public Timer timer(@Nullable String corner) {
        List<Timer> named = timers(corner);
        return corner == null ? slowest() : named.get(0);
    }

    /** The timer with the worst setup slack, up to date. */
    public Timer slowest() {
        update();
        Timer slowest = timers.get(0);
        for (Timer timer : timers) {
            slowest = timer.slacks().worst(LATE) < slowest.slacks().worst(LATE) ? timer : slowest;
        }
        return slowest;
    }

    public @Nullable String nameOf(Timer timer) {
        return names.isEmpty() ? null : names.get(timers.indexOf(timer));
    }

    /** Each endpoint's worst in any corner, up to date. */
    public Slacks slacks() {
        update();
        return worst;
    }

    public Slacks slacks(@Nullable String corner) {
        return corner == null ? slacks() : named(corner).get(0).slacks();
    }

    public boolean refine() {
        return !refinements.isEmpty();
    }

    /** Takes what needs it, in the plural. */
    public void requireRefinement(String what) {
        if (!refine()) {
            throw new InputException(Refusal.NEEDS_ITR, what + " need refinement. Open the session with analysis=itr.");
        }
    }

    /** Logic values are the same in every corner. */
    public Refinement refinement() {
        requireRefinement("Logic values");
        return refinements.get(0);
    }

    /**
     * Runs trials on one of the timers with refinement on, whatever the session's {@code analysis}, and then undoes them.
     * The work must settle the refinement before it asks the timer anything.
     */
    public <T> T refined(Timer timer, Function<Refinement, T> work) {
        Refinement refinement = refine()
                ? refinements.get(timers.indexOf(timer))
                : borrowed.computeIfAbsent(timer, own -> new Refinement(own, assignments));
        Journal journal = timer.design().journal();
        long start = journal.position();
        try {
            if (!refine()) {
                refinement.setActive(true);
            }
            refinement.settle();
            return work.apply(refinement);
        } finally {
            journal.undoTo(start);
            // The design's own constants may conflict, which has been reported already.
            refinement.trySettle();
            if (!refine()) {
                refinement.setActive(false);
            }
        }
    }

    public long pinsTimed() {
        long pins = 0;
        for (Timer timer : timers) {
            pins += timer.propagation().pinsTimed();
        }
        return pins;
    }
}
