package dev.slackline.engines.platform;

import dev.slackline.engines.constraints.Constraints;
import dev.slackline.engines.design.Design;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.design.NetlistListener;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.library.Cell;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A design's platform, if it has one, and how its cells stand on it. It listens to the design only once there is one. */
public final class Fabric {
    /** The domain of gates. Each domain needs columns of its own. */
    public static final int LOGIC = 0;

    /** The domain of registers that no clock reaches. */
    public static final int UNCLOCKED = 1;

    /** The domain of the fastest clock. The others follow. */
    public static final int FIRST_CLOCK = 2;

    /** In µm. */
    public record Box(double left, double bottom, double right, double top) {}

    public record Tile(Box box, int poweredColumns, int columns) {}

    /** A vertical line, in µm. */
    public record Spine(double x, double bottom, double top, boolean powered) {}

    /** What there is to draw. */
    public record Plan(Box outline, double siteWidth, double siteHeight, List<Tile> tiles, List<Spine> spines) {}

    private final Design design;
    private final Constraints constraints;
    private @Nullable Platform platform;
    private @Nullable SiteOccupancy occupancy;
    private boolean listening;

    public Fabric(Design design, Constraints constraints) {
        this.design = design;
        this.constraints = constraints;
    }

    public boolean exists() {
        return platform != null;
    }

    /** Throws {@code no_platform} if there is none. */
    public Platform platform() {
        if (platform == null) {
            throw new InputException(
                    Refusal.NO_PLATFORM,
                    "The design has no platform. Make one with `slackline platform`, and give it as a .platform file or in a platform edit.");
        }
        return platform;
    }

    /** Through the journal. {@code null} takes the platform away. */
    public void set(@Nullable Platform next) {
        Platform old = platform;
        design.journal().perform(() -> store(next), () -> store(old));
    }

    private void store(@Nullable Platform next) {
        platform = next;
        occupancy = null;
    }

    /** An instance's domain, or {@link Netlist#NONE} for one that takes no site: a port, a macro, or a cell with no signal pin. */
    public int domain(int instance) {
        return current().domains().of(instance);
    }

    /** The site that holds an instance's lower left corner, or {@link Netlist#NONE}. */
    public int site(int instance) {
        return current().site(instance);
    }

    /** The instances that take a site, by name. */
    public int[] cells() {
        return Arrays.stream(design.netlist().byName().instances())
                .filter(instance -> domain(instance) != Netlist.NONE)
                .toArray();
    }

    public Draw draw() {
        SiteOccupancy now = current();
        return now.ledger().draw(now.domains().clocks());
    }

    /** Costs as much as there are tiles. */
    public Plan plan() {
        Platform grid = platform();
        PoweredParts ledger = current().ledger();
        List<Tile> tiles = IntStream.range(0, grid.tiles())
                .mapToObj(tile -> new Tile(
                        new Box(
                                grid.tileLeft(tile),
                                grid.tileBottom(tile),
                                grid.tileLeft(tile) + grid.tileWidth(),
                                grid.tileBottom(tile) + grid.tileHeight()),
                        ledger.poweredColumns(tile),
                        grid.pattern().length()))
                .toList();
        double half = grid.up() * grid.tileHeight() / 2;
        List<Spine> spines = IntStream.range(0, grid.spines())
                .mapToObj(spine -> new Spine(
                        grid.tileLeft(spine / 2) + grid.tileWidth() / 2,
                        grid.bottom() + (spine % 2) * half,
                        grid.bottom() + (spine % 2 + 1) * half,
                        ledger.isPowered(spine)))
                .toList();
        Box outline = new Box(
                grid.left(), grid.bottom(), grid.left() + grid.across() * grid.tileWidth(), grid.bottom() + 2 * half);
        return new Plan(outline, grid.siteWidth(), grid.siteHeight(), tiles, spines);
    }

    private SiteOccupancy current() {
        if (occupancy == null) {
            Platform grid = platform();
            listen();
            occupancy = new SiteOccupancy(design, constraints, grid);
        }
        occupancy.update();
        return occupancy;
    }

    private void tell(Consumer<SiteOccupancy> news) {
        if (occupancy != null) {
            news.accept(occupancy);
        }
    }

    private void listen() {
        if (listening) {
            return;
        }
        listening = true;
        Netlist netlist = design.netlist();
        design.placement().addListener(instance -> tell(to -> to.touch(instance)));
        constraints.clocks.addListener(clock -> tell(SiteOccupancy::touchClocks));
        netlist.addListener(new NetlistListener() {
            @Override
            public void cellReplaced(int instance, Cell oldCell) {
                tell(to -> {
                    to.touch(instance);
                    netlist.pins(instance).forEach(pin -> to.touchPin(pin, netlist.net(pin)));
                });
            }

            @Override
            public void pinConnected(int pin, int net) {
                tell(to -> to.touchPin(pin, net));
            }

            @Override
            public void pinDisconnected(int pin, int net) {
                tell(to -> to.touchPin(pin, net));
            }
        });
    }
}
