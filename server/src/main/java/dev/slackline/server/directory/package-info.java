/** Every server's view of the sessions on the whole cluster. */
@NullMarked
package dev.slackline.server.directory;

import org.jspecify.annotations.NullMarked;
