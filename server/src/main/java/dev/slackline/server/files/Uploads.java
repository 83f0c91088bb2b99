package dev.slackline.server.files;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.wire.Lifecycle;
import java.io.IOException;

/** Where sessions find their files. */
@FunctionalInterface
public interface Uploads {
    /**
     * Finds an upload.
     *
     * @param isNewUse whether no session that is open may be keeping it from being deleted
     * @throws InputException if no file with that hash is stored
     */
    SourceFile fetch(Lifecycle.StoredFile file, boolean isNewUse) throws IOException;
}
