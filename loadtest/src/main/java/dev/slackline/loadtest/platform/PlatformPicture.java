package dev.slackline.loadtest.platform;

import dev.slackline.engines.platform.Draw;
import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Platform;
import dev.slackline.loadtest.report.Panels;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Draws placements on a platform side by side: the powered tiles, columns and spines. */
final class PlatformPicture {
    private static final int SIDE = 380;
    private static final int MARGIN = 20;
    private static final List<String> COLOURS =
            List.of("#9db4cc", "#777777", "#d55e00", "#009e73", "#cc79a7", "#e69f00");

    private final Panels panels = new Panels(SIDE, MARGIN, 13);

    private int height;

    void add(String title, Fabric fabric) {
        Platform platform = fabric.platform();
        Fabric.Plan plan = fabric.plan();
        Fabric.Box outline = plan.outline();
        double scale = SIDE / Math.max(outline.right() - outline.left(), outline.top() - outline.bottom());
        height = (int) Math.ceil(scale * (outline.top() - outline.bottom()));
        int left = panels.next();
        Draw draw = fabric.draw();
        panels.print(
                "<text x='%d' y='22'>%s: %d spines, %d tiles, %d columns</text>",
                left, title, draw.spines(), draw.tiles(), draw.columns());
        panels.print(
                "<g transform='translate(%d %d) scale(%.4f %.4f) translate(%.2f %.2f)'>",
                left, 2 * MARGIN + height, scale, -scale, -outline.left(), -outline.bottom());
        for (Fabric.Tile tile : plan.tiles()) {
            panels.print(
                    "<rect x='%.2f' y='%.2f' width='%.2f' height='%.2f' fill='%s' stroke='#bbb' stroke-width='%.3f'/>",
                    tile.box().left(),
                    tile.box().bottom(),
                    platform.tileWidth(),
                    platform.tileHeight(),
                    tile.poweredColumns() > 0 ? "#e6ebf1" : "#fff",
                    0.5 / scale);
        }
        Map<Integer, Integer> domains = new TreeMap<>();
        for (int cell : fabric.cells()) {
            domains.put(fabric.site(cell) / platform.depth() * platform.depth(), fabric.domain(cell));
        }
        domains.forEach((site, domain) -> panels.print(
                "<path d='M%.2f %.2fv%.2f' stroke='%s' stroke-width='%.2f'/>",
                platform.x(site) + plan.siteWidth() / 2,
                platform.y(site) + plan.siteHeight() / 4,
                platform.tileHeight() - plan.siteHeight() / 2,
                COLOURS.get(domain % COLOURS.size()),
                0.75 * plan.siteWidth()));
        plan.spines().stream()
                .filter(Fabric.Spine::powered)
                .forEach(spine -> panels.print(
                        "<path d='M%.2f %.2fV%.2f' stroke='#222' stroke-width='%.3f'/>",
                        spine.x(), spine.bottom(), spine.top(), 0.8 / scale));
        panels.print("</g>");
    }

    String svg() {
        return panels.svg(height + 3 * MARGIN);
    }
}
