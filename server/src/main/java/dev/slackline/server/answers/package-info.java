/** Carries out each operation on the engines, and puts what they say in the protocol's words. {@code Catalog} lists them all. */
@NullMarked
package dev.slackline.server.answers;

import org.jspecify.annotations.NullMarked;
