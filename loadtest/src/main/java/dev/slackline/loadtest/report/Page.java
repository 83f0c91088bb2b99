package dev.slackline.loadtest.report;

import java.util.List;

/** A report as one HTML file that loads nothing and runs nothing. */
final class Page {
    private static final int COLOURS = 4;
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8"/>
            <meta name="viewport" content="width=device-width, initial-scale=1"/>
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
            <style>
            :root { color-scheme: light dark; --paper: #fff; --ink: #1c2128; --faint: #59636e; --rule: #dde2e7;
              --c0: #0a62c9; --c1: #c45500; --c2: #177a4a; --c3: #8a44c4; --kill: #c62832; }
            @media (prefers-color-scheme: dark) {
              :root { --paper: #14171c; --ink: #e4e8ed; --faint: #9ba5b0; --rule: #30363f;
                --c0: #62a9ff; --c1: #ffa04f; --c2: #55cc8f; --c3: #c699f5; --kill: #ff7b80; }
            }
            body { background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif;
              max-width: 52rem; margin: 2rem auto; padding: 0 1rem; }
            h1 { font-size: 1.5rem; } h2 { font-size: 1.1rem; margin: 2rem 0 0; }
            table { border-collapse: collapse; width: 100%; }
            th, td { border-top: 1px solid var(--rule); padding: .3rem 1rem .3rem 0; text-align: left; vertical-align: top; }
            th { color: var(--faint); font-weight: normal; white-space: nowrap; } td { overflow-wrap: anywhere; }
            p { margin: .2rem 0 .6rem; } p span { margin-right: 1.2rem; }
            svg { width: 100%; } text { fill: var(--faint); font-size: 12px; }
            polyline { fill: none; stroke: currentColor; stroke-width: 1.6; stroke-linejoin: round; }
            circle { fill: currentColor; } .grid { stroke: var(--rule); }
            .kill { color: var(--kill); stroke: var(--kill); stroke-dasharray: 4 4; }
            .c0 { color: var(--c0); } .c1 { color: var(--c1); } .c2 { color: var(--c2); } .c3 { color: var(--c3); }
            </style>
            """;

    private Page() {}

    static String of(String title, List<Report.Row> rows, List<Plot> plots) {
        StringBuilder page = new StringBuilder(HEAD);
        page.append("<title>" + escape(title) + "</title>\n</head>\n<body>\n<h1>" + escape(title) + "</h1>\n<table>\n");
        for (Report.Row row : rows) {
            page.append("<tr><th>" + escape(row.label()) + "</th><td>" + escape(row.text()) + "</td></tr>\n");
        }
        page.append("</table>\n");
        for (Plot plot : plots) {
            page.append("<h2>" + escape(plot.title()) + "</h2>\n<p>");
            for (int index = 0; index < plot.series().size(); index++) {
                page.append("<span class=\"" + colour(index) + "\">&#9679; "
                        + escape(plot.series().get(index).name()) + "</span> ");
            }
            page.append(plot.kills().isEmpty() ? "" : "<span class=\"kill\">&#166; kill -9</span>")
                    .append("</p>\n")
                    .append(Svg.of(plot));
        }
        return page.append("</body>\n</html>\n").toString();
    }

    static String colour(int series) {
        return "c" + series % COLOURS;
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
