package dev.slackline.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.server.session.TimingSessionFactory;
import dev.slackline.server.testing.Invocation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a design's files to a platform, a placement on it and a consolidated DEF. */
class PlatformCommandTest {
    @TempDir
    Path folder;

    private final List<String> files = new ArrayList<>();

    private Invocation run(String... words) {
        return Invocation.on(
                new TimingSessionFactory(LibraryCache.NONE),
                InputStream.nullInputStream(),
                new ByteArrayOutputStream(),
                Stream.concat(Stream.of(words), files.stream()).toArray(String[]::new));
    }

    @Test
    void aWrittenPlacementIsLegalOnTheWrittenPlatform() throws IOException {
        for (SourceFile file : new SyntheticDesign(4, 1, 4, 1).files()) {
            files.add(Files.write(folder.resolve(file.name()), TextFiles.bytes(file))
                    .toString());
        }
        String platform = folder.resolve("top.platform").toString();
        String placed = folder.resolve("placed.def").toString();
        assertThat(run("platform", "--utilization", "0", "--write", platform).err())
                .contains("utilization is wrong");
        assertThat(run("platform", "--write", platform).status()).isZero();
        files.add(platform);
        assertThat(run("optimize", "consolidation").err()).contains("Run platform_placement first");
        assertThat(run("optimize", "platform_placement", "--write", placed).status())
                .isZero();
        files.replaceAll(file -> file.endsWith(".def") ? placed : file);
        Invocation consolidated = run("optimize", "consolidation");
        assertThat(consolidated.status()).isZero();
        assertThat(consolidated.out()).anyMatch(line -> line.contains("leakage"));
    }
}
