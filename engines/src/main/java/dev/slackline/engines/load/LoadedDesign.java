package dev.slackline.engines.load;

import dev.slackline.engines.design.Design;
import dev.slackline.engines.format.characterization.Characterization;
import dev.slackline.engines.format.def.DefSource;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.library.Library;
import dev.slackline.engines.platform.Platform;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user's files hold. The design's journal has not been started.
 *
 * @param early has the same cells, with the same pins, as {@code late}; the same object if nothing differs
 * @param sdcFiles not yet read, in the order given, like the other lists of files
 * @param def what the DEF writer needs to keep the user's text; {@code null} if there was no DEF
 */
public record LoadedDesign(
        Design design,
        Library early,
        Library late,
        Characterization characterization,
        List<SourceFile> sdcFiles,
        List<SourceFile> tclFiles,
        List<SourceFile> sdfFiles,
        List<SourceFile> activityFiles,
        List<SourceFile> mapFiles,
        @Nullable Platform platform,

        @Nullable DefSource def) {}
