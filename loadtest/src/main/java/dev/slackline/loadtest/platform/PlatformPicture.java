package dev.slackline.loadtest.platform;

import dev.slackline.engines.platform.Draw;
import dev.slackline.engines.platform.Fabric;
import dev.slackline.engines.platform.Platform;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Draws placements on a platform side by side: the powered tiles, columns and spines. */
final class PlatformPicture {
    private static final int SIDE = 380;
    private static final int MARGIN = 20;
    private static final List<String> COLOURS =
            List.of("#9db4cc", "#777777", "#d55e00", "#009e73", "#cc79a7", "#e69f00");

    private final StringBuilder panels = new StringBuilder();
    private int count;
    private int height;

    void add(String title, Fabric fabric) {
        Platform platform = fabric.platform();
        Fabric.Plan plan = fabric.plan();
        Fabric.Box outline = plan.outline();
        double scale = SIDE / Math.max(outline.right() - outline.left(), outline.top() - outline.bottom());
        height = (int) Math.ceil(scale * (outline.top() - outline.bottom()));
        int left = MARGIN + count++ * (SIDE + MARGIN);
        Draw draw = fabric.draw();
        print(
                "<text x='%d' y='22'>%s: %d spines, %d tiles, %d columns</text>",
                left, title, draw.spines(), draw.tiles(), draw.columns());
        print(
                "<g transform='translate(%d %d) scale(%.4f %.4f) translate(%.2f %.2f)'>",
                left, 2 * MARGIN + height, scale, -scale, -outline.left(), -outline.bottom());
        for (Fabric.Tile tile : plan.tiles()) {
            print(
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
        domains.forEach((site, domain) -> print(
                "<path d='M%.2f %.2fv%.2f' stroke='%s' stroke-width='%.2f'/>",
                platform.x(site) + plan.siteWidth() / 2,
                platform.y(site) + plan.siteHeight() / 4,
                platform.tileHeight() - plan.siteHeight() / 2,
                COLOURS.get(domain % COLOURS.size()),
                0.75 * plan.siteWidth()));
        plan.spines().stream()
                .filter(Fabric.Spine::powered)
                .forEach(spine -> print(
                        "<path d='M%.2f %.2fV%.2f' stroke='#222' stroke-width='%.3f'/>",
                        spine.x(), spine.bottom(), spine.top(), 0.8 / scale));
        print("</g>");
    }

    private void print(String format, Object... values) {
        panels.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    String svg() {
        return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 " + (MARGIN + count * (SIDE + MARGIN)) + " "
                + (height + 3 * MARGIN)
                + "' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='#fff'/>\n"
                + panels + "</svg>\n";
    }
}
