package dev.slackline.loadtest.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import java.util.stream.DoubleStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ReportTest {
    @Test
    void namesStayText() throws Exception {
        String name = "<script>\"a\" & %s</script>\n.v";
        Report report = new Report("Title");
        report.row("Files", "%s", name);
        List<Plot.Point> points = List.of(new Plot.Point(0, 0), new Plot.Point(5, 3));
        Plot.Axis axis = Plot.Axis.linear(name);
        report.plot(new Plot(name, axis, axis, List.of(new Plot.Series(name, points)), List.of(2.0)));

        Document page = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(report.html())));

        assertThat(page.getElementsByTagName("script").getLength()).isZero();
        assertThat(page.getElementsByTagName("td").item(0).getTextContent()).isEqualTo(name);
        assertThat(page.getElementsByTagName("polyline").getLength()).isEqualTo(1);
        assertThat(report.text()).isEqualTo("Title\nFiles  <script>\"a\" & %s</script>?.v\n");
    }

    @Test
    void ticksAreRoundAndEncloseTheData() {
        assertThat(ticks(Scale.LINEAR, 12, 730)).containsExactly("0", "200", "400", "600", "800");
        assertThat(ticks(Scale.LINEAR, 0, 0.55)).containsExactly("0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6");
        assertThat(ticks(Scale.LOGARITHMIC, 0.4, 35)).containsExactly("0.1", "1", "10", "100");
        assertThat(ticks(Scale.LOGARITHMIC, 10, 10)).containsExactly("10", "100");
        assertThat(ticks(Scale.NINES, 0, 99.9)).containsExactly("0", "90", "99", "99.9");
    }

    private static List<String> ticks(Scale scale, double least, double most) {
        return scale.ticks(DoubleStream.of(least, most).summaryStatistics()).stream()
                .map(Scale::label)
                .toList();
    }
}
