/** What a server refuses, and when it tidies up. */
@NullMarked
package dev.slackline.server.limits;

import org.jspecify.annotations.NullMarked;
